package likelihood

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/sampler"
)

// coverage counts intervals, and those that hold the truth.
type coverage struct{ held, all float64 }

func (c *coverage) add(i estimator.Interval, truth float64) {
	c.all++
	if i.Low <= truth && truth <= i.High {
		c.held++
	}
}

func (c *coverage) check(t *testing.T, what string, least, most float64) {
	t.Helper()
	t.Logf("%s: %.1f%%", what, 100*c.held/c.all)
	if !(c.held/c.all >= least && c.held/c.all <= most) {
		t.Errorf("want %g to %g", least, most)
	}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("makes hundreds of fits")
	}
}

// The SD of t on four degrees of freedom has no finite variance, and no interval does well on it.
func TestIntervalsHoldTheMeanTheSDAndTheSubjects(t *testing.T) {
	skipIfShort(t)
	for name, c := range map[string]struct {
		x             sampler.Density
		mean, leastSD float64
	}{"normal": {sampler.Mixture{{Weight: 1, SD: 1}}, 0, 0.92}, "gamma": {sampler.Gamma{Shape: 3}, 3, 0.92}, "t": {sampler.T{Nu: 4}, 0, 0.88}} {
		var mean, sd, subjects coverage
		for seed := range 400 {
			d := fittest.Draw(t, 250, seed, fittest.Target(c.x), fittest.ErrorLaw(sampler.Laplace{}))
			e := fitAnyway(t, d.Data)
			mean.add(fittest.Must(e.Mean(0.95))(t), c.mean)
			sd.add(fittest.Must(e.SD(0.95))(t), math.Sqrt(c.x.Variance()))
			for j, x := range d.X[:25] {
				subjects.add(fittest.Must(e.Subject(j, 0.95))(t), x)
			}
		}
		mean.check(t, name+", the mean", 0.91, 0.98)
		sd.check(t, name+", the SD", c.leastSD, 0.98)
		subjects.check(t, name+", subjects", 0.93, 0.96)
	}
}

// Subjects are kept with a chance that rises with X, and weighted by its reciprocal.
func TestWeightsUndoAnInformativeSample(t *testing.T) {
	skipIfShort(t)
	const datasets = 400
	var mean, high, low coverage
	unweighted := 0.0
	for seed := range datasets {
		all, r := fittest.Draw(t, 600, seed), fittest.Random(-seed-1)
		var d estimator.Data
		for j, x := range all.X {
			if chance := 0.15 + 0.7*prob.Logistic(3*x); r.Float64() < chance {
				d.W, d.Weights = append(d.W, all.W[j]), append(d.Weights, 1000/chance)
			}
		}
		e := fitAnyway(t, d)
		mean.add(fittest.Must(e.Mean(0.95))(t), 0)
		high.add(fittest.Must(e.Above(1.2816, 0.95))(t), 0.1)
		low.add(fittest.Must(e.Above(-1.2816, 0.95))(t), 0.9)
		unweighted += stat.Mean(slices.Concat(d.W...), nil) / datasets
	}
	fittest.Near(t, "the unweighted mean", unweighted, 0.5, 0.1)
	mean.check(t, "the mean", 0.91, 0.98)
	high.check(t, "the share where many were kept", 0.91, 0.98)
	low.check(t, "the share where few were", 0.91, 0.98)
}

// With 40 pairs, most of the doubt about X's SD and a slope is about the error's.
func TestIntervalsAllowForLearningTheError(t *testing.T) {
	skipIfShort(t)
	var sd, curve coverage
	for seed := range 150 {
		d := fittest.Draw(t, 500, seed, fittest.Plan("1:0.92+2:0.08"), fittest.Responding(sampler.Noisy(func(x float64) float64 { return x }, 3)),
			fittest.NSR(0.5))
		e, low, high := fitAnyway(t, d.Data), []float64{0}, []float64{0}
		if err := e.Band(low, high, []float64{1}, 0.95); err != nil {
			t.Fatal(err)
		}
		sd.add(fittest.Must(e.SD(0.95))(t), 1)
		curve.add(estimator.Interval{Low: low[0], High: high[0]}, 1)
	}
	sd.check(t, "the SD", 0.89, 1)
	curve.check(t, "the curve", 0.85, 1)
}

