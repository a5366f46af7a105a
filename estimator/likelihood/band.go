package likelihood

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Band implements [estimator.Banded].
func (e *Estimate) Band(low, high, x []float64, level float64) error {
	z, err := normalLimit(level)
	if err = errors.Join(err, e.Eval(low, x), e.Eval(high, x)); err != nil {
		return err
	}
	sds, d := e.bandSDs(), e.data
	for i, v := range x {
		if math.IsNaN(v) {
			continue
		}
		position, at := e.position(v), d.standard(v)
		if e.curve != nil {
			// Off the grid, the curve may have any ordinary slope.
			center, sd := interpolate(e.curve.values, position), math.Hypot(between(sds, position-0.5), at-e.grid.at(position))
			low[i], high[i] = d.mean(center-z*sd), d.mean(center+z*sd)
		} else if at >= e.support.low && at <= e.support.high {
			// The square root of a density has about the same variance at any height.
			root, sd := math.Sqrt(low[i]*d.scale), between(sds, position-0.5)
			low[i], high[i] = math.Pow(max(root-z*sd, 0), 2)/d.scale, math.Pow(root+z*sd, 2)/d.scale
		}
	}
	return nil
}

// bandSDs returns the standard error, at each cell, of the curve or of the density's square
// root. It includes the distance from the average to the one fit whose variance it takes.
func (e *Estimate) bandSDs() []float64 {
	if e.sds != nil {
		return e.sds
	}
	w, pilot, c := borrow(), e.learner.pilot, e.curve
	defer workspaces.Put(w)
	w.table.fill(e.learner.errorModel, part{e.data, 1}, c != nil)
	mass, curve := e.changesOf(w, pilot, 1, c)
	if c != nil {
		gap := c.spline.combination(c.theta)
		e.sds = append(curve, floats.SubTo(gap, gap, c.values)).sds()
		return e.sds
	}
	gap := pilot.mass()
	e.sds = append(mass, floats.SubTo(gap, gap, e.density.mass)).sds()
	for i, width := range e.grid.width {
		// The least is about what one subject would add, spread over an SD of X.
		sd := e.sds[i] / width
		e.sds[i] = max(sd/(2*math.Sqrt(e.density.mass[i]/width+sd/4)), 0.5/math.Sqrt(e.data.size))
	}
	return e.sds
}
