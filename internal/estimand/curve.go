package estimand

import (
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
	Range:       unitInterval,
	LossRange:   "[0, 1]",
	Even:        &Quadrature{Nodes: 512, Fill: trapezoids},
	Smooth:      &Quadrature{Nodes: 96, Fill: quad.Legendre{}.FixedLocations},
	Window:      unitInterval,
	Axis:        "regression g(x)",
	LogVariance: true, // the variance has a peak wherever one fit had a pole
}

// unitInterval is where the paper scores its curves.
func unitInterval(Model) (low, high float64) { return 0, 1 }

// trapezoids is the trapezoid rule: each node's weight is half the distance between its neighbours.
func trapezoids(nodes, weights []float64, low, high float64) {
	floats.Span(nodes, low, high)
	for i := range nodes {
		weights[i] = (nodes[min(i+1, len(nodes)-1)] - nodes[max(i-1, 0)]) / 2
	}
}
