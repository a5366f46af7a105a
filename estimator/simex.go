package estimator

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/stats"
)

const (
	simexRounds = 10
	simexFolds  = 5
	// Predictions are judged between these outer quantiles of the points.
	simexTrim = 0.05
)

// SIMEX is the rule of Delaigle and Hall (2008), JASA 103, 280–287, for a
// regression. It adds simulated errors to the measurements, which then stand for
// X and are known, so that cross-validation can find the best bandwidth h₁. Doing
// so again on top gives h₂, and the rule extrapolates back to h₁²/h₂.
//
// The errors come from [Sample.Rand]. They are drawn from a known law, which must
// then have a method Rand(*rand.Rand) float64, or else are differences between
// repeats over √2.
func SIMEX() Bandwidth { return Bandwidth{rule: simexRule{}} }

type simexRule struct{}

func (simexRule) name() string { return "simex" }

func (simexRule) only() Estimand { return Curve }

func (simexRule) choose(d *deconvolution) float64 {
	low, high, _ := d.searchRange()
	if math.IsNaN(low) {
		return low
	}
	noise, err := d.errorSource()
	if err != nil {
		return d.fail(err)
	}
	s, w := d.sample, simulatedWorld{of: d, x: make([]float64, len(d.sample.repeats))}
	for _, repeats := range s.repeats {
		w.repeats = append(w.repeats, make([]float64, len(repeats)))
	}
	hs := logSpan(make([]float64, coarseScan), low, high)
	var criteria [2][coarseScan]float64
	for round := range simexRounds {
		for stage, source := range [][][]float64{s.repeats, w.repeats} {
			w.draw(source, round, noise)
			w.crossValidate(criteria[stage][:], hs)
		}
	}
	if w.err != nil && w.folds == 0 {
		return d.fail(w.err)
	}
	first, second := interpolatedMinimum(hs, criteria[0][:]), interpolatedMinimum(hs, criteria[1][:])
	return min(max(first*first/second, low), high)
}

// errorSource returns a function that draws one error.
func (d *deconvolution) errorSource() (func(*rand.Rand) float64, error) {
	if law, ok := d.law.(interface{ Rand(*rand.Rand) float64 }); ok {
		return law.Rand, nil
	} else if d.law != nil {
		return nil, errors.New("the simex bandwidth draws from the known error law, which has no Rand method")
	}
	repeated := slices.DeleteFunc(slices.Clone(d.sample.repeats), func(w []float64) bool { return len(w) < 2 })
	return func(r *rand.Rand) float64 {
		w := repeated[r.IntN(len(repeated))]
		k := r.IntN(len(w))
		return (w[k] - w[(k+1+r.IntN(len(w)-1))%len(w)]) / math.Sqrt2
	}, nil
}

// simulatedWorld is a sample with the real one's design and responses, and known true values.
type simulatedWorld struct {
	of      *deconvolution
	x       []float64
	repeats [][]float64

	training Sample
	// folds counts those that could be fitted; err is why the last one could not.
	folds int
	err   error
}

// draw takes one of each subject's repeats in source as its true value, and measures that afresh.
func (w *simulatedWorld) draw(source [][]float64, round int, noise func(*rand.Rand) float64) {
	for j, repeats := range w.repeats {
		w.x[j] = source[j][round%len(repeats)]
		for k := range repeats {
			repeats[k] = w.x[j] + noise(w.of.sample.Rand())
		}
	}
}

// crossValidate adds to criterion[i] the squared errors of predicting each fold's
// responses from the others, at its true values and with bandwidth hs[i].
func (w *simulatedWorld) crossValidate(criterion, hs []float64) {
	s, sorted := w.of.sample, stats.Sort(w.x)
	from, to := sorted.Quantile(simexTrim), sorted.Quantile(1-simexTrim)
	place := s.Rand().Perm(len(w.x))
	for fold := range simexFolds {
		var training Data
		var x, y, weights []float64
		for j, repeats := range w.repeats {
			weight := 1.0
			if s.data.Weights != nil {
				weight = s.data.Weights[j]
			}
			if place[j]%simexFolds != fold {
				training.W, training.Y, training.Weights = append(training.W, repeats), append(training.Y, s.data.Y[j]), append(training.Weights, weight)
			} else if w.x[j] >= from && w.x[j] <= to {
				x, y, weights = append(x, w.x[j]), append(y, s.data.Y[j]), append(weights, weight)
			}
		}
		w.err = w.training.Reset(training)
		if w.err != nil {
			continue
		}
		d, err := w.of.apply(&w.training)
		w.err = err
		if err == nil {
			w.folds++
			for i, h := range hs {
				d.h = h * s.scale / w.training.scale
				criterion[i] += d.squaredErrors(x, y, weights)
			}
		}
	}
}

// squaredErrors holds predictions within the range of the responses, so that one
// pole does not decide a criterion.
func (d *deconvolution) squaredErrors(x, y, weights []float64) (sum float64) {
	predictions := make([]float64, len(x))
	if d.Eval(predictions, x) != nil {
		return math.Inf(1)
	}
	least, most := floats.Min(d.sample.data.Y), floats.Max(d.sample.data.Y)
	for i, p := range predictions {
		residual := y[i] - min(max(p, least), most)
		sum += weights[i] * residual * residual
	}
	return sum
}

// interpolatedMinimum returns the vertex of the parabola, in log h, through the
// least criterion and its neighbours.
func interpolatedMinimum(hs, criterion []float64) float64 {
	best := lowest(criterion)
	if best < 0 {
		return math.NaN()
	}
	if best > 0 && best < len(hs)-1 {
		before, here, after := criterion[best-1], criterion[best], criterion[best+1]
		if shift := (before - after) / (2 * (before - 2*here + after)); math.Abs(shift) <= 0.5 {
			return hs[best] * math.Pow(hs[1]/hs[0], shift)
		}
	}
	return hs[best]
}
