package runner

import (
	"context"

	"example.com/simstudy/internal/store"
	"example.com/simstudy/score"
)

// pointwise refits the series' first datasets. It returns nil if their fits
// cannot be redone, or fewer than two of them gave a curve.
func (w *worker) pointwise(ctx context.Context, fit int, s *store.Series, through int) *store.Pointwise {
	defer w.guard(new(store.Status))
	p := score.NewPointwise(&w.truth)
	for dataset := 1; dataset <= through; dataset++ {
		if s.Row(dataset).Status.Failed() {
			continue
		}
		row, e := w.estimate(dataset, fit)
		if ctx.Err() != nil || !agree(s.Row(dataset), row, strayTolerance) {
			return nil
		}
		_ = p.Add(e) // such a fit is left out, and Fits says how many were not
	}
	if p.Fits() < 2 {
		return nil
	}
	truth, bias, variance := p.Curves()
	return &store.Pointwise{Through: through, Fits: p.Fits(), Truth: truth, Bias: bias, Variance: variance}
}
