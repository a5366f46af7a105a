package scenarios

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/simstudy/sampler"
)

func TestStudiesHaveThePapersCells(t *testing.T) {
	c := Builtin()
	for name, want := range map[string]int{"table1": 8, "figure1": 3, "figure2": 4, "figure3": 2, "paper": 17, "full": 120, "smoke": 3} {
		study, _ := c.Study(name)
		if cells, err := c.Cells(study.Grids...); err != nil || len(cells) != want {
			t.Errorf("%s has %d cells (%v), want %d", name, len(cells), err, want)
		}
	}
}

func TestTargetsHaveTheirKnownMoments(t *testing.T) {
	for name, want := range map[string][2]float64{
		"bimodal": {7.25, (1 + math.Exp(-6.25)) / (4 * math.SqrtPi)},
		"chisq":   {6, 1 / (2 * math.Pi)},
		"comb":    {2.7005, 0.28220},
	} {
		target, _ := find("target", targets(), name)
		variance, norm := target.Density.Variance(), target.Density.(sampler.Spectral).SquaredNorm()
		if math.Abs(variance-want[0]) > 1e-4 || math.Abs(norm-want[1]) > 1e-5 {
			t.Errorf("%s has variance %g and ∫f² %g, want %v", name, variance, norm, want)
		}
	}
}

func TestRepeatedCellsMerge(t *testing.T) {
	cells, err := Builtin().Cells(
		Grid{Repeats: []string{"2", "2:1"}, NSR: []float64{0.25}},
		Grid{Estimators: []string{"unknown", "naive"}, Bandwidths: []string{"plugin"}})
	if err != nil || len(cells) != 1 || len(cells[0].Fits) != 3 || cells[0].ID() != "bimodal_laplace_nsr0.25_n100_r2" {
		t.Errorf("got %v, %v", cells, err)
	}
}

func TestImpossibleGridsAreRefused(t *testing.T) {
	for want, g := range map[string]Grid{
		"choose from bimodal, chisq, comb": {Targets: []string{"bimodel"}},
		"choose from quartic, bump, sine":  {Curves: []string{"sin"}},
		"choose from laplace, normal":      {Errors: []string{"gauss"}},
		"choose from known, unknown":       {Estimators: []string{"best"}},
		"choose from plugin, cv":           {Bandwidths: []string{"-1"}},
		"nsr -0.1 is impossible":           {NSR: []float64{-0.1}},
		"nsr NaN is impossible":            {NSR: []float64{math.NaN()}},
		"n = 1 is out of range":            {N: []int{1}},
		"50000000 measurements":            {N: []int{5_000_000}, Repeats: []string{"10"}},
		"with repeats 1 has none":          {Repeats: []string{"1"}, Estimators: []string{"unknown"}},
		"1:0.999+2:0.001 has none":         {Repeats: []string{"1:0.999+2:0.001"}, Estimators: []string{"unknown"}},
		"over 10000 cells":                 {NSR: make([]float64, 200), N: make([]int, 200)},
	} {
		if _, err := Builtin().Cells(g); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
