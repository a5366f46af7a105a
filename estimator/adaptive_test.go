package estimator_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/scenarios"
)

// holdAdaptive holds a contest of adaptive against unknown to its row in a table of docs/adaptive.md.
func holdAdaptive(t *testing.T, label string, c contest, blowUp float64) {
	t.Helper()
	c.ours, c.theirs = "adaptive", "unknown"
	c.grids = between(c.ours, c.theirs, c.grids...)
	t.Run(label, func(t *testing.T) {
		fields := rowInDocs(t, "adaptive.md", label)
		c.run(t, func(t *testing.T, duels []*duel) {
			t.Helper()
			claimIn(t, fields[0]).holdMean(t, "geometric mean", duels)
			claimIn(t, fields[1]).holdWorst(t, "worst median", duels, 0.5)
			claimIn(t, fields[2]).holdWorst(t, "worst upper quartile", duels, 0.75)
			holdBlowUp(t, blowUp, duels)
		})
	})
}

// The constants of Adaptive were chosen on seed 101.
func TestMeasuredAdaptiveOnThePapersGrid(t *testing.T) {
	on := func(grids []scenarios.Grid, datasets int) contest {
		return contest{catalog: scenarios.Builtin(), grids: grids, seeds: []uint64{1, 2, 3}, datasets: datasets}
	}
	full := studyOf("full", scenarios.Grid{})
	holdAdaptive(t, "Table 1", on(studyOf("table1", scenarios.Grid{}), fullSize), 0)
	holdAdaptive(t, "densities of `full`", on(full[:1], 151), 0)
	holdAdaptive(t, "regressions of `full`", on(full[1:], 75), 50)
}

// quantiled is a density drawn by inversion. Neither of those below is a finite
// normal mixture.
type quantiled struct {
	law interface {
		Prob(float64) float64
		Quantile(float64) float64
		Variance() float64
	}
}

func (q quantiled) Rand(r *rand.Rand) float64 { return q.law.Quantile(r.Float64()) }
func (q quantiled) Variance() float64         { return q.law.Variance() }
func (q quantiled) Support() (low, high float64) {
	return q.law.Quantile(1e-3), q.law.Quantile(1 - 1e-3)
}
func (q quantiled) PDF(x float64) float64 {
	if p := q.law.Prob(x); p > 0 {
		return p
	}
	return 0 // gonum gives NaN outside the support
}

func TestMeasuredAdaptiveOffTheGrid(t *testing.T) {
	catalog := scenarios.Builtin().With(scenarios.Catalog{Targets: []scenarios.Target{
		{Name: "lognormal", Density: quantiled{distuv.LogNormal{Sigma: 0.6}}},
		{Name: "t4", Density: quantiled{distuv.StudentsT{Sigma: 1, Nu: 4}}},
	}})
	grid := scenarios.Grid{N: []int{120}, Errors: []string{"laplace", "normal"}, NSR: []float64{0.05, 0.5}, Repeats: []string{"3", "1:0.6+3:0.4"}}
	for _, row := range []struct {
		label, target string
		datasets      int
	}{
		{"`bimodal`", "bimodal", 151},
		{"`normal`", "normal", 151},
		{"Student's t", "t4", 31}, // this and the next cost twenty times as much
		{"lognormal", "lognormal", 31},
		{"`chisq`", "chisq", 151},
		{"`comb`", "comb", 151},
	} {
		grid.Targets = []string{row.target}
		holdAdaptive(t, row.label, contest{catalog: catalog, grids: []scenarios.Grid{grid}, seeds: []uint64{1}, datasets: row.datasets}, 0)
	}
}
