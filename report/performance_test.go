package report

import (
	"cmp"
	"encoding/csv"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/screen"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

// Each measure's mean Monte Carlo error is set against its spread over the seeds,
// which is itself known to 5%.
func TestMeasuredMonteCarloErrorsMatchTheSpreadOverSeeds(t *testing.T) {
	if testing.Short() {
		t.Skip("makes 200 runs")
	}
	const seeds = 200
	datasets := 50
	if os.Getenv("SIMSTUDY_MEASURE") != "" {
		datasets = 200
	}
	grid := scenarios.Grid{Targets: []string{"normal"}, N: []int{50}, Estimators: []string{"unknown"}, Scores: []string{"tail:0.9", "quantile:0.5", "ise"}}
	banded := grid.With(scenarios.Grid{Estimators: []string{"unknown:bands=20"}, Scores: []string{"point:0"}})
	cells, err := scenarios.Builtin().Cells(grid, banded)
	if err != nil {
		t.Fatal(err)
	}
	measured := map[string][]stats.Measure{}
	for seed := range uint64(seeds) {
		results := runner.NewResults(seed)
		if err := runner.Extend(t.Context(), results, runner.Job{Cells: cells, Datasets: datasets, Seed: seed}); err != nil {
			t.Fatal(err)
		}
		for _, p := range newRun(results).scored {
			for name, m := range map[string]stats.Measure{
				"bias": p.Bias, "empirical SE": p.EmpiricalSE, "empirical SE, robust": {Value: p.EmpiricalSE.Value, SE: p.RobustSE}, "RMSE": p.RMSE, "coverage": p.coverage,
			} {
				if !math.IsNaN(m.Value) {
					key := p.score.Name + ", " + name
					measured[key] = append(measured[key], m)
				}
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(measured)) {
		var values []float64
		squares := 0.0
		for _, m := range measured[key] {
			values, squares = append(values, m.Value), squares+m.SE*m.SE
		}
		ratio := math.Sqrt(squares/seeds) / stat.StdDev(values, nil)
		t.Logf("%s: the stated error is %.2f of the spread", key, ratio)
		// The formula for normal estimates understates the error for heavy tails, which is why there are two.
		heavy := key == "ise, empirical SE" || key == "point:0, empirical SE"
		if !(ratio < 1.18 && (ratio > 0.82 || heavy)) {
			t.Fail()
		}
	}
	if len(measured) != 17 {
		t.Errorf("there are %d measures", len(measured))
	}
}

func TestPerformanceByHand(t *testing.T) {
	results, nan := store.New(1), math.NaN()
	s := results.Series(store.Cell{ID: "c", Target: "t", Error: "e", Flaw: "drift:1"}, "mine", "none")
	c := store.KeepScore(s, "q", 1)
	for i, row := range []store.ScoreRow{{Estimate: 0, Low: -1, High: 0.5}, {Estimate: 2, Low: 1, High: 3}, {Estimate: 4, Low: 0, High: 8}, {Estimate: nan, Low: nan, High: nan, Status: "error: no"}} {
		row.Status = cmp.Or(row.Status, store.OK)
		s.Add(i+1, store.Row{H: nan, ISE: 1, Status: store.OK})
		store.AddScore(c, i+1, row)
	}
	var out strings.Builder
	r := newRun(results)
	if err := r.writePerformance(&out); err != nil {
		t.Fatal(err)
	}
	rows, _ := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	rmse := math.Sqrt(11.0 / 3) // the squared errors are 1, 1 and 9
	for column, want := range map[string]float64{
		"datasets": 4, "failed": 1, "mean": 2, "bias": 1, "bias_se": 2 / math.Sqrt(3), "empirical_se": 2, "empirical_se_se": 1,
		"rmse": rmse, "rmse_se": 8.0 / 3 / (2 * rmse), "coverage": 2.0 / 3, "coverage_se": math.Sqrt(2.0 / 27),
	} {
		if got, _ := strconv.ParseFloat(rows[1][slices.Index(rows[0], column)], 64); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s is %g, want %g", column, got, want)
		}
	}
	failed, _ := r.troubleLines(screen.Screen{})
	if text := strings.Join(failed, "\n"); !strings.Contains(text, "1 score failed where the fit did not") || !strings.Contains(text, "--dataset 4 --estimator mine --flaw drift:1 --score q") {
		t.Errorf("the failure is told as: %s", text)
	}
}
