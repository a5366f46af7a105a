// Package simtest runs simulations for the tests of other packages.
package simtest

import (
	"os"
	"testing"

	"example.com/simstudy/internal/store"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

// Measuring reports that tests named Measured are to run at the full size that
// the docs quote, as under "make measure". Otherwise they run at a small one.
func Measuring() bool { return os.Getenv("SIMSTUDY_MEASURE") != "" }

// Study returns the grids of a built-in study, with some axes replaced.
func Study(tb testing.TB, name string, with scenarios.Grid) []scenarios.Grid {
	tb.Helper()
	study, err := scenarios.Builtin().Study(name)
	if err != nil {
		tb.Fatal(err)
	}
	for i, g := range study.Grids {
		study.Grids[i] = g.With(with)
	}
	return study.Grids
}

// Run simulates the grids in memory.
func Run(tb testing.TB, catalog scenarios.Catalog, datasets int, seed uint64, grids ...scenarios.Grid) *store.Results {
	tb.Helper()
	results := store.New(seed)
	cells, err := catalog.Cells(grids...)
	if err == nil {
		err = runner.Extend(tb.Context(), results, runner.Job{Cells: cells, Datasets: datasets, Seed: seed})
	}
	if err != nil {
		tb.Fatal(err)
	}
	return results
}
