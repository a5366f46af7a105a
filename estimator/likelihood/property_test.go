package likelihood

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/vec"
	"example.com/simstudy/sampler"
)

// answers returns all that an estimate says at the points, with values of X and of the curve put through their units.
func answers(t *testing.T, e *Estimate, x, y standard.Units) (all []float64) {
	t.Helper()
	points := []float64{x.Original(-1.3), x.Original(0.1), x.Original(0.9)}
	low, high := make([]float64, len(points)), make([]float64, len(points))
	if err := e.Band(low, high, points, 0.9); err != nil {
		t.Fatal(err)
	}
	if e.curve == nil {
		y = standard.Units{Scale: 1 / x.Scale}
	}
	add := func(u standard.Units, values ...float64) {
		for _, v := range values {
			all = append(all, u.Standard(v))
		}
	}
	addInterval := func(u standard.Units, i estimator.Interval) { add(u, i.Estimate, i.Low, i.High) }
	add(y, slices.Concat(eval(t, e, points...), low, high)...)
	addInterval(x, fittest.Must(e.Mean(0.9))(t))
	addInterval(x, fittest.Must(e.Quantile(0.3, 0.9))(t))
	addInterval(standard.Units{Scale: x.Scale}, fittest.Must(e.SD(0.9))(t))
	addInterval(standard.Units{Scale: 1}, fittest.Must(e.Above(points[2], 0.9))(t))
	add(standard.Units{Scale: x.Scale}, e.Findings().ErrorSD)
	return all
}

var kinds = map[string][]fittest.Variant{
	"density": nil, "curve": {fittest.Wave}, "binary": {fittest.Coin}, "visits": {fittest.Plan("2x2"), fittest.Flawed(sampler.Correlated{R: 0.4})},
	"heaped": {fittest.Flawed(sampler.Rounded{Q: 0.5}, sampler.Heaped{P: 0.4}, sampler.Censored{P: 0.1})},
	"skewed": {fittest.ErrorLaw(sampler.Skewed{}), fittest.Plan("1:0.3+3:0.7")},
}

func TestUnitsAndOrderAndCPUChangeNothing(t *testing.T) {
	same := standard.Units{Scale: 1}
	for name, variants := range kinds {
		t.Run(name, func(t *testing.T) {
			d := fittest.Draw(t, 150, 1, variants...)
			want := answers(t, fit(t, Estimator{}, d.Data), same, same)
			if again := answers(t, fit(t, Estimator{}, d.Data), same, same); !slices.Equal(again, want) {
				t.Error("a second fit differs")
			}
			for _, path := range vec.Supported() {
				restore := vec.Use(path)
				fittest.Near(t, "the change on the path "+path.String(), floats.Distance(answers(t, fit(t, Estimator{}, d.Data), same, same), want, 1), 0, 1e-6)
				restore()
			}
			x, y := standard.Units{Center: 5e4, Scale: 37}, standard.Units{Center: -2e-3, Scale: 1e-4}
			for j, w := range d.W {
				for k := range w {
					w[k] = x.Original(w[k])
				}
				if d.Y != nil {
					d.Y[j] = y.Original(d.Y[j])
				}
			}
			slices.Reverse(d.W)
			slices.Reverse(d.Y)
			slices.Reverse(d.Censored)
			fittest.Near(t, "the change in other units", floats.Distance(answers(t, fit(t, Estimator{}, d.Data), x, y), want, 1), 0, 1e-5)
		})
	}
}

func TestADensityIsOneAndKeepsToItsBounds(t *testing.T) {
	d := fittest.Draw(t, 300, 1, fittest.Target(sampler.Uniform{Max: 1}))
	for _, e := range []Estimator{{}, {Lower: new(0.0)}, {Lower: new(0.0), Upper: new(1.0)}} {
		fitted, x := fit(t, e, d.Data), floats.Span(make([]float64, 30_001), -1, 2)
		values := eval(t, fitted, x...)
		fittest.Near(t, "the area", floats.Sum(values)*1e-4, 1, 2e-4)
		fittest.Near(t, "the least value", floats.Min(values), 0, 0)
		if e.Lower != nil {
			fittest.Near(t, "the mass under the bound", floats.Sum(values[:10_000]), 0, 0)
			fittest.Near(t, "the density just inside", values[10_010], 1, 0.3)
			fittest.Near(t, "the least share above it", fittest.Must(fitted.Above(0, 0.95))(t).Low, 1, 0)
			fittest.Near(t, "the least first percentile", fittest.Must(fitted.Quantile(0.001, 0.95))(t).Low, 0, 1e-4)
		}
		if e.Upper != nil {
			fittest.Near(t, "the mass over the bound", floats.Sum(values[20_001:]), 0, 0)
		}
	}
}

