package score

import (
	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/numeric/reuse"
)

// quadrature is a rule for integrating over x, with the true values at its
// nodes and room for an estimate's. It has no nodes until it is first used.
type quadrature struct {
	estimand.Quadrature
	truth, fitted []float64
}

// rule returns the estimand's quadrature, or the faster one that it may have for an integrand that is smooth.
func (t *Truth) rule(smooth bool) *quadrature {
	q, makeRule := &t.fine, t.estimand.Fine
	if smooth && t.estimand.Smooth != nil {
		q, makeRule = &t.smooth, t.estimand.Smooth
	}
	if q.Nodes != nil {
		return q
	}
	rule := makeRule(t.laws)
	q.truth, q.fitted = reuse.Resize(q.truth, len(rule.Nodes)), reuse.Resize(q.fitted, len(rule.Nodes))
	for i, x := range rule.Nodes {
		q.truth[i] = t.At(x)
	}
	q.Quadrature = rule // last, so that a panic in the model's code leaves the rule unmade
	return q
}

// squaredDistance integrates the squared difference of fitted from values.
func (q *quadrature) squaredDistance(values []float64) (sum float64) {
	for i, v := range q.fitted {
		sum += q.Weights[i] * (v - values[i]) * (v - values[i])
	}
	return sum
}
