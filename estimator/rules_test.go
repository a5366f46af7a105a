package estimator_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/scenarios"
)

// Each rule's median ISE is set against that of the paper's rule, on the same datasets.
func TestMeasuredBootstrapAndSIMEXAreNearThePapersRules(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of fits")
	}
	for rule, g := range map[string]scenarios.Grid{
		"bootstrap": {Targets: []string{"bimodal", "chisq", "comb", "normal"}},
		"simex":     {Curves: []string{"quartic", "bump", "sine"}},
	} {
		datasets := map[string]int{"bootstrap": 40, "simex": 16}[rule]
		if measuring {
			datasets = 500
		}
		g.Errors, g.N, g.Estimators, g.Bandwidths = []string{"laplace", "normal"}, []int{250}, []string{"unknown"}, []string{"", rule}
		results := simulate(t, scenarios.Builtin(), datasets, 3, g)
		var ratios []float64
		for _, s := range results.All() {
			if s.Bandwidth == rule {
				papers := s.Key
				papers.Bandwidth = estimator.DefaultBandwidth(s.Def.Curve != "").String()
				if ratios = append(ratios, stats.MedianRatio(s.Scores(), results.Find(papers).Scores()).Value); len(s.Scores()) < datasets {
					t.Errorf("%s fails on %s", rule, s.Cell)
				}
			}
		}
		mean := stat.GeometricMean(ratios, nil)
		t.Logf("%s over the paper's rule: %.2f, from %.2f to %.2f", rule, mean, slices.Min(ratios), slices.Max(ratios))
		if !(mean > 0.8 && mean < 1.15 && slices.Max(ratios) < 1.5) {
			t.Fail()
		}
	}
}

// The bootstrap's MISE is summed here by quadrature, from the pilot bandwidth that the rule reports.
func TestBootstrapMinimisesItsCriterion(t *testing.T) {
	d, law := draw(1, 200, false, 1), estimator.Laplace{SD: errorSD}
	e := fit(t, estimator.Known{Error: law}, d, estimator.Bootstrap())
	g, all := estimator.PreliminaryBandwidth(e), slices.Concat(d.W...)
	criterion := func(h float64) float64 {
		return quad.Fixed(func(t float64) float64 {
			k, u2 := paperKernel(h*t), law.CF(t)*law.CF(t)
			empirical := math.Hypot(meanOf(all, func(w float64) float64 { return math.Cos(t * w) }), meanOf(all, func(w float64) float64 { return math.Sin(t * w) }))
			pilot := math.Pow(paperKernel(min(g*t, 1))*empirical, 2) / u2
			return k*k/u2/200 + (k*k*(1-1.0/200)-2*k)*pilot
		}, 0, 1/h, 300, nil, 0)
	}
	if h := e.Bandwidth(); !(criterion(h) < min(criterion(0.99*h), criterion(1.01*h))) {
		t.Errorf("h = %g is not the least: %g, %g, %g", h, criterion(0.99*h), criterion(h), criterion(1.01*h))
	}
}

func TestSIMEXFollowsItsSeedAndTheUnits(t *testing.T) {
	d := draw(1, 100, true, 2)
	scaled := estimator.Data{Y: d.Y}
	for _, w := range d.W {
		scaled.W = append(scaled.W, []float64{100*w[0] + 7, 100*w[1] + 7})
	}
	choose := func(d estimator.Data, seed uint64) float64 {
		s, _ := estimator.NewSample(d)
		s.Seed(seed)
		e, err := estimator.Unknown{}.Fit(s, estimator.SIMEX())
		if err != nil {
			t.Fatal(err)
		}
		return e.Bandwidth()
	}
	if h := choose(d, 1); math.Abs(choose(scaled, 1)/h-100) > 1e-3 || choose(d, 2) == h {
		t.Errorf("h is %g, in other units %g, and on another seed %g", h, choose(scaled, 1), choose(d, 2))
	}
}
