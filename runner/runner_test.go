package runner

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
)

func cells(tb testing.TB, c scenarios.Catalog, grids ...scenarios.Grid) []scenarios.Cell {
	tb.Helper()
	list, err := c.Cells(grids...)
	if err != nil {
		tb.Fatal(err)
	}
	return list
}

func run(tb testing.TB, job Job) *store.Results {
	tb.Helper()
	results, err := Run(tb.Context(), tb.TempDir(), job)
	if err != nil {
		tb.Fatal(err)
	}
	return results
}

// fitFunc makes an estimator of a function.
type fitFunc func(*estimator.Sample, estimator.Bandwidth) (estimator.Estimate, error)

func (f fitFunc) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	return f(s, b)
}

func withEstimator(name string, f fitFunc) scenarios.Catalog {
	return scenarios.Builtin().With(scenarios.Catalog{Estimators: []scenarios.Estimator{{Name: name, New: scenarios.Always(f)}}})
}

type constant float64

func (constant) Bandwidth() float64 { return 1 }
func (c constant) Eval(dst, _ []float64) error {
	for i := range dst {
		dst[i] = float64(c)
	}
	return nil
}

func TestRowsDoNotDependOnWorkersOrCompany(t *testing.T) {
	grid := scenarios.Grid{Curves: []string{"", "bump"}, N: []int{40, 70}, Repeats: []string{"1:0.5+3:0.5"}, Estimators: []string{"unknown"}}
	alone := run(t, Job{Cells: cells(t, scenarios.Builtin(), grid), Datasets: 60, Seed: 5, Workers: 1})

	vandal := withEstimator("vandal", func(s *estimator.Sample, _ estimator.Bandwidth) (estimator.Estimate, error) {
		s.Data().W[0][0] = 99
		return constant(0), nil
	})
	grid.N, grid.Estimators = []int{70, 55, 40}, []string{"vandal", "known", "unknown"}
	for _, workers := range []int{2, 7} {
		mixed := run(t, Job{Cells: cells(t, vandal, grid), Datasets: 60, Seed: 5, Workers: workers})
		for _, s := range alone.All() {
			if !slices.Equal(s.Scores(), mixed.Find(s.Key).Scores()) {
				t.Errorf("%s differs with %d workers", s.Cell, workers)
			}
		}
	}
}

func TestTroubleIsRecordedAndReplayed(t *testing.T) {
	catalog := withEstimator("fragile", func(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
		switch int(1000*math.Abs(s.Data().W[0][0])) % 4 {
		case 0:
			return nil, errors.New("no\nluck")
		case 1:
			panic("boom")
		case 2:
			return constant(math.NaN()), nil
		}
		return estimator.Naive{}.Fit(s, b)
	})
	list := cells(t, catalog, scenarios.Grid{Estimators: []string{"fragile", "known"}})
	all := run(t, Job{Cells: list, Datasets: 40, Seed: 1}).All()
	if all[0].Missing() > 0 || len(all[1].Scores()) != 40 {
		t.Fatal("a failure cost other fits their rows")
	}
	var seen []string
	for dataset, row := range all[0].Rows() {
		seen = append(seen, string(row.Status))
		if row.Status.Failed() != math.IsNaN(row.ISE) {
			t.Errorf("dataset %d has status %q and ISE %g", dataset, row.Status, row.ISE)
		}
		replay := Replay(list[0], 1, dataset)[0]
		if !strings.Contains(replay, string(row.Status)) || strings.Contains(replay, "runner_test.go") != (row.Status == "panic: boom") {
			t.Errorf("dataset %d has status %q and replays as %s", dataset, row.Status, replay)
		}
	}
	slices.Sort(seen)
	if want := []string{"error: no luck", "nonfinite: the ISE is NaN at bandwidth 1", "ok", "panic: boom"}; !slices.Equal(slices.Compact(seen), want) {
		t.Errorf("the statuses are %q", seen)
	}
}

func TestOracleBeatsEveryOtherBandwidth(t *testing.T) {
	for curve, rules := range map[string][]string{"": {"oracle", "plugin", "cv", "0.04", "0.08"}, "sine": {"oracle", "plugin", "cv", "cv-binned", "0.05"}} {
		cell := cells(t, scenarios.Builtin(), scenarios.Grid{Targets: []string{"bell"}, Curves: []string{curve}, Estimators: []string{"unknown"}, Bandwidths: rules})[0]
		w := worker{seed: 3}
		w.use(&cell)
		for dataset := 1; dataset <= 30; dataset++ {
			best := w.row(dataset, 0)
			for fit := 1; fit < len(rules); fit++ {
				if other := w.row(dataset, fit); !(best.ISE <= other.ISE*1.001) {
					t.Errorf("%s, dataset %d: oracle gives %+v and %s gives %+v", cell.ID(), dataset, best, rules[fit], other)
				}
			}
		}
	}
}

func TestShardsSplitEveryCellEvenlyAndPrepareKnowsWhichAreLeft(t *testing.T) {
	dir := t.TempDir()
	job := Job{Cells: cells(t, scenarios.Builtin(), scenarios.Grid{N: []int{20, 30, 400}, Estimators: []string{"known"}}), Datasets: 7, Seed: 1}
	left := []int{1, 2, 3, 4, 5}
	for _, index := range []int{4, 1, 5, 3, 2} {
		part := job
		part.Shard = Shard{index, 5}
		alone := run(t, part)
		if done, _ := alone.Progress(); done < 4 || done > 5 || slices.ContainsFunc(alone.All(), func(s *store.Series) bool { return s.Missing() < 5 || s.Missing() > 6 }) {
			t.Errorf("shard %d has an uneven part: %d of 21 fits", index, done)
		}
		if _, err := Run(t.Context(), dir, part); err != nil {
			t.Fatal(err)
		}
		left = slices.DeleteFunc(left, func(i int) bool { return i == index })
		if got, err := Prepare(t.Context(), dir, job, 5); err != nil || !slices.Equal(got, left) {
			t.Errorf("after shard %d, %v are left (%v), want %v", index, got, err, left)
		}
	}
}
