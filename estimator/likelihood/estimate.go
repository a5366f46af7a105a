package likelihood

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
)

// Estimate is a fit. It is [estimator.Banded], [estimator.Quantities] and
// [estimator.Flagged], and gives X's quantities for a regression too. It reads
// from its sample's data, and belongs to one goroutine.
type Estimate struct {
	estimator.NoBandwidth
	data    *data
	support span
	grid    *grid
	learner *learner
	density *density
	curve   *curveFit // nil without responses
	flag    string

	// These are worked out when an interval is first asked for.
	sds   []float64
	loose *looseFit
}

// Flag implements [estimator.Flagged].
func (e *Estimate) Flag() string { return e.flag }

// spiky reports a sizeable peak from which the density falls to a tenth, on both sides, within the SD of a subject's mean error.
func (e *Estimate) spiky() bool {
	l, near := e.learner, 0
	tallest := floats.Max(e.density.height)
	for i, x := range e.grid.x {
		sd, height := 1/l.precision[l.pad+i]/math.Sqrt(l.repeats), e.density.at(x, &near)
		if l.free[l.pad+i] > 0 && height > tallest/10 && x-sd > e.support.low && x+sd < e.support.high &&
			e.density.least(x-sd, x) < height/10 && e.density.least(x, x+sd) < height/10 {
			return true
		}
	}
	return false
}

// Eval implements [estimator.Estimate]. A little beyond the data a density is zero, and a curve level.
func (e *Estimate) Eval(dst, x []float64) error {
	if len(dst) != len(x) {
		return fmt.Errorf("there is room for %d values and there are %d points", len(dst), len(x))
	}
	near := 0
	for i, v := range x {
		switch {
		case math.IsNaN(v):
			dst[i] = v
		case e.curve != nil:
			dst[i] = e.data.mean(interpolate(e.curve.values, e.position(v)))
		default:
			dst[i] = e.density.at(e.data.standard(v), &near) / e.data.scale
		}
	}
	return nil
}

// position returns that of x on the grid, or of its nearer end.
func (e *Estimate) position(x float64) float64 {
	return min(max(e.grid.position(e.data.standard(x)), 0), float64(len(e.grid.x)))
}

// normalLimit returns the z that leaves the level between ±z.
func normalLimit(level float64) (float64, error) {
	if !(level > 0 && level < 1) {
		return 0, fmt.Errorf("the level must be between 0 and 1, not %g", level)
	}
	return distuv.UnitNormal.Quantile((1 + level) / 2), nil
}

// Subject returns the mean of subject j's true value given its readings, and the
// interval that holds it with that probability. j counts from zero, as in the data.
// The response is not used, and the fitted laws are taken for the true ones.
func (e *Estimate) Subject(j int, level float64) (estimator.Interval, error) {
	if _, err := normalLimit(level); err != nil {
		return estimator.Interval{}, err
	} else if j < 0 || j >= len(e.data.W) {
		return estimator.Interval{}, fmt.Errorf("there is no subject %d among %d", j, len(e.data.W))
	}
	row, _ := e.learner.likelihood(j)
	posterior := e.learner.onGrid(row)
	floats.Mul(posterior.values, posterior.of(e.density.mass))
	rescale(posterior.values)
	return e.interval(dot(posterior.values, posterior.of(e.grid.x)), e.grid.quantile(posterior, (1-level)/2), e.grid.quantile(posterior, (1+level)/2)), nil
}

// interval takes values of X in standard units.
func (e *Estimate) interval(estimate, low, high float64) estimator.Interval {
	return holding(e.data.original(estimate), e.data.original(low), e.data.original(high))
}
