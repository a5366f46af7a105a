package estimand

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

var curve = Estimand{
	Kind:        Curve,
	Name:        "regression",
	Plain:       "regression on the true values",
	Definition:  "the regression g(x) = E(Y | X = x) of a response Y on X",
	DefaultRule: "cv",
	Cost:        3,
	Truth:       func(m Model, x float64) float64 { return m.Response.Mean(x) },
	Range:       curveRange,
	LossRange:   "[0, 1]",
	Fine:        trapezoids,
	Smooth:      gaussIfItSuffices,
	Window:      curveRange,
	Axis:        "regression g(x)",
	LogVariance: true, // the variance has a peak wherever one fit had a pole
}

const (
	trapezoidNodes, gaussNodes = 512, 96
	// gaussTolerance is the error that the Gauss rule may make in the curve's variance over its range, as a share of that.
	gaussTolerance = 1e-3
)

// curveRange is the model's, or else [0, 1], where the paper scores its curves.
func curveRange(m Model) (low, high float64) {
	if m.HasInterval() {
		return m.Scored.Low, m.Scored.High
	}
	return 0, 1
}

// trapezoids is the trapezoid rule: each node's weight is half the distance between its neighbours.
func trapezoids(m Model) Quadrature {
	q := newQuadrature(trapezoidNodes)
	low, high := curveRange(m)
	floats.Span(q.Nodes, low, high)
	for i := range q.Nodes {
		q.Weights[i] = (q.Nodes[min(i+1, trapezoidNodes-1)] - q.Nodes[max(i-1, 0)]) / 2
	}
	return q
}

// gaussIfItSuffices is the Gauss–Legendre rule. A user's own curve may have a jump or a spike
// that falls between its nodes, and then the trapezoid rule, which has more, takes its place.
func gaussIfItSuffices(m Model) Quadrature {
	q := newQuadrature(gaussNodes)
	low, high := curveRange(m)
	quad.Legendre{}.FixedLocations(q.Nodes, q.Weights, low, high)
	if !m.HasInterval() {
		return q
	}
	fine := trapezoids(m)
	mean := fine.integrate(m.Response.Mean) / (high - low)
	square := func(x float64) float64 { return math.Pow(m.Response.Mean(x)-mean, 2) }
	if want := fine.integrate(square); math.Abs(q.integrate(square)-want) > gaussTolerance*want {
		return fine
	}
	return q
}
