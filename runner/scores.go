package runner

import (
	"fmt"
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/score"
)

// rows is row, and also appends to scores a row for each of the fit's scorers.
func (w *worker) rows(dataset, fit int, scores []store.ScoreRow) (store.Row, []store.ScoreRow) {
	row, e := w.estimate(dataset, fit)
	for _, scorer := range w.cell.Fits[fit].Scorers {
		if w.panicked && !row.Status.Failed() { // the score before may have left the estimate in pieces
			_, e = w.estimate(dataset, fit)
		}
		scores = append(scores, w.score(scorer.Score, e, row.Status))
	}
	return row, scores
}

// score judges an estimate, whose own status the row keeps unless the score fails.
func (w *worker) score(s score.Score, e estimator.Estimate, fitted store.Status) (row store.ScoreRow) {
	row = store.ScoreRow{Estimate: math.NaN(), Low: math.NaN(), High: math.NaN(), Status: fitted}
	if fitted.Failed() {
		return row
	}
	defer w.guard(&row.Status)
	w.sample.Seed(^w.fitSeed) // so that no score depends on which others are asked for
	switch v, err := s.Measure(&w.truth, &w.sample, e); {
	case err != nil:
		row.Status = status("error", err.Error())
	case math.IsNaN(v.Estimate - v.Estimate):
		row.Status = status("nonfinite", fmt.Sprintf("the score is %g", v.Estimate))
	case v.Low > v.High || math.IsNaN(v.Low) != math.IsNaN(v.High):
		row.Status = status("error", fmt.Sprintf("%g to %g is not an interval", v.Low, v.High))
	default:
		row.Estimate, row.Low, row.High = v.Estimate, v.Low, v.High
	}
	return row
}
