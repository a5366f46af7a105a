package estimator_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// The constants of likelihood were chosen on seed 101, without the targets lognormal and beta or the curve kink.

// Each contest is a row of the table of accuracy in docs/likelihood.md.
func TestMeasuredLikelihoodsAccuracy(t *testing.T) {
	full, beyond := studyOf("full", scenarios.Grid{}), studyOf("beyond", scenarios.Grid{})
	continuous := func(noise string) scenarios.Grid {
		return full[1].With(scenarios.Grid{Curves: []string{"quartic" + noise, "bump" + noise, "line" + noise, "kink" + noise}})
	}
	spreading := continuous("").With(scenarios.Grid{Flaws: []string{"yspread:0.7"}})
	for _, row := range []struct {
		label, rival string
		grids        []scenarios.Grid
		datasets     int
		// blowUp is the most that an ISE may be, in medians of its cell. Zero sets no bound.
		blowUp float64
	}{
		{"regressions of `full`", "unknown", full[1:], 21, 50},
		{"regressions of `beyond`", "unknown", beyond[1:], 15, 0},
		{"the four continuous curves", "unknown", []scenarios.Grid{spreading}, 11, 0},
		{"the same, with exponential noise", "unknown", []scenarios.Grid{continuous("-skewed")}, 11, 0},
		{"the same, with t noise", "unknown", []scenarios.Grid{continuous("-heavy")}, 11, 0},
		{"densities of `full`", "adaptive", full[:1], 101, 0},
		{"densities of `beyond`", "adaptive", beyond[:1], 31, 0},
		{"`robustness`", "unknown", identifiableFlaws(), 15, 0},
	} {
		t.Run(row.label, func(t *testing.T) {
			fields := rowInDocs(t, "likelihood.md", row.label)
			mean, worst, byTruth := fields[1], fields[2], fields[3]
			c := contest{
				ours: "likelihood", theirs: row.rival,
				catalog: withOddNoises(), grids: between("likelihood", row.rival, row.grids...),
				seeds: []uint64{3, 4}, datasets: row.datasets,
			}
			c.run(t, func(t *testing.T, duels []*duel) {
				t.Helper()
				if count := flagged(duels); count > len(duels)*duels[0].datasets/100 { // the docs claim under 1%
					t.Errorf("%d fits are flagged", count)
				}
				claimIn(t, mean).holdMean(t, "geometric mean", duels)
				holdEachTruth(t, byTruth, duels)
				claimIn(t, worst).holdWorst(t, "worst median", duels, 0.5)
				holdBlowUp(t, row.blowUp, duels)
			})
		})
	}
}

// holdEachTruth holds the duels of each truth to its ratio, in a list such as "`bump` 0.14, `sine` 0.72".
func holdEachTruth(t *testing.T, list string, duels []*duel) {
	t.Helper()
	for _, match := range regexp.MustCompile("`(\\w+)` ([\\d.]+)").FindAllStringSubmatch(list, -1) {
		truth, ratio := match[1], match[2]
		its := slices.DeleteFunc(slices.Clone(duels), func(d *duel) bool { return truthOf(d.ours) != truth })
		claimIn(t, ratio).holdMean(t, truth, its)
	}
}

// identifiableFlaws returns the study robustness, without the correlation that no second visit reveals.
func identifiableFlaws() []scenarios.Grid {
	grids := studyOf("robustness", scenarios.Grid{})
	for i, g := range grids {
		if g.Repeats[0] == "2" {
			grids[i].Flaws = slices.DeleteFunc(slices.Clone(g.Flaws), func(f string) bool { return strings.HasPrefix(f, "correlated") })
		}
	}
	return grids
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
		datasets, low, high = 500, 91, 99 // the lowest tenth of chisq, beside its edge, is covered 98.8% of the time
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
