package estimator_test

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/scenarios"
)

// The tests here hold what the docs conclude from runs on seed 1 to another seed.

// medianISEs returns the median ISE of each estimator of the grid's one cell, by its label.
func medianISEs(t *testing.T, datasets int, g scenarios.Grid) map[string]float64 {
	t.Helper()
	if testing.Short() {
		t.Skip("makes thousands of fits")
	}
	all := map[string]float64{}
	for _, s := range simulate(t, scenarios.Builtin(), datasets, 2, g).All() {
		all[s.Label] = stats.WithFailures(s.Scores(), datasets-len(s.Scores())).Median()
	}
	return all
}

func TestFlawsCostWhatTheirTableSays(t *testing.T) {
	page, err := os.ReadFile("../docs/flaws.md")
	rows := regexp.MustCompile("(?m)^\\| `(\\w+:[\\d.]+)` \\| ?([\\d.]*) \\| ([\\d.]+) \\|").FindAllStringSubmatch(string(page), -1)
	if err != nil || len(rows) < 8 {
		t.Fatal(rows, err)
	}
	for column, curve := range []string{"", "bump"} {
		g := scenarios.Grid{Curves: []string{curve}, N: []int{250}, Estimators: []string{"unknown"}}
		without := medianISEs(t, 500, g)["unknown"]
		for _, row := range rows {
			if want, err := strconv.ParseFloat(row[2+column], 64); err == nil {
				// Both figures have errors of up to 5%, and the table's is rounded.
				if got := medianISEs(t, 500, g.With(scenarios.Grid{Flaws: row[1:2]}))["unknown"] / without; math.Abs(got/want-1) > 0.2 {
					t.Errorf("%s on %q costs %.2f, and the table says %g", row[1], curve, got, want)
				}
			}
		}
	}
}

func TestLiVuongGainsOnlyWhereTheErrorIsSkewed(t *testing.T) {
	for law, want := range map[string][2]float64{"laplace": {0.9, 1.3}, "skewed": {0.45, 0.7}} {
		m := medianISEs(t, 300, scenarios.Grid{Errors: []string{law}, N: []int{250}, Estimators: []string{"unknown", "li-vuong"}})
		if ratio := m["li-vuong"] / m["unknown"]; ratio < want[0] || ratio > want[1] {
			t.Errorf("with %s error it has %.2f of the ISE of unknown", law, ratio)
		}
	}
}

func TestAWrongMixtureFadesAsTheSampleGrows(t *testing.T) {
	for _, target := range []string{"uniform", "chisq", "comb"} {
		m := medianISEs(t, 40, scenarios.Grid{Targets: []string{target}, N: []int{10_000}, Estimators: []string{"unknown", "adaptive"}})
		ratio := m["adaptive"] / m["unknown"]
		t.Logf("%s: %.2f", target, ratio)
		if ratio > map[string]float64{"uniform": 1.11, "chisq": 1, "comb": 1.04}[target]+0.05 {
			t.Fail()
		}
	}
}

func TestOnlyThePapersCrossValidationStopsImproving(t *testing.T) {
	g := scenarios.Grid{Curves: []string{"sine"}, Estimators: []string{"unknown", "adaptive"}, Bandwidths: []string{"cv", "plugin"}}
	small, large := medianISEs(t, 40, g.With(scenarios.Grid{N: []int{3000}})), medianISEs(t, 20, g.With(scenarios.Grid{N: []int{30_000}}))
	for _, label := range []string{"unknown", "adaptive", "unknown@plugin"} {
		ratio := large[label] / small[label]
		t.Logf("%s: ten times the subjects leave %.2f of the ISE", label, ratio)
		if (ratio > 0.6) != (label == "unknown") {
			t.Fail()
		}
	}
}

func TestRatesAreThoseOfTheTheory(t *testing.T) {
	for target, want := range map[string]float64{"bimodal": -0.48, "chisq": -0.3} {
		g := scenarios.Grid{Targets: []string{target}, Estimators: []string{"known", "unknown", "gap"}}
		small, large := medianISEs(t, 400, g.With(scenarios.Grid{N: []int{100}})), medianISEs(t, 100, g.With(scenarios.Grid{N: []int{10_000}}))
		slope := func(label string) float64 { return math.Log(large[label]/small[label]) / math.Log(100) }
		if math.Abs(slope("known")-want) > 0.05 || math.Abs(slope("unknown")-want) > 0.05 || slope("gap") > slope("known") || small["gap"] > 0.1*small["known"] {
			t.Errorf("%s: the slopes are %.2f, %.2f and %.2f for the gap", target, slope("known"), slope("unknown"), slope("gap"))
		}
	}
}