func TestIntervalsAdmitWhatLiesBeyondTheData(t *testing.T) {
	e := fit(t, Estimator{}, fittest.Draw(t, 100, 1, fittest.Wave).Data)
	if far := fittest.Must(e.Above(50, 0.95))(t); far.Estimate != 0 || far.High < 0.02 {
		t.Errorf("100 subjects put the share above 50 at %+v", far)
	}
	if q := fittest.Must(e.Quantile(0.9999, 0.95))(t); !math.IsInf(q.High, 1) {
		t.Errorf("100 subjects put the 99.99%% quantile at %+v", q)
	}
	low, high := make([]float64, 2), make([]float64, 2)
	if err := e.Band(low, high, []float64{0, 10}, 0.95); err != nil || high[1]-low[1] < 20*(high[0]-low[0]) {
		t.Error(low, high, err)
	}
}

func TestASearchCutShortIsFlagged(t *testing.T) {
	defer func(was int) { errormodel.MaxEvaluations = was }(errormodel.MaxEvaluations)
	errormodel.MaxEvaluations = 1
	e := fittest.Must(try(Estimator{}, fittest.Draw(t, 500, 1, fittest.Flawed(sampler.Spread{G: 1})).Data))(t)
	if !strings.Contains(estimator.FlagOf(e), "did not converge") {
		t.Errorf("the flag is %q", e.Flag())
	}
}

