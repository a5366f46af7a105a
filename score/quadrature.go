package score

import (
	"example.com/simstudy/internal/numeric/reuse"
)

// quadrature is a rule for integrating over x, with the true values at its
// nodes and room for an estimate's. It is empty until first used.
type quadrature struct {
	nodes, weights, truth, fitted []float64
}

// rule returns the estimand's quadrature, or the faster one that it may have for an integrand that is smooth.
func (t *Truth) rule(smooth bool) *quadrature {
	q, rule := &t.even, t.estimand.Even
	if smooth && t.estimand.Smooth != nil {
		q, rule = &t.smooth, t.estimand.Smooth
	}
	if len(q.nodes) > 0 {
		return q
	}
	q.resize(rule.Nodes)
	rule.Fill(q.nodes, q.weights, t.low, t.high)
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
