// Package curve estimates the regression of a response on X, from a table of likelihoods and the masses p of X.
//
// The curve η is a spline with the coefficients θ, and the response has the mean μ(η). There are two ways to fit it.
//
//   - The fit by moments, in moments.go, assumes no law for a response. It regresses the responses on
//     E(μ | readings) by weighted least squares.
//   - The joint fit, in joint.go, is given the density f of a response, and so also learns from a response where its
//     X lies. It gains much where X explains most of the response. But if f is wrong, it bends the curve to make up for that.
//
// [Regress] chooses between them.
//
// The prior on θ is a mixture of some hundreds of normal priors, from a level line to a single narrow peak. If the log-likelihood is
// taken to be quadratic, each of them has its evidence and its posterior mean in closed form. The estimate is
// the mean of those means, by the priors' posterior weights. So that the quadratic is taken near the
// estimate, θ is refitted under one normal prior that resembles the weighted mixture, and the mean is taken again.
package curve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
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

// Workspace is the memory of a fit, which the next can reuse.
type Workspace struct {
	Table *table.Table

	joint   jointObjective
	moments momentObjective
	priors  priorMixture
}

// For returns the objective that f maximises, where X's masses have those logs, with that kind of information. It lasts until the next call.
func (w *Workspace) For(f *Fit, logMass []float64, kind table.Information) newton.Objective {
	if f.ByMoments() {
		return w.moments.use(w.Table, f, logMass, kind)
	}
	return w.joint.use(w.Table, f, logMass, kind)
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

// Regress fits the responses in the workspace's table, given the masses of X.
//
// A family whose law is certain is fitted jointly. Any other is fitted by moments, unless the curve is strong and a joint
// fit passes the test of its residuals. Unless the noise then looks normal, only the joint estimate is
// kept. The band is then that of the fit by moments, widened by the distance between the two.
func Regress(w *Workspace, d *standard.Data, g *grid.Grid, family Family, mass []float64) *Fit {
	spline := grid.NewSpline(g, knotSpacing*d.Refinement(), maxCoefficients)
	w.priors.reset(spline, family.broadPreference())
	start := func() *Fit { return newFit(spline, g, d.Size, family, mass) }
	if _, ok := family.(quasi); !ok {
		return w.fitJointly(start())
	}

	f := start()
	strong := w.startMoments(f)
	var joint *Fit
	if _, ok := family.(law); ok && strong {
		joint = start()
		copy(joint.Theta, f.Theta)
		w.fitJointly(joint)
		if !joint.Converged || w.residualsPValue(f, joint.Values) < jointLevel {
			joint = nil
		}
	}
	if joint != nil && joint.noise.isPlain() {
		return joint
	}
	w.finishMoments(f)
	if joint != nil {
		_, nonNormal := joint.Noise(0)
		f.Values = joint.Values
		f.spread.nonNormal = f.spread.nonNormal || nonNormal
	}
	return f
}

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
func (f *Fit) Mean(eta float64) float64 { return f.family.Units().Original(f.family.inverseLink(eta)) }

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