func TestBadInputIsNamed(t *testing.T) {
	good := [][]float64{{1, 2}, {3, 5}, {7, 6}, {9, 9.5}}
	for want, c := range map[string]struct {
		Estimator
		estimator.Data
	}{
		"no subject has two readings":   {Data: estimator.Data{W: [][]float64{{1}, {2}, {4}}}},
		"same mean reading":             {Data: estimator.Data{W: [][]float64{{1, 3}, {3, 1}}}},
		"only one subject has a weight": {Data: estimator.Data{W: good, Weights: []float64{0, 1, 0, 0}}},
		"every response equals 5":       {Data: estimator.Data{W: good, Y: []float64{5, 5, 5, 5}}},
		"the responses span":            {Data: estimator.Data{W: good, Y: []float64{0, 1e200, -1e200, 5}}},
		"subject 2 has the error SD":    {Data: estimator.Data{W: good, ErrorSD: []float64{1, -1, 1, 1}}},
		"1 error SDs for 4":             {Data: estimator.Data{W: good, ErrorSD: []float64{1}}},
		"every reading is a limit":      {Data: estimator.Data{W: good[:2], Censored: [][]bool{{true, true}, {true, true}}, ErrorSD: []float64{1, 1}}},
		"is not below the upper":        {Estimator{Lower: new(3.0), Upper: new(3.0)}, estimator.Data{W: good}},
		"under the lower bound 100":     {Estimator{Lower: new(100.0)}, estimator.Data{W: good}},
		"over the upper bound 0":        {Estimator{Upper: new(0.0)}, estimator.Data{W: good}},
		"has the variance +Inf":         {Estimator{Error: sampler.Scaled(sampler.Normal{}, math.Inf(1))}, estimator.Data{W: good}},
	} {
		if _, err := try(c.Estimator, c.Data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	e := fit(t, Estimator{}, estimator.Data{W: good})
	for _, call := range []func() (estimator.Interval, error){
		func() (estimator.Interval, error) { return e.Mean(95) },
		func() (estimator.Interval, error) { return e.Quantile(1, 0.95) },
		func() (estimator.Interval, error) { return e.Above(math.NaN(), 0.95) },
		func() (estimator.Interval, error) { return e.Subject(4, 0.95) },
	} {
		if i, err := call(); err == nil {
			t.Errorf("a bad argument gave %+v", i)
		}
	}
}

// awkward draws small data with any mix of what makes data hard.
func awkward(r *rand.Rand) (e Estimator, d estimator.Data) {
	pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	sometimes := func() bool { return r.IntN(4) == 0 }
	n, most, noise, unit := int(pick(2, 3, 5, 20, 80)), int(pick(2, 2, 5, 40)), pick(0, 1e-6, 0.3, 0.3, 5), pick(0, 0, 0.1, 2)
	wild, limit, shape, response := pick(0, 0, 0.05), pick(-99, -99, 0, 1), r.IntN(4), r.IntN(6)
	weights, visits, sds := sometimes(), sometimes(), sometimes()
	for range n {
		x := [...]float64{r.NormFloat64(), math.Exp(3 * r.NormFloat64()), float64(r.IntN(2)), r.NormFloat64() / r.NormFloat64()}[shape]
		w := make([]float64, 1+r.IntN(most))
		censored, visit := make([]bool, len(w)), make([]int, len(w))
		for k := range w {
			w[k] = x + noise*r.NormFloat64()
			if r.Float64() < wild {
				w[k] *= 1e5
			}
			if unit > 0 {
				w[k] = unit * math.Round(w[k]/unit)
			}
			w[k], censored[k], visit[k] = max(w[k], limit), w[k] < limit, r.IntN(2)
		}
		d.W, d.Censored, d.Visits = append(d.W, w), append(d.Censored, censored), append(d.Visits, visit)
		d.Weights, d.ErrorSD = append(d.Weights, pick(0, 1, 1, 1e3)), append(d.ErrorSD, pick(0, noise, noise, 1e4))
		d.Y = append(d.Y, [...]float64{0, 0, x, float64(r.IntN(2)), math.Round(math.Tanh(x)), r.NormFloat64() / r.NormFloat64()}[response])
	}
	if !weights {
		d.Weights = nil
	}
	if !visits {
		d.Visits = nil
	}
	if !sds {
		d.ErrorSD = nil
	}
	if response < 2 {
		d.Y = nil
	}
	if sometimes() {
		e.Lower = new(pick(0, -1e9))
	}
	if sometimes() {
		e.Error = sampler.Scaled(sampler.Skewed{}, noise)
	}
	return e, d
}

func TestAwkwardDataGiveAnErrorOrOrderedAnswers(t *testing.T) {
	datasets, fitted := 300, 0
	if testing.Short() {
		datasets = 30
	}
	for seed := range datasets {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			e, err := try(awkward(fittest.Random(seed)))
			if err != nil {
				return
			}
			fitted++
			fittest.Must(json.Marshal(e.Findings()))(t) // which refuses what is not finite
			all, subject := answers(t, e, standard.Units{Scale: 1}, standard.Units{Scale: 1}), fittest.Must(e.Subject(0, 0.9))(t)
			all = slices.Concat(all[9:21], []float64{subject.Estimate, subject.Low, subject.High, all[0], all[3], all[6], all[2], all[5], all[8], all[21], 0, math.Inf(1)})
			for i := range slices.Chunk(all, 3) {
				if slack := 1e-9 * math.Abs(i[0]); !(i[1] <= i[0]+slack && i[0] <= i[2]+slack) || math.IsInf(i[0], 0) {
					t.Fatalf("%v, in %v", i, all)
				}
			}
		})
	}
	if fitted < datasets/2 {
		t.Errorf("only %d were fitted", fitted)
	}
}

// The whole grid then lies under the centre of the readings.
func TestAnUpperBoundMayLieUnderTheMedianReading(t *testing.T) {
	e := fittest.Must(try(Estimator{Upper: new(0.0)}, fittest.Draw(t, 40, 1, fittest.Target(sampler.Uniform{Min: -0.4, Max: 0.7})).Data))(t)
	if sd := e.Findings().ErrorSD; !(sd > 0) {
		t.Errorf("the error's SD is %g", sd)
	}
}
