package runner

import (
	"context"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
)

// Points on a stored curve. The truth may have features that no estimate has.
const (
	estimatePoints = 201
	truthPoints    = 801
)

// AddCurves gives stored results the quartile curves that they lack, as after a
// run in shards, so far as the catalog's code still gives their rows.
func AddCurves(ctx context.Context, results *store.Results, catalog scenarios.Catalog) error {
	return addCurves(ctx, results, Job{Seed: results.Seed, Catalog: catalog})
}

// addCurves refits the datasets at each series' quartiles and stores their
// curves, so that a report needs no code.
func addCurves(ctx context.Context, results *store.Results, job Job) error {
	var added atomic.Bool
	err := job.eachStored(ctx, results, func(w *worker, fit int, s *store.Series) error {
		if s.CurrentCurves() == nil && s.Def.Same(describe(w.cell, w.seed)) {
			if s.Curves = w.curves(fit, s); s.Curves != nil {
				added.Store(true)
			}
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
	defer w.guard(new(store.Row))
	c := &store.Curves{Key: s.Key, Seed: w.seed, Datasets: datasets}
	values := make([]float64, estimatePoints)
	for q, dataset := range datasets {
		row, e := w.estimate(dataset, fit)
		if q == 0 {
			c.Low, c.High = w.truth.window()
		}
		if !agree(row, s.Row(dataset)) || e.Eval(values, floats.Span(make([]float64, estimatePoints), c.Low, c.High)) != nil {
			return nil
		}
		c.Estimates[q] = single(values)
	}
	if w.truth.spectral != nil {
		c.MISE = w.truth.leastMISE()
	}
	c.Truth = single(w.truth.over(c.Low, c.High))
	return c
}

func (t *truth) over(low, high float64) []float64 {
	values := floats.Span(make([]float64, truthPoints), low, high)
	for i, x := range values {
		values[i] = t.at(x)
	}
	return values
}

// window returns the interval worth drawing: [0, 1] for a regression, and for a
// density where it exceeds 1% of its peak, with a margin.
func (t *truth) window() (low, high float64) {
	if t.model.Response != nil {
		return 0, 1
	}
	values := t.over(t.low, t.high)
	peak, first, last := floats.Max(values), 0, len(values)-1
	for first < last && values[first] < peak/100 {
		first++
	}
	for last > first+1 && values[last] < peak/100 {
		last--
	}
	step := (t.high - t.low) / (truthPoints - 1)
	margin := 0.15 * float64(last-first)
	return t.low + step*(float64(first)-margin), t.low + step*(float64(last)+margin)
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
