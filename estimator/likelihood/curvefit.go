package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// curveKnots is their spacing.
	curveKnots = 0.19
	// firstPenalty is on the second derivative, for the first fit. That is too smooth, so that
	// it does not bend to explain noise that has not yet been learned.
	firstPenalty = 0.1
	// A search ends when a step would gain less than its tolerance.
	firstTolerance, curveTolerance = 1.0, 0.1
	// settled is the squared distance, in standard errors, from the fit to the average
	// under which the quadratic approximation is trusted.
	settled = 12
)

// curveFit is a regression. θ holds the spline's coefficients, and then the noise's parameters.
type curveFit struct {
	*posterior
	spline  *spline
	logMass []float64
	// noise is nil for a 0/1 response.
	noise *noise

	// mean is the posterior mean of the spline's coefficients, and values that of the curve at the cells.
	mean, values []float64
	converged    bool
}

// fitCurve fits the responses, given the error's law and the masses of X. w must hold the table.
func fitCurve(w *workspace, m *errorModel, mass []float64) *curveFit {
	f := newCurveFit(m.data, m.grid, mass)
	if w.table.merged {
		w.table.fill(m, part{m.data, 1}, true)
	}
	w.priors.reset(f.spline, m.binary)
	f.look(f.objectiveIn(w, f.logMass))
	f.climb(&w.curve, firstTolerance, 30)
	f.learnNoise(w)
	f.weigh(&w.priors)
	for range 4 {
		if f.adopt(&w.priors); f.noise != nil {
			f.noise.follow(f.values)
			f.look(&w.curve)
		}
		f.climb(&w.curve, curveTolerance, 60)
		f.learnNoise(w)
		f.converged = f.climb(&w.curve, curveTolerance, 60)
		if f.weigh(&w.priors) < settled {
			break
		}
	}
	return f
}

func newCurveFit(d *data, g *grid, mass []float64) *curveFit {
	s := newSpline(g, curveKnots*d.refinement(), 80)
	k := len(s.columns)
	f := &curveFit{posterior: newPosterior(make([]float64, k)), spline: s, mean: make([]float64, k)}
	for _, m := range mass {
		f.logMass = append(f.logMass, math.Log(m))
	}
	for i := range k {
		f.believe(i, 0, 10)
	}
	for _, difference := range differences(s.x, 2) {
		f.penalty.addOuter(firstPenalty, difference)
	}
	if !d.binary {
		f.addNoise(d, g)
	}
	return f
}

// objectiveIn sets up w's objective for this model, with X's masses having those logs.
func (f *curveFit) objectiveIn(w *workspace, logMass []float64) *curveObjective {
	o := &w.curve
	o.logMass, o.response = logMass, binary{}
	if o.setChannels(f.spline.columns); f.noise != nil {
		o.response = f.noise
		o.setChannels(append([][]strip{f.spline.columns}, f.noise.channels()...)...)
	}
	return o
}

// weigh averages over the priors, and returns the squared distance from theta to the average.
func (f *curveFit) weigh(ps *priors) float64 {
	information, response := f.marginal(len(f.mean))
	ps.weigh(f.mean, &information, response)
	f.values = f.spline.combination(f.mean)
	return information.quadratic(floats.SubTo(response, f.mean, f.theta[:len(f.mean)]))
}

// adopt makes the curve's prior the normal one whose covariance is the weighted mean of theirs.
func (f *curveFit) adopt(ps *priors) {
	const nugget = 1e-5
	var covariance triangle
	covariance.reset(len(f.mean))
	ps.addCovariance(&covariance)
	for i := range f.mean {
		covariance.row(i)[i] += nugget
	}
	if covariance.factorise() {
		covariance.invertInto(&f.penalty)
	}
}

// marginal returns the log-likelihood of the first k parameters as response·θ − θᵀ·information·θ/2.
// The others, whose priors must be independent, are integrated out.
func (p *posterior) marginal(k int) (information triangle, response []float64) {
	information.set(&p.information)
	response = slices.Clone(p.gradient)
	information.addProduct(response, p.theta)
	for i := len(response) - 1; i >= k; i-- {
		row, precision := information.row(i), p.penalty.row(i)[i]
		pivot := row[i] + precision
		floats.AddScaled(response[:i], -(response[i]+precision*p.mean[i])/pivot, row[:i])
		information.addOuter(-1/pivot, strip{0, row[:i]})
	}
	information.n = k
	return information, response[:k]
}
