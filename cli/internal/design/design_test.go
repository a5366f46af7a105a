package design

import (
	"math"
	"slices"
	"testing"

	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/scenarios"
)

func planner(target, curve, law, estimator string, subjectCost float64) Planner {
	return Planner{
		Catalog: scenarios.Builtin(), SubjectCost: subjectCost, MeasurementCost: 1, Cap: 20480, Seed: 5,
		Grid: scenarios.Grid{Targets: []string{target}, Curves: []string{curve}, Errors: []string{law}, Estimators: []string{estimator}},
	}
}

func rank(t *testing.T, p Planner, budget float64) *Ranking {
	t.Helper()
	r, err := p.Rank(t.Context(), budget)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// median simulates one plan afresh, with another seed.
func median(t *testing.T, p Planner, e *Entry, datasets int) float64 {
	t.Helper()
	grid := p.Grid.With(scenarios.Grid{N: []int{e.N()}, Repeats: []string{e.Repeats()}})
	return stats.Sort(simtest.Run(t, p.Catalog, datasets, p.Seed+1000, grid).All()[0].Scores()).Median()
}

func TestTwoRepeatsAgainstFour(t *testing.T) {
	for want, p := range map[string]Planner{"2": planner("bimodal", "", "laplace", "unknown", 0), "4": planner("bimodal", "", "normal", "averaged", 0)} {
		p.Grid.Repeats = []string{"2", "4"}
		if r := rank(t, p, 500); r.Entries[0].Repeats() != want || r.Tied(r.Entries[1]) || !r.Settled {
			t.Errorf("%s: want %s repeats: %v", r.setting(), want, r.Table().Rows)
		}
	}
}

// Brute force gives every plan the cap, on another seed.
func TestMeasuredAgainstBruteForce(t *testing.T) {
	cases := []struct {
		Planner
		budget float64
	}{
		{planner("chisq", "", "normal", "averaged", 1), 150},
		{planner("bimodal", "", "laplace", "unknown", 0), 500},
		{planner("bimodal", "", "normal", "averaged", 0), 500},
		{planner("bimodal", "", "normal", "unknown", 4), 800},
		{planner("normal", "", "laplace", "known", 0.5), 300},
		{planner("normal", "", "normal", "naive", 0), 400},
		{planner("comb", "", "laplace", "unknown", 2), 600},
		{planner("chisq", "", "laplace", "unknown", 10), 1000},
		{planner("uniform", "sine", "laplace", "unknown", 1), 300},
		{planner("uniform", "bump", "normal", "averaged", 0), 240},
	}
	if testing.Short() {
		t.Skip("makes 100,000 fits")
	} else if !simtest.Measuring() {
		cases = cases[:1]
	}
	for _, c := range cases {
		r := rank(t, c.Planner, c.budget)
		var medians []float64
		for _, e := range r.Entries {
			medians = append(medians, median(t, c.Planner, e, simtest.Size(c.Cap/4, c.Cap)))
		}
		loss, share := medians[0]/slices.Min(medians)-1, float64(r.Fits)/float64(c.Cap*len(r.Entries))
		t.Logf("%s, subjects cost %g, budget %g: picks %s, %.1f%% over the best, with %.0f%% of the fits",
			r.setting(), c.SubjectCost, c.budget, r.Entries[0].Repeats(), 100*loss, 100*share)
		if loss > 0.02 || share > 1.0/3 {
			t.Fail()
		}
	}
}

func TestPlansSpendTheBudgetAndNoMore(t *testing.T) {
	p := planner("normal", "", "laplace", "unknown", 0.7)
	p.MeasurementCost = 0.1
	entries, _, err := p.entries(90)
	if err != nil || len(entries) < 10 {
		t.Fatal(entries, err)
	}
	for _, e := range entries {
		if e.Cost > 90+1e-9 || p.cost(e.cell.Model.Plan, e.N()+1) <= 90 || e.Repeats() == "2" && e.N() != 100 {
			t.Errorf("%d subjects with repeats %s cost %g", e.N(), e.Repeats(), e.Cost)
		}
	}
}

func TestCheapestJustReachesTheWantedISE(t *testing.T) {
	p := planner("normal", "", "laplace", "unknown", 1)
	p.Grid.Repeats = []string{"2", "6"}
	r, err := p.Cheapest(t.Context(), 0.008, 0)
	if err != nil {
		t.Fatal(err)
	}
	if got := median(t, p, r.Entries[0], 20000); math.Abs(got/0.008-1) > 0.04 || r.Entries[0].Value > 0.008 {
		t.Errorf("%s Another seed gives %g.", r.Recommendation(), got)
	}
}

// The ranking of the manual's example is set against RMSEs from other datasets.
func TestPlansByAScoreWithVisits(t *testing.T) {
	p := Planner{Catalog: scenarios.Builtin(), VisitCost: 5, MeasurementCost: 1, Cap: 20480, Seed: 2, Grid: scenarios.Grid{
		Estimators: []string{"unknown"}, Scores: []string{"tail:0.9"}, Flaws: []string{"correlated:0.5"}, Repeats: []string{"2", "4", "2x2", "3x1"},
	}}
	r, err := p.Rank(t.Context(), 2000)
	if err != nil || len(r.Entries) != 4 || !r.Settled {
		t.Fatal(r, err)
	}
	var rmses []float64
	for _, e := range r.Entries {
		if want := 2000 / map[string]int{"2": 7, "4": 9, "2x2": 14, "3x1": 18}[e.Repeats()]; e.N() != want {
			t.Errorf("repeats %s gets %d subjects, want %d", e.Repeats(), e.N(), want)
		}
		grid, squares := p.Grid.With(scenarios.Grid{N: []int{e.N()}, Repeats: []string{e.Repeats()}}), 0.0
		for _, row := range simtest.Run(t, p.Catalog, 5000, 1000, grid).All()[0].ScoreSeries[0].Rows() {
			squares += (row.Estimate - 0.1) * (row.Estimate - 0.1)
		}
		rmses = append(rmses, math.Sqrt(squares/5000))
		if math.Abs(e.Value-rmses[len(rmses)-1]) > 5*e.SE {
			t.Errorf("repeats %s has %v, and on other datasets %g", e.Repeats(), e.Measure, rmses[len(rmses)-1])
		}
	}
	if rmses[0] != slices.Min(rmses) {
		t.Errorf("the winner is not the best of %g", rmses)
	}
}

func TestFailingNeverLowersAnRMSE(t *testing.T) {
	if got := rootMeanSquare([]float64{0, -2, 0}, 4).Value; got != math.Sqrt2 || !math.IsInf(rootMeanSquare([]float64{1, 1}, 4).Value, 1) {
		t.Errorf("with the failure as the worst error, the RMSE is %g", got)
	}
}
