package score_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// shifted is the standard normal density moved to the right, with a band of fixed half-width.
type shifted struct {
	estimator.NoBandwidth
	by, reach float64
}

func (s shifted) Eval(dst, x []float64) error {
	for i := range x {
		dst[i] = distuv.UnitNormal.Prob(x[i] - s.by)
	}
	return nil
}

func (s shifted) Band(low, high, x []float64, _ float64) error {
	err := errors.Join(s.Eval(low, x), s.Eval(high, x))
	floats.AddConst(-s.reach, low)
	floats.AddConst(s.reach, high)
	return err
}

func truthOf(response sampler.Response) *score.Truth {
	t := new(score.Truth)
	t.Set(sampler.Model{X: sampler.Mixture{{Weight: 1, SD: 1}}, Response: response})
	return t
}

// TestScoresMatchClosedForms is the one checker of scores.
func TestScoresMatchClosedForms(t *testing.T) {
	normal, e := distuv.UnitNormal, shifted{by: 0.5, reach: 0.1}
	density, zero := truthOf(nil), truthOf(sampler.Bernoulli(func(float64) float64 { return 0 }))
	sup, held := 0.0, 0.0
	for _, x := range floats.Span(make([]float64, 100_001), normal.Quantile(0.05), normal.Quantile(0.95)) {
		off := math.Abs(normal.Prob(x-0.5) - normal.Prob(x))
		sup = max(sup, off)
		if off < e.reach {
			held += 1e-5
		}
	}
	sample, _ := estimator.NewSample(estimator.Data{W: [][]float64{{-3}, {4}}})
	tried := map[string]bool{"mean": true, "sd": true, "reliability": true} // these have a test of their own
	for _, c := range []struct {
		name                    string
		truth                   *score.Truth
		target, value, accuracy float64
	}{
		{"ise", density, 0, (1 - math.Exp(-0.25/4)) / math.SqrtPi, 1e-6},
		{"iae", density, 0, 4*normal.CDF(0.25) - 2, 1e-5},
		{"sup", density, 0, sup, 1e-5},
		{"quantile:0.9", density, normal.Quantile(0.9), normal.Quantile(0.9) + 0.5, 1e-5},
		{"tail:0.9", density, 0.1, normal.Survival(normal.Quantile(0.9) - 0.5), 1e-5},
		{"above:1", density, normal.Survival(1), normal.Survival(0.5), 1e-5},
		{"point:-1", density, normal.Prob(1), normal.Prob(1.5), 1e-12},
		{"coverage", density, 0.95, held, 0.02},
		{"ise", zero, 0, math.Erf(0.5) / (2 * math.SqrtPi), 1e-9},
		{"iae", zero, 0, 2*normal.CDF(0.5) - 1, 1e-6},
		{"sup", zero, 0, normal.Prob(0), 1e-6},
		{"point:0.5", zero, 0, normal.Prob(0), 1e-12},
		{"coverage", zero, 0.95, 0, 0},
	} {
		scorer, err := scenarios.Builtin().Scorer(c.name)
		if err != nil {
			t.Fatal(err)
		}
		tried[strings.Split(c.name, ":")[0]] = true
		target, errTarget := scorer.Score.Target(c.truth)
		got, err := scorer.Score.Measure(c.truth, sample, e)
		if err := errors.Join(errTarget, err); err != nil || !(math.Abs(target-c.target) <= c.accuracy && math.Abs(got.Estimate-c.value) <= c.accuracy) {
			t.Errorf("%s gives %g for a true %g (%v), want %g and %g", c.name, got.Estimate, target, err, c.value, c.target)
		}
		if point := strings.HasPrefix(c.name, "point"); point != (got.Low == got.Estimate-e.reach && got.High == got.Estimate+e.reach) || !point && !math.IsNaN(got.Low) {
			t.Errorf("%s has the interval %+v", c.name, got)
		}
	}
	if len(tried) != len(scenarios.Builtin().Scores) {
		t.Errorf("only %v have a closed form here", tried)
	}
}

// level is a constant estimate.
type level struct {
	estimator.NoBandwidth
	at float64
}

func (l level) Eval(dst, _ []float64) error {
	for i := range dst {
		dst[i] = l.at
	}
	return nil
}

func TestPointwiseByHand(t *testing.T) {
	var truth score.Truth
	truth.Set(sampler.Model{X: sampler.Uniform{Max: 1}, Response: sampler.Bernoulli(func(x float64) float64 { return x })})
	p := score.NewPointwise(&truth)
	for _, at := range []float64{1, 2, math.NaN(), 6} {
		if err := p.Add(level{at: at}); (err != nil) != math.IsNaN(at) {
			t.Errorf("adding %g gives %v", at, err)
		}
	}
	if _, bias, variance := p.Curves(); p.Fits() != 3 || bias[0] != 3 || bias[100] != 2 || variance[50] != 7 {
		t.Errorf("the bias runs from %g to %g, and the variance is %g", bias[0], bias[100], variance[50])
	}
}
