package runner

import (
	"context"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// Points on a stored curve. The truth may have features that no estimate has.
const (
	estimatePoints = 201
	truthPoints    = 801
)

// AddCurves gives stored results the quartile and pointwise curves that they lack, as after a
// run in shards, so far as the catalog's code still gives their rows.
func AddCurves(ctx context.Context, results *Results, catalog scenarios.Catalog) error {
	return addCurves(ctx, results, Job{Seed: results.Seed, Catalog: catalog})
}

// addCurves refits the datasets at each series' quartiles and stores their
// curves, so that a report needs no code.
func addCurves(ctx context.Context, results *store.Results, job Job) error {
	var added atomic.Bool
	err := job.eachStored(ctx, results, func(w *worker, fit int, s *store.Series) error {
		if s.Def.Drawn { // its report draws no curves
			return nil
		}
		pointwise := store.PointwiseDatasets(s)
		if s.CurrentCurves() != nil && (pointwise == 0 || s.CurrentPointwise() != nil) && !lacksBand(s) || !s.Def.Same(describe(w.cell, w.seed)) {
			return nil
		}
		kept := s.CurrentPointwise()
		s.Curves = w.curves(fit, s)
		if s.Curves != nil {
			s.Curves.Pointwise = kept
			if kept == nil && pointwise > 0 {
				s.Curves.Pointwise = w.pointwise(ctx, fit, s, pointwise)
			}
			added.Store(true)
		}
		return nil
	})
	if err != nil || !added.Load() {
		return err
	}
	return results.SaveCurves()
}

// curves returns nil if there are no quartiles or their fits cannot be redone.
func (w *worker) curves(fit int, s *store.Series) *store.Curves {
	datasets, ok := s.Quartiles()
	if !ok {
		return nil
	}
	defer w.guard(new(store.Status))
	c := &store.Curves{Key: s.Key, Seed: w.seed, Datasets: datasets}
	x, values := make([]float64, estimatePoints), make([]float64, estimatePoints)
	for q, dataset := range datasets {
		row, e := w.estimate(dataset, fit)
		if q == 0 {
			c.Low, c.High = w.truth.Window()
		}
		if !agree(s.Row(dataset), row, strayTolerance) || e.Eval(values, floats.Span(x, c.Low, c.High)) != nil {
			return nil
		}
		c.Estimates[q] = single(values)
		if q == 1 && s.FindScore(store.BandScore) != nil {
			c.Band = band(e, x)
		}
	}
	_, truth := w.truth.Over(c.Low, c.High, truthPoints)
	c.Truth, c.MISE = single(truth), w.truth.LeastMISE()
	return c
}

// lacksBand reports a series whose middle estimate was scored on a band that its curves do not have.
func lacksBand(s *store.Series) bool {
	c, middle := s.FindScore(store.BandScore), s.Curves.Datasets[1]
	return c != nil && s.Curves.Band == nil && c.Has(middle) && !c.Row(middle).Status.Failed()
}

// band is nil if the estimate has none.
func band(e estimator.Estimate, x []float64) *[2][]float32 {
	low, high := make([]float64, len(x)), make([]float64, len(x))
	if banded, ok := e.(estimator.Banded); !ok || banded.Band(low, high, x, score.Level) != nil {
		return nil
	}
	return &[2][]float32{single(low), single(high)}
}

// single rounds values for storing. JSON has no NaN or infinity, so those go far
// off any axis, where a drawing clips them.
func single(values []float64) []float32 {
	const far = 1e30
	out := make([]float32, len(values))
	for i, v := range values {
		if math.IsNaN(v) {
			v = far
		}
		out[i] = float32(min(max(v, -far), far))
	}
	return out
}
