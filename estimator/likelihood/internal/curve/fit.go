// Package curve estimates the regression of a response on X, from a table of likelihoods and the masses p of X.
//
// The curve η is a spline with the coefficients θ, and a [Family] gives the density f of a response. The log-likelihood is
//
//	Σⱼ wⱼ·log Σ_g L[j][g]·p[g]·f(yⱼ | η(x_g)).
//
// The prior on θ is a mixture of some hundreds of normal priors, from a line to a single narrow peak. If the log-likelihood is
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

	family Family
	noise  noise // the family again, or nil if it has no parameters
	// coefficients are those of the estimate.
	coefficients []float64
}

// Workspace is the memory of a fit, which the next can reuse.
type Workspace struct {
	Objective
	priors priorMixture
}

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
func Regress(w *Workspace, d *standard.Data, g *grid.Grid, family Family, mass []float64) *Fit {
	f := newFit(d, g, family, mass)
	o := w.For(f, f.LogMass, table.Observed)
	w.priors.reset(f.Spline, family.broadPreference())

	f.Evaluate(o)
	f.Maximise(o, coarseTolerance, coarseSteps)
	f.learnNoise(o)
	f.average(&w.priors)
	for range maxRefits {
		f.matchPrior(&w.priors)
		if f.noise != nil {
			f.noise.allowForSlope(f.Values)
			f.Evaluate(o)
		}
		f.Maximise(o, fineTolerance, fineSteps)
		f.learnNoise(o)
		f.Converged = f.Maximise(o, fineTolerance, fineSteps)
		if f.average(&w.priors) < trustedDistance {
			break
		}
	}
	return f
}

// newFit starts at a level curve, under the first fit's penalty.
func newFit(d *standard.Data, g *grid.Grid, family Family, mass []float64) *Fit {
	spline := grid.NewSpline(g, knotSpacing*d.Refinement(), maxCoefficients)
	count := len(spline.Columns)
	f := &Fit{
		Posterior:    newton.NewPosterior(make([]float64, count), slices.Repeat([]newton.Prior{{SD: vagueSD}}, count)),
		Spline:       spline,
		LogMass:      make([]float64, len(mass)),
		family:       family,
		coefficients: make([]float64, count),
	}
	for i, p := range mass {
		f.LogMass[i] = math.Log(p)
	}
	for _, difference := range grid.Differences(spline.X, penaltyOrder) {
		f.Penalty.AddOuter(initialLambda, difference)
	}
	if n, ok := family.(noise); ok {
		f.noise = n
		n.start(f, g)
	}
	return f
}

// learnNoise makes the noise as flexible as the data call for.
func (f *Fit) learnNoise(o *Objective) {
	for f.noise != nil && f.noise.enlarge(f, o) {
		f.Maximise(o, coarseTolerance, coarseSteps)
	}
}

// average sets the estimate to the posterior mean under the mixture of priors, with the log-likelihood
// taken to be quadratic about θ. It returns the squared distance from θ to the estimate, in standard errors.
func (f *Fit) average(priors *priorMixture) float64 {
	count := len(f.coefficients)
	linear, information := f.Marginal(count)
	priors.posteriorMean(f.coefficients, linear, &information)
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

// Noise returns the SD of the response about the curve at x, in its original units, and
// whether its law was found to be other than normal. The SD is zero for a family without a noise.
func (f *Fit) Noise(x float64) (sd float64, nonNormal bool) {
	if f.noise == nil {
		return 0, false
	}
	sd, nonNormal = f.noise.summary(f.Theta[len(f.coefficients):], x)
	return sd * f.family.Units().Scale, nonNormal
}
