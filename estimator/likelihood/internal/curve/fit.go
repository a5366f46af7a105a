package curve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
)

// Fit is a regression.
type Fit struct {
	// Posterior is that of the last refit. Its θ holds the spline's coefficients, and then any parameters of the noise.
	*newton.Posterior
	Spline *grid.Spline
	// LogMass holds the logs of X's masses.
	LogMass []float64
	// Values is the estimate of η at the bins.
	Values    []float64
	Converged bool
	// Misfit reports that the residuals depend on the readings.
	Misfit bool

	grid   *grid.Grid
	size   float64 // the effective number of subjects
	family Family
	// A fit by moments has a spread. A joint one has a noise, which is the family again, if that has parameters.
	spread *spread
	noise  noise
	// coefficients are those of the estimate.
	coefficients []float64
}

// ByMoments reports a fit that assumes no law for the response.
func (f *Fit) ByMoments() bool { return f.spread != nil }

const (
	// The spacing and the number of the knots trade detail against time.
	knotSpacing, maxCoefficients = 0.19, 80
	// The first fit has the penalty initialLambda/2·∫(second derivative)². That is too smooth,
	// so that the curve does not bend to explain noise that has not yet been learned.
	initialLambda, penaltyOrder = 0.1, 2
	// vagueSD is that of a prior on each coefficient, which keeps the first fit proper.
	vagueSD = 10
)

const (
	// A search ends when a step would gain less than its tolerance. Those that only prepare for another can be coarse.
	coarseTolerance, coarseSteps = 1, 30
	fineTolerance, fineSteps     = 0.1, 60
	// The quadratic approximation is trusted if the squared distance from θ to the estimate,
	// in standard errors, is under trustedDistance. Until then θ is refitted, at most maxRefits times.
	trustedDistance, maxRefits = 12, 4
)

// newFit starts at a level curve, under the first fit's penalty.
func newFit(spline *grid.Spline, g *grid.Grid, size float64, family Family, mass []float64) *Fit {
	count := len(spline.Columns)
	f := &Fit{
		Posterior:    newton.NewPosterior(make([]float64, count), slices.Repeat([]newton.Prior{{SD: vagueSD}}, count)),
		Spline:       spline,
		LogMass:      make([]float64, len(mass)),
		grid:         g,
		size:         size,
		family:       family,
		coefficients: make([]float64, count),
	}
	for i, p := range mass {
		f.LogMass[i] = math.Log(p)
	}
	for _, difference := range grid.Differences(spline.X, penaltyOrder) {
		f.Penalty.AddOuter(initialLambda, difference)
	}
	return f
}

// average sets the estimate to the posterior mean under the mixture of priors, with the log-likelihood
// taken to be quadratic about θ. It returns the squared distance from θ to the estimate, in standard errors.
// wild, if not nil, is the part of the gradient that is kept from swaying the priors' weights.
func (f *Fit) average(priors *priorMixture, wild []float64) float64 {
	count := len(f.coefficients)
	linear, information := f.Marginal(count)
	resistant := linear
	if wild != nil {
		resistant = floats.SubTo(wild, linear, wild)
	}
	priors.posteriorMean(f.coefficients, linear, resistant, &information)
	f.Values = f.Spline.Values(f.coefficients)
	return information.Quadratic(floats.SubTo(linear, f.coefficients, f.Theta[:count]))
}

// matchPrior gives the coefficients the normal prior whose covariance is the mean of the mixture's, by their posterior weights.
func (f *Fit) matchPrior(priors *priorMixture) {
	const nugget = 1e-5 // a variance that makes the covariance invertible
	var covariance linalg.Symmetric
	covariance.Reset(len(f.coefficients))
	priors.addCovariance(&covariance)
	for i := range f.coefficients {
		covariance.Row(i)[i] += nugget
	}
	if factor, ok := covariance.Factorise(); ok {
		factor.InverseTo(&f.Penalty)
	}
}

// Mean returns the mean response, in its original units, where the curve is eta.
func (f *Fit) Mean(eta float64) float64 {
	least, _, _ := f.family.meanRange()
	return max(f.family.Units().Original(f.family.inverseLink(eta)), least)
}

// Interval returns the mean responses where the curve is eta ∓ half. A link never reaches the end of its range, though a true
// mean may all but do so. So a limit that lies within one event in the whole sample of that end is taken to it.
func (f *Fit) Interval(eta, half float64) (low, high float64) {
	low, high = f.Mean(eta-half), f.Mean(eta+half)
	least, most, event := f.family.meanRange()
	if low-least < event/f.size {
		low = least
	}
	if most-high < event/f.size {
		high = most
	}
	return low, high
}

// Noise returns the SD of the response about the curve at x, in its original units, and
// whether its law was found to be other than normal. The SD is zero for a binary response.
func (f *Fit) Noise(x float64) (sd float64, nonNormal bool) {
	switch {
	case f.ByMoments():
		mean := f.family.inverseLink(grid.Linear(f.Values, f.grid.Position(x)-0.5))
		sd, nonNormal = math.Sqrt(f.spread.at(f.family.(quasi).spreadTerm(x, mean))), f.spread.nonNormal
	case f.noise != nil:
		sd, nonNormal = f.noise.summary(f.Theta[len(f.coefficients):], x)
	}
	return sd * f.family.Units().Scale, nonNormal
}
