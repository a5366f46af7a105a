// Package score judges an estimate against the truth of the model that its data
// were drawn from.
package score

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/sampler"
)

// Numbers of points for integrals over x.
const (
	regressionNodes = 96
	densityNodes    = 3 * 2048
)

// Truth is a model's density or curve, with the workspace for scoring estimates
// against it. It belongs to one goroutine. Set it before use.
type Truth struct {
	model     sampler.Model
	low, high float64
	spectral  sampler.Spectral // nil unless the target is a density that has a CF
	norm      float64          // its ∫f²

	// A quadrature rule and the true values on it, made on first use.
	nodes, weights, values []float64

	fitted, denominator, reference []float64
	transform, other               estimator.Transform
	cf                             []complex128
}

// Set makes t the truth of m.
func (t *Truth) Set(m sampler.Model) {
	t.model, t.spectral, t.nodes = m, nil, t.nodes[:0]
	t.low, t.high = 0, 1
	if m.Response != nil {
		return
	}
	t.low, t.high = m.X.Support()
	if spectral, ok := m.X.(sampler.Spectral); ok {
		t.spectral, t.norm = spectral, spectral.SquaredNorm()
	}
}

// At returns the true density or curve at x.
func (t *Truth) At(x float64) float64 {
	if t.model.Response != nil {
		return t.model.Response.Mean(x)
	}
	return t.model.X.PDF(x)
}

// Window returns the interval worth drawing: [0, 1] for a regression, and for a
// density where it exceeds 1% of its peak, with a margin.
func (t *Truth) Window() (low, high float64) {
	if t.model.Response != nil {
		return 0, 1
	}
	const points = 801
	values := floats.Span(make([]float64, points), t.low, t.high)
	for i, x := range values {
		values[i] = t.At(x)
	}
	peak, first, last := floats.Max(values), 0, len(values)-1
	for first < last && values[first] < peak/100 {
		first++
	}
	for last > first+1 && values[last] < peak/100 {
		last--
	}
	step := (t.high - t.low) / (points - 1)
	margin := 0.15 * float64(last-first)
	return t.low + step*(float64(first)-margin), t.low + step*(float64(last)+margin)
}

// evaluate sets fitted to the estimate at the nodes.
func (t *Truth) evaluate(e estimator.Estimate) (pole bool, err error) {
	if len(t.nodes) == 0 {
		t.makeRule()
	}
	if ratio, ok := e.(estimator.Ratio); ok && t.model.Response != nil {
		err = ratio.EvalRatio(t.fitted, t.denominator, t.nodes)
		return floats.Min(t.denominator) <= 0, err
	}
	return false, e.Eval(t.fitted, t.nodes)
}

// makeRule uses Gauss–Legendre for a regression. For a density it uses the
// midpoint rule on the support and as much again on each side, with the ends of
// the support, where a density may jump, between nodes.
func (t *Truth) makeRule() {
	count := densityNodes
	if t.model.Response != nil {
		count = regressionNodes
	}
	for _, s := range []*[]float64{&t.nodes, &t.weights, &t.values, &t.fitted, &t.denominator} {
		*s = reuse.Resize(*s, count)
	}
	if t.model.Response != nil {
		quad.Legendre{}.FixedLocations(t.nodes, t.weights, 0, 1)
	} else {
		width := t.high - t.low
		step := 3 * width / float64(count)
		for i := range t.nodes {
			t.nodes[i], t.weights[i] = t.low-width+(float64(i)+0.5)*step, step
		}
	}
	for i, x := range t.nodes {
		t.values[i] = t.At(x)
	}
}
