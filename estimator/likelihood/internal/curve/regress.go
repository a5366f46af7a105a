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
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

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

// Regress fits the responses in the workspace's table, given the masses of X.
//
// A family whose law is certain is fitted jointly. Any other is fitted by moments, unless the curve is strong and a joint
// fit passes the test of its residuals. If that fit's noise does not look normal, only its estimate is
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
