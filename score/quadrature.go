package score

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/internal/numeric/reuse"
)

// Numbers of points for integrals over x.
const (
	legendreNodes  = 96
	trapezoidNodes = 512
	densityNodes   = 3 * 2048
)

// quadrature is a rule for integrating over x, with the true values at its
// nodes and room for an estimate's. It is empty until first used.
type quadrature struct {
	nodes, weights, truth, fitted []float64
}

// rule returns the quadrature for t's model. For a density that is the midpoint
// rule on the support and as much again on each side, with the ends of the
// support, where a density may jump, between nodes. For a regression it is
// Gauss–Legendre if the integrand is smooth, and otherwise the trapezoid rule.
func (t *Truth) rule(smooth bool) *quadrature {
	q := &t.even
	if smooth && t.Regression() {
		q = &t.legendre
	}
	if len(q.nodes) > 0 {
		return q
	}
	switch {
	case !t.Regression():
		q.resize(densityNodes)
		width := t.high - t.low
		step := 3 * width / densityNodes
		for i := range q.nodes {
			q.nodes[i], q.weights[i] = t.low-width+(float64(i)+0.5)*step, step
		}
	case smooth:
		q.resize(legendreNodes)
		quad.Legendre{}.FixedLocations(q.nodes, q.weights, 0, 1)
	default:
		q.resize(trapezoidNodes)
		floats.Span(q.nodes, 0, 1)
		for i := range q.weights {
			q.weights[i] = (q.nodes[min(i+1, trapezoidNodes-1)] - q.nodes[max(i-1, 0)]) / 2
		}
	}
	nodes := q.nodes
	q.nodes = nodes[:0] // so that a panic in the model's code leaves the rule unmade
	for i, x := range nodes {
		q.truth[i] = t.At(x)
	}
	q.nodes = nodes
	return q
}

func (q *quadrature) resize(count int) {
	for _, s := range []*[]float64{&q.nodes, &q.weights, &q.truth, &q.fitted} {
		*s = reuse.Resize(*s, count)
	}
}

// squaredDistance integrates the squared difference of fitted from values.
func (q *quadrature) squaredDistance(values []float64) (sum float64) {
	for i, v := range q.fitted {
		sum += q.weights[i] * (v - values[i]) * (v - values[i])
	}
	return sum
}
