package score

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/sampler"
)

// Truth is a model's density or curve, with the workspace for scoring estimates
// against it. It belongs to one goroutine. Set it before use.
type Truth struct {
	model    sampler.Model
	estimand *estimand.Estimand
	laws     estimand.Model
	// low and high are the ends of the estimand's range.
	low, high float64
	spectral  sampler.Spectral // nil unless the target is a density that has a CF
	norm      float64          // its ∫f²

	smooth, fine quadrature
	quantiles    []struct{ p, x float64 }

	denominator, reference []float64
	transform, other       estimator.Transform
	cf                     []complex128
	distribution           estimator.Distribution
}

// Set makes t the truth of m.
func (t *Truth) Set(m sampler.Model) {
	t.model, t.spectral, t.quantiles = m, nil, t.quantiles[:0]
	t.smooth.Nodes, t.fine.Nodes = nil, nil
	t.estimand = estimand.All[m.Estimand()]
	t.laws = estimand.Model{X: m.X, Response: m.Response, Scored: m.Range}
	t.low, t.high = t.estimand.Range(t.laws)
	if spectral, ok := m.X.(sampler.Spectral); ok && t.overWholeLine() {
		t.spectral, t.norm = spectral, spectral.SquaredNorm()
	}
}

// overWholeLine reports a density that is scored everywhere, and not just on an interval.
func (t *Truth) overWholeLine() bool { return t.estimand.Distribution && !t.laws.HasInterval() }

// Model returns what t was Set to.
func (t *Truth) Model() sampler.Model { return t.model }

// Regression reports whether the truth is a curve, and not a density.
func (t *Truth) Regression() bool { return t.model.Estimand() == estimator.Curve }

// Range returns the interval on which the truth matters. That is the model's
// Range, or else [0, 1] for a regression, and the support of a density.
func (t *Truth) Range() (low, high float64) { return t.low, t.high }

// Quantile returns the p quantile of X.
func (t *Truth) Quantile(p float64) float64 {
	for _, q := range t.quantiles {
		if q.p == p {
			return q.x
		}
	}
	x := sampler.Quantile(t.model.X, p)
	t.quantiles = append(t.quantiles, struct{ p, x float64 }{p, x})
	return x
}

// At returns the true density or curve at x.
func (t *Truth) At(x float64) float64 { return t.estimand.Truth(t.laws, x) }

// Over returns so many equally spaced points from low to high, and the truth at them.
func (t *Truth) Over(low, high float64, points int) (x, truth []float64) {
	x, truth = floats.Span(make([]float64, points), low, high), make([]float64, points)
	for i := range x {
		truth[i] = t.At(x[i])
	}
	return x, truth
}

// Window returns the interval worth drawing: the Range of a regression, and for a
// density where it is not negligible, with a margin.
func (t *Truth) Window() (low, high float64) { return t.estimand.Window(t.laws) }

// Errors returns the estimate less the truth at many points, with the weights that integrate over them.
// There are 512 over the Range of a regression, and 6,144 over three times the support of a density. They are
// equally spaced, but for a law that is written as text. They last until the next call.
func (t *Truth) Errors(e estimator.Estimate) (errors, weights []float64, err error) {
	q := t.rule(false)
	err = e.Eval(q.fitted, q.Nodes)
	floats.Sub(q.fitted, q.truth)
	return q.fitted, q.Weights, err
}
