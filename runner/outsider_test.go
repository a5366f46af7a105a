package runner_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// jitter is an outsider's estimator, with random numbers and intervals, and no bandwidth.
type jitter struct {
	estimator.NoBandwidth
	level float64
}

func (jitter) Fit(s *estimator.Sample, _ estimator.Bandwidth) (estimator.Estimate, error) {
	return jitter{level: s.Rand().Float64()}, nil
}

func (j jitter) Eval(dst, _ []float64) error {
	copy(dst, slices.Repeat([]float64{j.level}, len(dst)))
	return nil
}

func (j jitter) Band(low, high, x []float64, _ float64) error {
	return errors.Join(jitter{level: j.level - 0.25}.Eval(low, x), jitter{level: j.level + 0.25}.Eval(high, x))
}

// touchy is a score that fails in three ways, and otherwise draws a number.
type touchy struct{}

func (touchy) Target(*score.Truth) (float64, error) { return 0, nil }

func (touchy) Measure(_ *score.Truth, s *estimator.Sample, _ estimator.Estimate) (estimator.Interval, error) {
	switch s.Rand().IntN(4) {
	case 0:
		panic("boom")
	case 1:
		return estimator.Interval{}, errors.New("no")
	case 2:
		return score.Value(math.Inf(1)), nil
	}
	return score.Value(s.Rand().Float64()), nil
}

func outsider(t *testing.T, workers int, g scenarios.Grid) *runner.Results {
	t.Helper()
	catalog := scenarios.Builtin().With(scenarios.Catalog{
		Estimators: []scenarios.Estimator{{Name: "jitter", New: scenarios.Always(jitter{}), NoBandwidth: true, Bands: true}},
		Scores:     []scenarios.Score{{Name: "touchy", New: func(float64) score.Score { return touchy{} }}},
	})
	cells, err := catalog.Cells(scenarios.Grid{Curves: []string{"sine"}, N: []int{30}}.With(g))
	dir := t.TempDir()
	if err == nil {
		_, err = runner.Run(t.Context(), dir, runner.Job{Cells: cells, Datasets: 60, Seed: 1, Workers: workers})
	}
	results, errOpen := runner.Open(dir)
	if err := errors.Join(err, errOpen); err != nil {
		t.Fatal(err)
	}
	return results
}

func TestAnOutsidersEstimatorAndScore(t *testing.T) {
	key := runner.Key{Cell: "uniform_sine_laplace_nsr0.1_n30_r2", Estimator: "jitter", Bandwidth: "none"}
	alone := outsider(t, 1, scenarios.Grid{Estimators: []string{"jitter"}, Scores: []string{"point:0.5"}}).Find(key)
	mixed := outsider(t, 3, scenarios.Grid{
		Estimators: []string{"unknown", "jitter"}, Bandwidths: []string{"simex", "oracle"}, Scores: []string{"touchy", "point:0.5", "coverage"},
	})
	if len(mixed.All()) != 3 {
		t.Errorf("an estimator with no bandwidth should be fitted once; there are %d series", len(mixed.All()))
	}
	var levels []float64
	var statuses []runner.Status
	for dataset, row := range alone.FindScore("point:0.5").Rows() {
		fitted := mixed.Find(key)
		if other := fitted.FindScore("point:0.5").Row(dataset); other != row || row.High != row.Estimate+0.25 || row.Status != "ok" {
			t.Errorf("dataset %d gives %+v alone, and %+v in company", dataset, row, other)
		}
		if own := fitted.Row(dataset); !math.IsNaN(own.H) || own.Status != "ok" {
			t.Errorf("dataset %d has the row %+v", dataset, own)
		}
		levels, statuses = append(levels, row.Estimate), append(statuses, fitted.FindScore("touchy").Row(dataset).Status)
	}
	slices.Sort(levels)
	if len(slices.Compact(levels)) != 60 {
		t.Error("datasets share their random numbers")
	}
	slices.Sort(statuses)
	if !slices.Equal(slices.Compact(statuses), []runner.Status{"error: no", "nonfinite: the score is +Inf", "ok", "panic: boom"}) {
		t.Errorf("the score's statuses are %q", statuses)
	}
}

// doubtful flags itself.
type doubtful struct{ jitter }

func (doubtful) Flag() string { return "it did not\nconverge" }

func (doubtful) Fit(*estimator.Sample, estimator.Bandwidth) (estimator.Estimate, error) {
	return doubtful{jitter{level: 0.1}}, nil
}

func TestAnEstimateThatFlagsItselfIsFlaggedAndCounted(t *testing.T) {
	catalog := scenarios.Builtin().With(scenarios.Catalog{Estimators: []scenarios.Estimator{{Name: "doubtful", New: scenarios.Always(doubtful{}), NoBandwidth: true}}})
	cells, err := catalog.Cells(scenarios.Grid{Estimators: []string{"doubtful", "doubtful:clip=yes+bands=20"}})
	results := runner.NewResults(1)
	if err := errors.Join(err, runner.Extend(t.Context(), results, runner.Job{Cells: cells, Datasets: 1, Seed: 1})); err != nil || len(results.All()) != 2 {
		t.Fatal(err)
	}
	for _, s := range results.All() {
		if row := s.Row(1); row.Status != "flagged: it did not converge" || !(row.ISE > 0) {
			t.Errorf("%s gives %+v", s.Estimator, row)
		}
	}
}
