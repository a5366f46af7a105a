package estimator_test

import (
	"os"
	"testing"

	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

// measuring reports "make measure", which runs tests at the size that the docs quote.
var measuring = os.Getenv("SIMSTUDY_MEASURE") != ""

// studyOf returns the grids of a built-in study, with some axes replaced.
func studyOf(name string, with scenarios.Grid) []scenarios.Grid {
	study, _ := scenarios.Builtin().Study(name) // a wrong name has no grids, which simulate refuses
	for i, g := range study.Grids {
		study.Grids[i] = g.With(with)
	}
	return study.Grids
}

func simulate(t *testing.T, catalog scenarios.Catalog, datasets int, seed uint64, grids ...scenarios.Grid) *runner.Results {
	t.Helper()
	cells, err := catalog.Cells(grids...)
	if err != nil {
		t.Fatal(err)
	}
	results := runner.NewResults(seed)
	if err := runner.Extend(t.Context(), results, runner.Job{Cells: cells, Datasets: datasets, Seed: seed}); err != nil {
		t.Fatal(err)
	}
	return results
}
