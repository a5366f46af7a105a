package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/curve"
	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

// perturbations are independent ways in which a vector may be off, each by one
// standard error. The vector's covariance is the sum of their outer products.
type perturbations [][]float64

// standardErrors returns that of each entry of the vector.
func (all perturbations) standardErrors() []float64 {
	se := make([]float64, len(all[0]))
	for _, change := range all {
		for i, v := range change {
			se[i] += v * v
		}
	}
	for i, variance := range se {
		se[i] = math.Sqrt(variance)
	}
	return se
}

// standardErrorOf returns that of the vector's inner product with f.
func (all perturbations) standardErrorOf(f []float64) (se float64) {
	for _, change := range all {
		se = math.Hypot(se, linalg.Dot(change, f))
	}
	return se
}

// mostLambda returns the largest penalty of the log-spline that a band may lean on.
//
// The fitted λ is large whenever the data show no detail. If the error is small there is then none, but a large error
// hides detail that is there, such as a second peak. So the limit is roughLambda·s⁵/r², where s is the SD of X,
// whose power is that of λ's units, and r is the variance of a subject's mean error over that of X.
func (e *Estimate) mostLambda() float64 {
	const roughLambda = 1.5e-4 // was tuned by simulation. It trades a band's width under a large error against its coverage of two peaks.
	mass := e.density.Mass
	variance := stat.PopVariance(e.grid.X, mass)
	ratio := e.errorFit.Variance(e.errorFit.Parameters(), mass) / e.data.Repeats / variance
	return roughLambda * math.Pow(variance, 2.5) / (ratio * ratio)
}

// stages are the fits whose uncertainty is wanted. The error, the density and the curve are fitted
// in turn. So each has its own variance, given those before it, and also moves when they do.
type stages struct {
	data     *standard.Data
	errorFit *errormodel.Fit
	spline   *density.LogSpline
	curve    *curve.Fit // or nil
	// work must hold the table of all the subjects, which perturb overwrites.
	work *workspace
}

func (s stages) splineObjective(kind table.Information) newton.Objective {
	return s.work.density.For(s.spline, kind)
}

func (s stages) curveObjective(kind table.Information) newton.Objective {
	return s.work.curve.For(s.curve, s.curve.LogMass, kind)
}

// perturb returns the perturbations of the log-spline's masses, and of any curve at
// the bins. penaltyShare is for the log-spline's sandwich.
func (s stages) perturb(penaltyShare float64) (ofMass, ofCurve perturbations) {
	splineSteps := s.sandwich(s.spline.Posterior, s.splineObjective, s.data.Weights != nil, table.Observed, penaltyShare)
	var curveSteps perturbations
	if s.curve != nil {
		curveSteps = s.sandwich(s.curve.Posterior, s.curveObjective, s.data.Weights != nil || s.curve.ByMoments(), table.OuterProducts, 1)
	}
	splineMoves, curveMoves := s.propagate(splineSteps)

	mass := s.spline.Mass()
	for _, step := range append(splineSteps, splineMoves...) {
		// A change δ in the log of the density changes the masses by mass·(δ − the mean of δ).
		change := s.spline.Spline.Values(step)
		floats.AddConst(-linalg.Dot(change, mass), change)
		floats.Mul(change, mass)
		ofMass = append(ofMass, change)
	}
	for _, step := range append(curveSteps, curveMoves...) {
		ofCurve = append(ofCurve, s.curve.Spline.Values(step))
	}
	return ofMass, ofCurve
}

// sandwich returns perturbations of θ whose covariance is F⁻¹·F₂·F⁻¹.
//
// The bread F is that kind of information plus the penalty. The filling F₂ is the same with a share of the
// penalty: all of it allows for the bias of smoothing, and none gives the variance alone. If empirical is set, as it must be
// with survey weights or without a likelihood, F has the outer products of the scores, and F₂ the variance that the data show.
func (s stages) sandwich(
	p *newton.Posterior, objective func(table.Information) newton.Objective, empirical bool, kind table.Information, penaltyShare float64,
) perturbations {
	if empirical {
		kind = table.OuterProducts
	}
	// The fit's own factor stands in for one that is not positive definite.
	bread, filling := p.Factor, p.Factor
	q := p.Clone()
	q.Evaluate(objective(kind))
	if q.Solve() {
		bread = q.Factor.Clone()
	}
	if empirical {
		q.Evaluate(objective(table.SquaredWeights))
	}
	floats.Scale(penaltyShare, q.Penalty.Values)
	if q.Solve() {
		filling = q.Factor
	}
	steps := make(perturbations, len(p.Theta))
	for k := range steps {
		steps[k] = filling.Column(k)
		bread.Solve(steps[k])
	}
	return steps
}

// propagate returns how the log-spline's θ moves with each perturbation of the error's parameters, and how any
// curve's θ moves with those and with the log-spline's own steps.
// A move is the change in one Newton step, on a subset of the subjects.
func (s stages) propagate(splineSteps perturbations) (splineMoves, curveMoves perturbations) {
	// The log-spline is moved by this fraction of a standard error. The error's parameters are moved
	// by a whole one, because the fit is far from linear in them where they are poorly known.
	const fraction = 0.25
	// The observed information is on the large side, and would make the moves too small.
	const kind = table.OuterProducts
	// curveStep returns the curve's step after the log-spline has moved by multiple·move.
	curveStep := func(multiple float64, move []float64) []float64 {
		logMass := s.spline.Spline.Values(move)
		floats.AddScaledTo(logMass, s.curve.LogMass, multiple, logMass)
		return s.curve.StepFor(s.work.curve.For(s.curve, logMass, kind))
	}

	model := s.errorFit.Clone()
	subjects := s.data.AtMost(table.MergeAbove)
	model.Fill(&s.work.table, subjects, s.curve != nil)
	splineBase := s.spline.StepFor(s.splineObjective(kind))
	var curveBase []float64
	if s.curve != nil {
		curveBase = s.curve.StepFor(s.curveObjective(kind))
		for _, step := range splineSteps {
			move := curveStep(fraction, step)
			floats.Sub(move, curveBase)
			floats.Scale(1/fraction, move)
			curveMoves = append(curveMoves, move)
		}
	}
	for _, parameters := range s.errorFit.Perturbed() {
		model.Set(parameters)
		model.Fill(&s.work.table, subjects, s.curve != nil)
		splineMove := s.spline.StepFor(s.splineObjective(kind))
		floats.Sub(splineMove, splineBase)
		splineMoves = append(splineMoves, splineMove)
		if s.curve != nil {
			curveMove := curveStep(1, splineMove)
			floats.Sub(curveMove, curveBase)
			curveMoves = append(curveMoves, curveMove)
		}
	}
	return splineMoves, curveMoves
}