// A difference of Laplace errors has the kurtosis 4.5, so from m pairs the log of their SD has a standard error of √(3.5/m)/2. The model alone claims less.
// The interval is wider than that, since under a limit it also allows for a skew that the limit could hide.
func TestTheErrorsIntervalAllowsForHeavyTails(t *testing.T) {
	const datasets = 30
	ratio := 0.0
	for seed := range datasets {
		d := fittest.Draw(t, 500, seed, fittest.ErrorLaw(sampler.Laplace{}), fittest.Flawed(sampler.Censored{P: 0.2}))
		pairs := len(slices.DeleteFunc(slices.Clone(d.Censored), func(marks []bool) bool { return marks[0] || marks[1] }))
		_, sd, err := fitAnyway(t, d.Data).Reliability(0.95)
		ratio += math.Log(fittest.Must(sd, err)(t).High/sd.Low) / (1.96 * math.Sqrt(3.5/float64(pairs))) / datasets
	}
	if ratio < 0.95 || ratio > 1.6 {
		t.Errorf("the width is %g times that", ratio)
	}
}

func TestTheModelsOwnReliabilityAgreesWithTheAnalysisOfVariance(t *testing.T) {
	for _, flaws := range [][]sampler.Flaw{nil, {sampler.Rounded{Q: 2}}, {sampler.Spread{G: 0.4}}} {
		e := fit(t, Estimator{}, fittest.Draw(t, 2000, 1, fittest.Plan("3"), fittest.ErrorLaw(sampler.Laplace{}), fittest.Flawed(flaws...)).Data)
		own, _ := e.modelledReliability(1.96)
		want := e.checks.Analysis.Reliability(0.95)
		fittest.Near(t, "the reliability", own.Estimate, want.Estimate, 0.012)
		fittest.Near(t, "the ratio of the widths", (own.High-own.Low)/(want.High-want.Low), 1, 0.35)
	}
}

// safeShare returns the mean of what held gives each dataset's fit, where a flagged one counts as 1.
func safeShare(t *testing.T, datasets, n int, held func(*Estimate) float64, variants ...fittest.Variant) (share float64) {
	t.Helper()
	for seed := range datasets {
		e := fitAnyway(t, fittest.Draw(t, n, seed, variants...).Data)
		if e.Flag() != "" {
			share++
		} else {
			share += held(e)
		}
	}
	return share / float64(datasets)
}

func holds(i estimator.Interval, truth float64) float64 {
	if i.Low <= truth && truth <= i.High {
		return 1
	}
	return 0
}

// Each of these was once covered far too seldom, and without a flag.
func TestIntervalsAllowForWhatAnErrorOrALimitHides(t *testing.T) {
	skipIfShort(t)
	peaks := sampler.Mixture{{Weight: 0.5, Mean: -3, SD: 1}, {Weight: 0.5, Mean: 2, SD: 1}}
	band := func(e *Estimate) (share float64) {
		x := floats.Span(make([]float64, 50), -4.3, 3.3)
		low, high := bandOf(t, e, x)
		for i := range x {
			share += holds(estimator.Interval{Low: low[i], High: high[i]}, peaks.PDF(x[i])) / 50
		}
		return share
	}
	quantile := func(p, truth float64) func(*Estimate) float64 {
		return func(e *Estimate) float64 { return holds(fittest.Must(e.Quantile(p, 0.95))(t), truth) }
	}
	sd := func(e *Estimate) float64 { return holds(fittest.Must(e.SD(0.95))(t), 1) }
	mean := func(e *Estimate) float64 { return holds(fittest.Must(e.Mean(0.95))(t), 0) }
	type v = []fittest.Variant
	for name, c := range map[string]struct {
		n        int
		held     func(*Estimate) float64
		variants v
	}{
		"two peaks":           {250, band, v{fittest.Target(peaks), fittest.NSR(1)}},
		"a sharp edge":        {500, quantile(0.01, 0.01), v{fittest.Target(sampler.Gamma{Shape: 1}), fittest.NSR(1)}},
		"a skewed error":      {1000, quantile(0.1, 0.4635), v{fittest.Target(sampler.LogNormal{Sigma: 0.6}), fittest.NSR(1.5), fittest.ErrorLaw(sampler.Skewed{})}},
		"a small substudy":    {200, sd, v{fittest.NSR(3), fittest.Plan("1:0.9+2:0.1")}},
		"errors of their own": {1500, sd, v{fittest.NSR(1), fittest.Flawed(sampler.Individual{G: 0.5})}},
		"under a floor":       {500, quantile(0.01, -2.326), v{fittest.Flawed(sampler.Floor{P: 0.1})}},
		"a ceiling":           {500, mean, v{fittest.Flawed(sampler.Ceiling{P: 0.2})}},
		"a weak drift":        {200, mean, v{fittest.NSR(1), fittest.Flawed(sampler.Drift{D: 0.25})}},
		"a long drift":        {500, mean, v{fittest.NSR(2), fittest.Plan("7"), fittest.Flawed(sampler.Drift{D: 0.7})}},
	} {
		share := safeShare(t, 80, c.n, c.held, c.variants...)
		t.Logf("%s: %.0f%%", name, 100*share)
		if share < 0.85 {
			t.Errorf("with %s that is under 85%%", name)
		}
	}
}
