package curve

import (
	"fmt"
	"math"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/vec"
)

// Family is a kind of response y, as in a generalised linear model. The curve η(X) is its linear
// predictor. A value serves one fit. It must also be a [law], a [quasi] family, or both.
type Family interface {
	// Units returns the units in which the response is fitted. The priors take η to be of the order of 1
	// in those units, so large responses must be scaled down.
	Units() standard.Units
	// inverseLink returns the mean of y, in those units, where the curve is eta.
	inverseLink(eta float64) float64
	// meanRange returns the ends of the range of the mean, and the size of one event, in the original units.
	meanRange() (least, most, event float64)
	// broadPreference favours smooth curves, for a response that can show little detail. It is the log of a factor by
	// which the priors made of broad peaks gain weight. It is 0 for a normal response, and 1.5 for a binary one.
	broadPreference() float64
}

// quasi is a family that can be fitted by its mean and variance alone, and count.go is the model for it.
// Its units must give the responses a variance of 1.
type quasi interface {
	Family
	// linkSlope returns the derivative of inverseLink.
	linkSlope(eta float64) float64
	// spreadTerm returns the term on which the log of the noise's variance is linear, for a subject whose true value
	// is about x and whose mean response is about mean. spreadPrior is the prior on its coefficient.
	spreadTerm(x, mean float64) float64
	spreadPrior() newton.Prior
}

// law is a family that gives the whole law of y, and binary.go is the model for it. One that
// has parameters of its own, such as a dispersion, also implements [noise].
type law interface {
	Family
	// describe sets the law of y in every bin, from the predictors' values there. The first predictor is
	// the curve. Unless the family has a noise, there is no other, and there is one component.
	describe(components []component, predictors []predictor)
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

// noise is implemented by a [law] that has parameters of its own. They follow the spline's coefficients in θ.
type noise interface {
	// start adds the first of those parameters to f.
	start(f *Fit, g *grid.Grid)
	// layout returns the number of components, and the columns of each predictor after the curve.
	layout() (components int, columns [][]linalg.Strip)
	// allowForSlope is told the latest estimate of the curve, at the bins.
	allowForSlope(curve []float64)
	// enlarge makes the noise more flexible by one step, if the data call for it, and reports whether it did.
	enlarge(f *Fit, o *jointObjective) bool
	// isPlain reports that a larger law was tried, and that the data did not call for it.
	isPlain() bool
	// summary returns the SD of y at x, given the noise's own parameters, and whether its law is other than normal.
	summary(own []float64, x float64) (sd float64, nonNormal bool)
}

// unitsOf returns the mean and the standard deviation of the responses.
func unitsOf(d *standard.Data, distinct []recording.Tally) (standard.Units, error) {
	var mean, variance float64
	for _, s := range d.Subjects {
		mean += d.Weight(s.Index) * d.Y[s.Index] / d.Size
	}
	for _, s := range d.Subjects {
		deviation := d.Y[s.Index] - mean
		variance += d.Weight(s.Index) * deviation * deviation / d.Size
	}
	if !(variance > 0 && variance < math.Inf(1)) {
		span := distinct[len(distinct)-1].Value - distinct[0].Value
		return standard.Units{}, fmt.Errorf("the responses span %g, whose square is out of range: change their units", span)
	}
	return standard.Units{Center: mean, Scale: math.Sqrt(variance)}, nil
}
