package estimator_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/scenarios"
)

func againstThePaper(t *testing.T, catalog scenarios.Catalog, seed uint64, grids ...scenarios.Grid) contest {
	t.Helper()
	return race{"adaptive", "unknown", catalog, 500, seed}.run(t, grids...)
}

// The constants of Adaptive were chosen on seed 101.
func TestMeasuredAdaptiveOnThePapersGrid(t *testing.T) {
	seeds, sizes := []uint64{1}, []int{100}
	if measuring {
		seeds, sizes = []uint64{1, 2, 3}, nil
	} else if testing.Short() {
		t.Skip("makes 50,000 fits")
	}
	for _, seed := range seeds {
		full := studyOf("full", scenarios.Grid{N: sizes})
		if c := againstThePaper(t, scenarios.Builtin(), seed, studyOf("table1", scenarios.Grid{})...); c.mean > 0.6 {
			t.Error("it gains too little on Table 1")
		}
		if c := againstThePaper(t, scenarios.Builtin(), seed, full[0]); c.median > 1.1 || c.quartile > 1.1 {
			t.Error("it loses on a density")
		}
		if c := againstThePaper(t, scenarios.Builtin(), seed, full[1]); c.mean > 0.85 || c.median > 1.1 || c.blowUp > 50 {
			t.Error("it gains too little, loses or blows up on a regression")
		}
	}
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
	if testing.Short() {
		t.Skip("makes thousands of fits")
	}
	catalog := scenarios.Builtin().With(scenarios.Catalog{Targets: []scenarios.Target{
		{Name: "lognormal", Density: quantiled{distuv.LogNormal{Sigma: 0.6}}},
		{Name: "t4", Density: quantiled{distuv.StudentsT{Sigma: 1, Nu: 4}}},
	}})
	targets := []string{"lognormal", "t4"}
	grid := scenarios.Grid{N: []int{120}, Errors: []string{"laplace", "normal"}, NSR: []float64{0.5}, Repeats: []string{"1:0.6+3:0.4"}}
	datasets := 150
	if measuring {
		datasets, targets = 500, append(targets, "bimodal", "chisq", "comb", "normal")
		grid.NSR, grid.Repeats = []float64{0.05, 0.5}, []string{"3", "1:0.6+3:0.4"}
	}
	for _, target := range targets {
		grid.Targets = []string{target}
		if c := (race{"adaptive", "unknown", catalog, datasets, 1}).run(t, grid); c.mean > 1 || c.median > 1.1 || c.quartile > 1.1 {
			t.Errorf("it loses on %s", target)
		}
	}
}
