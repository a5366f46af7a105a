package runner

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/simstudy/internal/numeric/vec"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/internal/yardstick"
	"example.com/simstudy/scenarios"
)

// standardCell is a cell on which a dataset's cost is defined.
func standardCell(tb testing.TB, estimator string, curves ...string) *scenarios.Cell {
	tb.Helper()
	return &cells(tb, scenarios.Builtin(), scenarios.Grid{Curves: curves, N: []int{250}, Estimators: []string{estimator}})[0]
}

// BenchmarkDataset draws a dataset, chooses the bandwidth, fits and scores.
func BenchmarkDataset(b *testing.B) {
	for _, c := range []struct {
		name string
		cell *scenarios.Cell
	}{
		{"density", standardCell(b, "unknown")}, {"regression", standardCell(b, "unknown", "sine")}, {"adaptive", standardCell(b, "adaptive")},
		{"likelihood-density", standardCell(b, "likelihood")}, {"likelihood-regression", standardCell(b, "likelihood", "sine")},
		{"bump", standardCell(b, "unknown", "bump")}, {"likelihood-bump", standardCell(b, "likelihood", "bump")},
	} {
		for _, path := range vec.Supported() {
			b.Run(c.name+"/"+path.String(), func(b *testing.B) {
				defer vec.Use(path)()
				w, dataset := worker{seed: 1}, 0
				w.use(c.cell)
				yardstick.Benchmark(b, func() {
					dataset++
					if w.row(dataset, 0).Status.Failed() {
						b.Fatalf("dataset %d failed", dataset)
					}
				})
			})
		}
	}
}

// BenchmarkAgainstUnknown gives a dataset's cost in datasets of unknown.
func BenchmarkAgainstUnknown(b *testing.B) {
	for _, c := range [][]string{{"adaptive"}, {"likelihood"}, {"adaptive", "sine"}, {"likelihood", "sine"}, {"likelihood", "bump"}} {
		for _, path := range vec.Supported() {
			b.Run(strings.Join(c, "-")+"/"+path.String(), func(b *testing.B) {
				defer vec.Use(path)()
				b.ReportMetric(costRatio(b, standardCell(b, c[0], c[1:]...), standardCell(b, "unknown", c[1:]...)), "unknowns")
			})
		}
	}
}

// costRatio returns the cost of a dataset of one cell over that of another. The two take turns of a few milliseconds, so that both see the same load.
func costRatio(b *testing.B, cell, against *scenarios.Cell) float64 {
	b.Helper()
	workers := [2]worker{{seed: 1}, {seed: 1}}
	workers[0].use(cell)
	workers[1].use(against)
	var spent [2]time.Duration
	var datasets [2]int
	for b.Loop() {
		for i := range workers {
			start := time.Now()
			for time.Since(start) < 5*time.Millisecond {
				datasets[i]++
				workers[i].row(datasets[i], 0)
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(0, "ns/op")
	return spent[0].Seconds() / float64(datasets[0]) / (spent[1].Seconds() / float64(datasets[1]))
}

func TestAWarmWorkerDoesNotAllocate(t *testing.T) {
	for _, cell := range []*scenarios.Cell{
		standardCell(t, "unknown"), standardCell(t, "known"), standardCell(t, "adaptive"),
		standardCell(t, "unknown", "sine"), standardCell(t, "adaptive", "sine"),
	} {
		w := worker{seed: 1}
		w.use(cell)
		var last store.Row
		// The runtime fills its type-assertion caches once, at random moments. That
		// vanishes in the average, which is rounded down; whatever even one of
		// these datasets allocates comes back in every pass, and does not.
		const passes = 10
		if n := testing.AllocsPerRun(passes, func() {
			for dataset := 1; dataset <= 50; dataset++ {
				last = w.row(dataset, 0)
			}
		}); n != 0 || last.Status != store.OK {
			t.Errorf("%s: %g allocations in 50 datasets; status %s", cell.ID(), n, last.Status)
		}
	}
}

// BenchmarkStoring runs the study full, then does all its storing again alone:
// the manifest twice, as many pieces, reading them back, and the curves. That
// bounds the cost from above, since in a run pieces are written beside the work.
func BenchmarkStoring(b *testing.B) {
	study, _ := scenarios.Builtin().Study("full")
	job := Job{Cells: cells(b, scenarios.Builtin(), study.Grids...), Datasets: 500, Seed: 1}
	for b.Loop() {
		start := time.Now()
		results := run(b, job)
		whole := time.Since(start)
		pieces, _ := os.ReadDir(filepath.Join(results.Dir(), "pieces"))

		start = time.Now()
		again, all := store.Create(b.TempDir(), 1), results.All()
		err := again.SaveManifest()
		for i, s := range all {
			copied := again.Series(*s.Def, s.Estimator, s.Bandwidth)
			for dataset, row := range s.Rows() {
				copied.Add(dataset, row)
			}
			copied.Curves = s.Curves
			if (i+1)*len(pieces)/len(all) > i*len(pieces)/len(all) {
				err = errors.Join(err, again.Cut().Write())
			}
		}
		if err := errors.Join(err, again.Refresh(), again.SaveManifest(), again.SaveCurves()); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(100*time.Since(start).Seconds()/whole.Seconds(), "percent")
	}
}
