package estimator_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// The constants of likelihood were chosen on seed 101, without the targets lognormal and beta or the curve kink.

// limits are the most that a contest may show.
type limits struct{ mean, median float64 }

// likelihoodWithin races at the docs' size when measuring, and otherwise on few datasets of the cells with n = 100 and two repeats.
func likelihoodWithin(t *testing.T, name, rival string, most limits, grids ...scenarios.Grid) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		r, seeds := race{"likelihood", rival, withOddNoises(), 500, 0}, []uint64{3, 4}
		if testing.Short() {
			t.Skip("makes thousands of fits")
		} else if !measuring {
			r.datasets, seeds, most.median = 40, seeds[:1], 1.25*most.median
			for i, g := range grids {
				if len(g.N) > 1 {
					grids[i] = g.With(scenarios.Grid{N: []int{100}, Repeats: []string{"2"}})
				} else {
					r.datasets = 12
				}
			}
		}
		for _, r.seed = range seeds {
			c := r.run(t, grids...)
			if c.mean > most.mean || c.median > most.median || c.flagged > r.datasets/10 || name == "regressions" && c.blowUp > 50 {
				t.Errorf("%+v is beyond %+v", c, most)
			}
		}
	})
}

func TestMeasuredLikelihoodsAccuracy(t *testing.T) {
	full, beyond := studyOf("full", scenarios.Grid{}), studyOf("beyond", scenarios.Grid{})
	likelihoodWithin(t, "regressions", "unknown", limits{0.38, 1.05}, full[1])
	likelihoodWithin(t, "regressions beyond", "unknown", limits{0.45, 1.05}, beyond[1])
	likelihoodWithin(t, "densities", "adaptive", limits{0.9, 1.2}, full[0])
	likelihoodWithin(t, "densities beyond", "adaptive", limits{0.9, 1.2}, beyond[0])

	continuous := []string{"quartic", "bump", "line", "kink"}
	likelihoodWithin(t, "yspread", "unknown", limits{0.5, 0.9}, full[1].With(scenarios.Grid{Curves: continuous, Flaws: []string{"yspread:0.7"}}))
	for _, noise := range []string{"skewed", "heavy"} {
		var curves []string
		for _, c := range continuous {
			curves = append(curves, c+"-"+noise)
		}
		likelihoodWithin(t, noise+" noise", "unknown", limits{0.5, 0.9}, full[1].With(scenarios.Grid{Curves: curves}))
	}

	robustness := studyOf("robustness", scenarios.Grid{})
	for i, g := range robustness {
		if robustness[i].Scores = nil; g.Repeats[0] == "2" { // where correlation cannot be identified
			robustness[i].Flaws = slices.DeleteFunc(slices.Clone(g.Flaws), func(f string) bool { return strings.HasPrefix(f, "correlated") })
		}
	}
	likelihoodWithin(t, "robustness", "unknown", limits{0.55, 1.1}, robustness...)
}

// oddNoise replaces a response's normal noise by another of the same variance.
type oddNoise struct {
	sampler.Response
	sd   float64
	unit func(*rand.Rand) float64
}

func (n oddNoise) Rand(r *rand.Rand, x float64) float64 { return n.Mean(x) + n.sd*n.unit(r) }

// withOddNoises adds each curve with a centred exponential noise, and with Student's on three degrees of freedom.
func withOddNoises() scenarios.Catalog {
	var curves []scenarios.Curve
	for _, c := range scenarios.Builtin().Curves {
		values := make([]float64, 1000)
		for i := range values {
			values[i] = c.Response.Mean((float64(i) + 0.5) / 1000)
		}
		sd := math.Sqrt(0.1 * stat.PopVariance(values, nil))
		curves = append(curves,
			scenarios.Curve{Name: c.Name + "-skewed", Response: oddNoise{c.Response, sd, func(r *rand.Rand) float64 { return r.ExpFloat64() - 1 }}},
			scenarios.Curve{Name: c.Name + "-heavy", Response: oddNoise{c.Response, sd / math.Sqrt(3), sampler.T{Nu: 3}.Rand}})
	}
	return scenarios.Builtin().With(scenarios.Catalog{Curves: curves})
}

// coverages returns the coverage of each score, by what is estimated, pooled over the grid's cells.
func coverages(t *testing.T, datasets int, g scenarios.Grid) map[string]map[string]float64 {
	t.Helper()
	if testing.Short() {
		t.Skip("makes thousands of fits")
	}
	g.N, g.Estimators, g.Errors = []int{250}, []string{"likelihood"}, []string{"laplace", "normal"}
	held := map[string]map[string][]float64{}
	for _, s := range simulate(t, withOddNoises(), datasets, 3, g).All() {
		if held[truthOf(s)] == nil {
			held[truthOf(s)] = map[string][]float64{}
		}
		for _, score := range s.ScoreSeries {
			for _, row := range score.Rows() {
				if score.Name != "coverage" {
					row.Estimate = map[bool]float64{true: 1}[row.Low <= score.Truth && score.Truth <= row.High]
				}
				held[truthOf(s)][score.Name] = append(held[truthOf(s)][score.Name], row.Estimate)
			}
		}
	}
	all := map[string]map[string]float64{}
	for truth, scores := range held {
		all[truth] = map[string]float64{}
		for name, values := range scores {
			all[truth][name] = math.Round(1000*stat.Mean(values, nil)) / 10
		}
		t.Log(truth, all[truth])
	}
	return all
}

func TestMeasuredLikelihoodsIntervalsForX(t *testing.T) {
	g, datasets, low, high := scenarios.Grid{Targets: []string{"bimodal", "lognormal"}, Scores: []string{"coverage"}}, 150, 90.0, 99.5
	if measuring {
		g.Targets, g.Repeats = []string{"bimodal", "chisq", "comb", "normal", "gamma", "lognormal", "t", "beta"}, []string{"2", "4"}
		datasets, low, high = 500, 91, 98.5 // the lowest tenth of chisq, beside its edge, is covered 98.3% of the time
	}
	for _, p := range []float64{0.1, 0.25, 0.5, 0.75, 0.9} {
		g.Scores = append(g.Scores, fmt.Sprint("quantile:", p), fmt.Sprint("tail:", p))
	}
	for target, scores := range coverages(t, datasets, g) {
		for name, share := range scores {
			// The teeth of comb are narrower than the error, and no band finds them.
			if name == "coverage" && share < 90 && target != "comb" || name != "coverage" && (share < low || share > high) {
				t.Errorf("%s: %s holds the truth %g%% of the time", target, name, share)
			}
		}
	}
}

func TestMeasuredLikelihoodsBandsForCurves(t *testing.T) {
	g, datasets := scenarios.Grid{Targets: []string{"uniform", "bell"}, Curves: []string{"quartic", "bump"}, Scores: []string{"coverage"}}, 20
	smooth := []string{"quartic", "bump", "sine", "line"}
	if measuring {
		g.Curves = slices.Concat(smooth, []string{"kink", "step", "quartic-skewed", "bump-skewed", "quartic-heavy", "bump-heavy"})
		g.Repeats, datasets = []string{"2", "4"}, 500
	}
	for curve, scores := range coverages(t, datasets, g) {
		if slices.Contains(smooth, curve) && scores["coverage"] < 90 {
			t.Errorf("the band for %s holds %g%% of it", curve, scores["coverage"])
		}
	}
}
