package estimator_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
	"example.com/simstudy/scenarios"
)

// Each rule's median ISE is set against that of the paper's rule, on the same datasets.
func TestMeasuredBootstrapAndSIMEXAreNearThePapersRules(t *testing.T) {
	for _, row := range []struct {
		rule     string
		grid     scenarios.Grid
		datasets int
	}{
		{"bootstrap", scenarios.Grid{Targets: []string{"bimodal", "chisq", "comb", "normal"}}, 151},
		{"simex", scenarios.Grid{Curves: []string{"quartic", "bump", "sine"}}, 17},
	} {
		t.Run(row.rule, func(t *testing.T) {
			// The docs say, for one, "`simex` 1.02 times that of `cv` (0.85 to 1.12 over 6)".
			figures := inDocs(t, "methods.md", "`"+row.rule+"` (?:has )?(\\S+) times [^(]*\\(([^)]*)\\)")
			grid := row.grid.With(scenarios.Grid{
				Errors: []string{"laplace", "normal"}, N: []int{250},
				Estimators: []string{"unknown"}, Bandwidths: []string{"", row.rule},
			})
			c := contest{
				ours: "unknown@" + row.rule, theirs: "unknown",
				catalog: scenarios.Builtin(), grids: []scenarios.Grid{grid},
				seeds: []uint64{3}, datasets: row.datasets,
			}
			c.run(t, func(t *testing.T, duels []*duel) {
				t.Helper()
				if mean := geometricMean(duels).Value; mean <= 0.8 {
					t.Errorf("it has %.2f of the ISE of the paper's rule, which the docs say that it does not beat", mean)
				}
				claimIn(t, figures[0]).holdMean(t, "geometric mean", duels)
				claimIn(t, figures[1]).holdWorst(t, "worst median", duels, 0.5)
				for _, d := range duels {
					if len(d.ours.Scores()) < d.datasets {
						t.Errorf("it fails on %s", d.cell.ID())
					}
				}
			})
		})
	}
}

// The bootstrap's MISE is summed here by quadrature, from the preliminary bandwidth that the rule reports.
func TestBootstrapMinimisesItsCriterion(t *testing.T) {
	d, law := draw(1, 200, false, 1), estimator.Laplace{SD: errorSD}
	e := fit(t, estimator.Known{Error: law}, d, estimator.Bootstrap())
	g, all := estimator.PreliminaryBandwidth(e), slices.Concat(d.W...)
	criterion := func(h float64) float64 {
		return quad.Fixed(func(t float64) float64 {
			k, u2 := paperKernel(h*t), law.CF(t)*law.CF(t)
			empirical := math.Hypot(meanOf(all, func(w float64) float64 { return math.Cos(t * w) }), meanOf(all, func(w float64) float64 { return math.Sin(t * w) }))
			preliminary := math.Pow(paperKernel(min(g*t, 1))*empirical, 2) / u2
			return k*k/u2/200 + (k*k*(1-1.0/200)-2*k)*preliminary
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
