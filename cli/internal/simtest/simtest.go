// Package simtest runs simulations for the tests of other packages.
package simtest

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/runner"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// Measuring reports whether tests named Measured are to run at the full size that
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
	if err != nil {
		tb.Fatal(err)
	}
	if err := runner.Extend(tb.Context(), results, runner.Job{Cells: cells, Datasets: datasets, Seed: seed}); err != nil {
		tb.Fatal(err)
	}
	return results
}

// Drawer returns the first cell of a grid, and a function that draws its datasets.
func Drawer(tb testing.TB, g scenarios.Grid, seed uint64) (scenarios.Cell, func(dataset int) *sampler.Dataset) {
	tb.Helper()
	cells, err := scenarios.Builtin().Cells(g)
	if err != nil {
		tb.Fatal(err)
	}
	return cells[0], func(dataset int) *sampler.Dataset {
		d := new(sampler.Dataset)
		cells[0].Model.Draw(d, new(sampler.Stream).Start(seed, cells[0].ID(), dataset))
		return d
	}
}

// Input writes the data as a wide file, and reads that back as fit would.
// It fills in the layout's columns of measurements and responses.
func Input(tb testing.TB, d estimator.Data, l readings.Layout) *readings.Input {
	tb.Helper()
	var file bytes.Buffer
	columns := readings.Wide{}.With(d)
	out := texttable.NewCSV(&file, columns.Header()...)
	for j := range d.W {
		columns.Add(out, &d, j).End()
	}
	l.W = append(l.W, columns.Header()[:columns.Repeats]...)
	if d.Y != nil {
		l.Y = []string{"y"}
	}
	l.Delimiter = ","
	in, err := readings.Read(&file, l)
	if err != nil {
		tb.Fatal(err)
	}
	in.Weights = d.Weights
	return in
}

// Size returns the size of a test: full if [Measuring], and otherwise small.
func Size(small, full int) int {
	if Measuring() {
		return full
	}
	return small
}

// Require skips a test, with the message otherwise, if something that it needs is not present.
// In CI, which must run every test, it fails the test instead.
func Require(tb testing.TB, present bool, otherwise string) {
	tb.Helper()
	if present {
		return
	}
	if os.Getenv("SIMSTUDY_CI") != "" {
		tb.Fatal(otherwise)
	}
	tb.Skip(otherwise)
}

// RealData returns the path of a file of real measurements, which are not shipped.
// Without their folder it skips the test, even in CI. A folder that lacks the file fails CI.
func RealData(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv("SIMSTUDY_DATA")
	advice := "real measurements are not shipped: set SIMSTUDY_DATA to a folder that holds " + name + "; docs/packages.md says where it is from"
	if folder == "" {
		tb.Skip(advice)
	}
	path := filepath.Join(folder, name)
	_, err := os.Stat(path)
	Require(tb, err == nil, advice)
	return path
}
