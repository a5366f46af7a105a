package curve

import (
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/vec"
)

// Family is the law of a response y given X, as in a generalised linear model. The
// curve η(X) is its linear predictor. A value serves one fit.
//
// A new family needs only these methods, and binary.go is the model for it. One that
// has parameters of its own, such as a dispersion, also implements [noise].
type Family interface {
	// Units returns the units in which the response is fitted. The priors take η to be of the order of 1
	// in those units, so large responses must be scaled down.
	Units() standard.Units
	// inverseLink returns the mean of y, in those units, where the curve is eta.
	inverseLink(eta float64) float64
	// describe sets the law of y in every bin, from the predictors' values there. The first predictor is
	// the curve. Unless the family has a noise, there is no other, and there is one component.
	describe(components []component, predictors []predictor)
	// broadPreference favours smooth curves, for a response that can show little detail. It is the log of a factor by
	// which the priors made of broad peaks gain weight. It is 0 for a normal response, and 1.5 for a binary one.
	broadPreference() float64
}

// component is the law of y, or one part of it if that is a mixture. Each field has an entry for each bin.
type component struct {
	// logDensity is a polynomial in y, and includes the part's share. It may be off by any function of y
	// alone, so long as it stays within about ±200 wherever y is likely, since it is exponentiated.
	logDensity []vec.Quadratic
	// scores[k] is its derivative by predictor k. That by the curve must be linear in y.
	scores [][]vec.Quadratic
	// information is minus its second derivative by the curve.
	information []float64
}

// predictor is a function on the bins that is linear in some of the parameters.
type predictor struct {
	values []float64
	// The parameters from offset on multiply these columns.
	offset  int
	columns []linalg.Strip
}

// noise is implemented by a [Family] that has parameters of its own. They follow the spline's coefficients in θ.
type noise interface {
	// start adds the first of those parameters to f.
	start(f *Fit, g *grid.Grid)
	// layout returns the number of components, and the columns of each predictor after the curve.
	layout() (components int, columns [][]linalg.Strip)
	// allowForSlope is told the latest estimate of the curve, at the bins.
	allowForSlope(curve []float64)
	// enlarge makes the noise more flexible by one step, if the data call for it, and reports whether it did.
	enlarge(f *Fit, o *Objective) bool
	// summary returns the SD of y at x, given the noise's own parameters, and whether its law is other than normal.
	summary(own []float64, x float64) (sd float64, nonNormal bool)
}
