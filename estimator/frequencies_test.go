package estimator_test

import (
	"math"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/scenarios"
)

// medians returns the median ISE of unknown in each cell of the paper.
func medians(t *testing.T) map[string]float64 {
	t.Helper()
	results := simulate(t, scenarios.Builtin(), 2000, 11, studyOf("paper", scenarios.Grid{Estimators: []string{"unknown"}})...)
	byCell := map[string]float64{}
	for _, s := range results.All() {
		byCell[s.Cell] = stats.Sort(s.Scores()).Median()
	}
	return byCell
}

func TestDoublingTheGridMovesNoMedian(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates 68,000 datasets")
	}
	coarse := medians(t)
	defer estimator.RefineGrid(1)()
	worst := 0.0
	for cell, fine := range medians(t) {
		change := math.Abs(coarse[cell]/fine - 1)
		worst = max(worst, change)
		if !(change < 0.01) {
			t.Errorf("%s: the median moves by %.2f%%", cell, 100*change)
		}
	}
	t.Logf("the largest change is %.2f%%", 100*worst)
}
