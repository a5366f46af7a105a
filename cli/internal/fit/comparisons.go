package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/external"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/livuong"
	"example.com/simstudy/internal/numeric/stats"
)

// addComparisons adds what the figures show beside the estimate. The fit stands
// without them, so a failure only leaves one out.
func (r *Result) addComparisons(s *estimator.Sample) {
	values, inner := make([]float64, len(r.X)), core(r.New())
	if naive, _, err := r.fitOverHeaps(estimator.Naive{Kernel: kernelOf(inner)}, s); err == nil && naive.Eval(values, r.X) == nil {
		r.Naive = values
	}
	r.pairs = pairsOf(s.Repeats())
	limit := 4 / r.RepeatSD
	if r.H > 0 {
		limit = min(max(1.25/r.H, limit), 5/r.H)
	}
	if limit > 0 && !math.IsInf(limit, 0) {
		tuned, _ := inner.(estimator.Unknown)
		if r.errorCurve, _ = tuned.ErrorCurve(s, limit); tuned.Ridge > 0 || r.Found != nil { // which do without the tail
			r.errorCurve.Tail, r.errorCurve.Cutoff = nil, math.Inf(1)
		}
	}
}

// core returns the estimator that any options have wrapped.
func core(e estimator.Estimator) estimator.Estimator {
	switch wrapper := e.(type) {
	case estimator.Clipped:
		return core(wrapper.Estimator)
	case estimator.Resampled:
		return core(wrapper.Estimator)
	}
	return e
}

// programOf returns nil unless the estimator is another program.
func programOf(e estimator.Estimator) *external.Program {
	program, _ := core(e).(*external.Program)
	return program
}

// kernelOf returns nil for the paper's kernel, and for an estimator that it does not know.
func kernelOf(e estimator.Estimator) estimator.Kernel {
	if outsider, ok := e.(livuong.Estimator); ok {
		return outsider.Kernel
	}
	return estimator.KernelOf(e)
}

// pairs holds the means, and the differences of the first two repeats, of some of the subjects that have two.
type pairs struct {
	means, differences []float64
	// count is that of all such subjects.
	count int
}

func pairsOf(repeats [][]float64) (p pairs) {
	repeats = slices.DeleteFunc(slices.Clone(repeats), func(w []float64) bool { return len(w) < 2 })
	for _, w := range stats.Thin(repeats, drawnPoints) {
		p.means, p.differences = append(p.means, stat.Mean(w, nil)), append(p.differences, w[1]-w[0])
	}
	p.count = len(repeats)
	return p
}
