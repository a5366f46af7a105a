package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// changes are independent ways in which a vector may be off, each by one standard error.
type changes [][]float64

// sds returns the standard error of each entry.
func (all changes) sds() []float64 {
	sds := make([]float64, len(all[0]))
	for _, c := range all {
		for i, v := range c {
			sds[i] += v * v
		}
	}
	for i, v := range sds {
		sds[i] = math.Sqrt(v)
	}
	return sds
}

// sdOf returns the standard error of the vector's product with f.
func (all changes) sdOf(f []float64) (sd float64) {
	for _, c := range all {
		sd = math.Hypot(sd, dot(c, f))
	}
	return sd
}

// changesOf returns those in the masses of a log-spline fit, and in any curve. They are how
// each fit varies given all that it was fitted after, and how it moves with that. w must hold the table, and share is for steps.
func (e *Estimate) changesOf(w *workspace, f *splineFit, share float64, c *curveFit) (mass, curve changes) {
	weighted := e.data.Weights != nil
	densitySteps := f.steps(w.density.of(f.logSpline, e.grid), &w.density.products, observed, share, weighted)
	var curveSteps changes
	if c != nil {
		curveSteps = c.steps(c.objectiveIn(w, c.logMass), &w.curve.products, outer, 1, weighted)
	}
	densityMore, curveMore := e.movedSteps(w, f, c, densitySteps)
	masses := f.mass()
	for _, step := range slices.Concat(densitySteps, densityMore) {
		change := f.combination(step)
		floats.AddConst(-dot(change, masses), change)
		mass = append(mass, floats.MulTo(change, change, masses))
	}
	for _, step := range slices.Concat(curveSteps, curveMore) {
		curve = append(curve, c.spline.combination(step))
	}
	return mass, curve
}

// steps returns changes in θ, whose covariance is F⁻¹·F₂·F⁻¹. F is the information, by that measure, plus the penalty. F₂ is
// the same with a share of the penalty: all of it allows for the bias of smoothing, and none gives the variance alone.
// With survey weights F has the scores' outer products, and F₂ has them by the squared weights.
func (p *posterior) steps(o objective, sums *products, m measure, share float64, weighted bool) (all changes) {
	look := func(m measure) *posterior {
		other := p.clone()
		sums.measure = m
		other.look(o)
		sums.measure = observed
		return other
	}
	if weighted {
		m = outer
	}
	bread, filling := &p.factor, &p.factor // if there are no better
	seen := look(m)
	if seen.aim() {
		bread = new(triangle)
		bread.set(&seen.factor)
	}
	if weighted {
		seen = look(outerBySquares)
	}
	if floats.Scale(share, seen.penalty.values); seen.aim() {
		filling = &seen.factor
	}
	for k := range p.theta {
		step := filling.column(k)
		bread.solve(step)
		all = append(all, step)
	}
	return all
}

// movedSteps returns how the coefficients move when the error's parameters do, by a standard error in each
// direction, and how the curve's move with the given changes in the density's. It works on a part of the subjects.
func (e *Estimate) movedSteps(w *workspace, f *splineFit, c *curveFit, densitySteps changes) (density, curve changes) {
	// The density is moved by a fraction of a standard error. The error's parameters are moved by a
	// whole one, because the fit is far from linear in them where they are poorly known.
	const fraction = 0.25
	m, p := e.learner.clone(), e.data.atMost(mergeFrom)
	densityStep := func() []float64 { return f.stepFor(w.density.of(f.logSpline, e.grid)) }
	curveStep := func(densityStep []float64, multiple float64) []float64 {
		moved := f.combination(densityStep)
		return c.stepFor(c.objectiveIn(w, floats.AddScaledTo(moved, c.logMass, multiple, moved)))
	}
	less := func(to, from []float64) []float64 { return floats.SubTo(to, to, from) }

	w.density.products.measure, w.curve.products.measure = outer, outer // the observed information is on the large side
	defer func() { w.density.products.measure, w.curve.products.measure = observed, observed }()
	w.table.fill(m, p, c != nil)
	densityFrom, curveFrom := densityStep(), []float64(nil)
	if c != nil {
		curveFrom = curveStep(make([]float64, len(densityFrom)), 0)
		for _, step := range densitySteps {
			change := less(curveStep(step, fraction), curveFrom)
			curve = append(curve, floats.ScaleTo(change, 1/fraction, change))
		}
	}
	for _, step := range e.learner.standardSteps() {
		m.set(e.learner.moved(step, 1))
		w.table.fill(m, p, c != nil)
		if density = append(density, less(densityStep(), densityFrom)); c != nil {
			curve = append(curve, less(curveStep(density[len(density)-1], 1), curveFrom))
		}
	}
	return density, curve
}

// stepFor returns the step from theta that another objective gives. It leaves p as it is.
func (p *posterior) stepFor(o objective) []float64 {
	other := p.clone()
	if other.look(o); !other.aim() {
		clear(other.step)
	}
	return other.step
}
