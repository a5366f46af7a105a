package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/sampler"
)

// maxBandValues bounds resamples × points, which are all held at once.
const maxBandValues = 50_000_000

// DefaultLevel is that of intervals and bands.
const DefaultLevel = 0.95

// Bands asks for intervals from resampling subjects.
type Bands struct {
	// Resamples is zero for none. The estimate's own need none.
	Resamples int
	// NoCurve leaves the curve without a band, and resamples only for quantiles and shares.
	NoCurve bool
	Level   float64
	Seed    uint64
	// Workers is zero for one for each CPU.
	Workers int
}

// addBands takes the estimate's own band if it has one. For any other, and for answers that have no
// intervals, it refits resampled subjects at the same bandwidth, and takes quantiles.
func (r *Result) addBands(ctx context.Context, e estimator.Estimate, answers []estimator.Interval) error {
	s := resampler{Result: r, same: estimator.SameBandwidth(e), answering: len(answers) > 0 && math.IsNaN(answers[0].Low)}
	if own, ok := e.(estimator.Banded); ok {
		r.Low, r.High, r.ownBand = make([]float64, len(r.X)), make([]float64, len(r.X)), true
		if err := own.Band(r.Low, r.High, r.X, r.Bands.Level); err != nil {
			return err
		}
	} else if !r.Bands.NoCurve {
		s.x = r.X
	}
	if r.Bands.Resamples == 0 || s.x == nil && !s.answering {
		return nil
	}
	draws, err := s.drawAll(ctx)
	if err != nil {
		return err
	}
	values := make(stats.Sorted, len(draws))
	for k := range draws[0] {
		for i, d := range draws {
			values[i] = d[k]
		}
		slices.Sort(values)
		low, high := values.Quantile((1-r.Bands.Level)/2), values.Quantile((1+r.Bands.Level)/2)
		if i := k - len(s.x); i >= 0 {
			answers[i].Low, answers[i].High = low, high
		} else {
			r.Low, r.High = append(r.Low, low), append(r.High, high)
		}
	}
	return nil
}

// drawAll returns the values of the resamples that could be fitted. Each goroutine has a copy of s.
func (s resampler) drawAll(ctx context.Context) ([][]float64, error) {
	b := s.Bands
	if b.Resamples > maxBandValues/max(len(s.x), 1+len(s.Quantiles)+len(s.Above)) {
		return nil, fmt.Errorf("%d resamples at %d points is over the limit of %d values", b.Resamples, len(s.x), maxBandValues)
	}
	draws, workers := make([][]float64, b.Resamples), min(cmp.Or(b.Workers, runtime.GOMAXPROCS(0)), b.Resamples)
	s.order = s.canonicalOrder()
	var group errgroup.Group
	for first := range workers {
		group.Go(func() (err error) {
			defer s.guard(&err)
			own := s
			own.estimator, own.sample = s.New(), new(estimator.Sample)
			for i := first; i < len(draws) && ctx.Err() == nil; i += workers {
				draws[i] = own.draw(i)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	draws = slices.DeleteFunc(draws, func(d []float64) bool { return d == nil })
	switch failed := b.Resamples - len(draws); {
	case 2*failed > b.Resamples && s.outside:
		return nil, errors.New("most resamples could not be fitted: a resample repeats subjects, so see whether the program allows ties")
	case 2*failed > b.Resamples:
		return nil, errors.New("most resamples could not be fitted: there are too few subjects with repeats for bands")
	case failed > 0:
		s.Warn(fmt.Sprintf("%d of %d resamples could not be fitted, and the bands rest on the others", failed, b.Resamples))
	}
	return draws, nil
}

// canonicalOrder lists the subjects so that bands do not depend on the order of rows.
func (r *Result) canonicalOrder() []int {
	order := make([]int, len(r.W))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		wa, wb := r.W[a], r.W[b]
		c := cmp.Or(cmp.Compare(floats.Min(wa), floats.Min(wb)), cmp.Compare(floats.Max(wa), floats.Max(wb)), len(wa)-len(wb))
		if c == 0 && r.Y != nil {
			c = cmp.Compare(r.Y[a], r.Y[b])
		}
		if c == 0 && r.Weights != nil {
			c = cmp.Compare(r.Weights[a], r.Weights[b])
		}
		if c == 0 {
			c = slices.Compare(stats.Sort(wa), stats.Sort(wb))
		}
		return c
	})
	return order
}

// resampler refits resampled subjects.
type resampler struct {
	*Result
	same estimator.Bandwidth
	// x are the points of the curve, if that is wanted, and answering reports that the answers are.
	x         []float64
	answering bool
	order     []int

	estimator estimator.Estimator
	stream    sampler.Stream
	drawn     estimator.Data
	sample    *estimator.Sample
}

// draw returns the curve and then the answers from resample i, or nil if it cannot be fitted.
func (s *resampler) draw(i int) []float64 {
	random, subjects := s.stream.Start(s.Bands.Seed, "resample", i), make([]int, len(s.order))
	for k := range subjects {
		subjects[k] = s.order[random.IntN(len(s.order))]
	}
	if s.drawn = s.Subset(s.drawn, subjects); s.sample.Reset(s.drawn) != nil {
		return nil
	}
	values := make([]float64, len(s.x))
	s.sample.Seed(random.Uint64())
	e, err := s.estimator.Fit(s.sample, s.same)
	if err == nil && len(s.x) > 0 {
		err = e.Eval(values, s.x)
	}
	if err == nil && s.answering {
		values, err = s.appendAnswers(values, e)
	}
	if err != nil || math.IsNaN(floats.Sum(values)*0) {
		return nil
	}
	return values
}

func (s *resampler) appendAnswers(values []float64, e estimator.Estimate) ([]float64, error) {
	q, err := quantitiesOf(s.sample, e)
	if err != nil {
		return nil, err
	}
	answers, err := s.answer(q)
	for _, a := range answers {
		values = append(values, a.Estimate)
	}
	return values, err
}
