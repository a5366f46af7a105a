package likelihood

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/check"
	"example.com/simstudy/estimator/likelihood/internal/curve"
	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/stats"
)

// Estimate is a fit. It is [estimator.Banded], [estimator.Quantities] and
// [estimator.Flagged], and gives X's quantities for a regression too. It reads
// from its sample's data, and belongs to one goroutine.
type Estimate struct {
	estimator.NoBandwidth
	// data has been multiplied by the sign, and so have bounds, shifts and all that is fitted.
	data     *standard.Data
	sign     sign
	shifts   raters.Shifts
	bounds   standard.Range
	grid     *grid.Grid
	errorFit *errormodel.Fit
	density  *density.Estimate
	curve    *curve.Fit // nil without responses
	checks   check.Report

	fixedRaters bool

	// These are worked out when an interval first needs them.
	cachedBandSE        []float64
	cachedUndersmoothed *undersmoothed
	cachedNever         *never
	cachedStretches     []stretch
	cachedMargin        struct{ level, value float64 }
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
			dst[i] = e.curve.Mean(grid.Cubic(e.curve.Values, e.position(v)))
		default:
			dst[i] = e.density.At(e.standard(v), &near) / e.data.Scale
		}
	}
	return nil
}

// valueRange returns that of the values that Eval can give.
func (e *Estimate) valueRange() (lowest, highest float64) {
	if e.curve == nil {
		return 0, math.Inf(1)
	}
	return e.curve.Interval(0, math.Inf(1))
}

// standard takes a value of X from the original units to those of the fit, and original takes it back.
func (e *Estimate) standard(x float64) float64 { return e.data.Standard(e.sign.times(x)) }
func (e *Estimate) original(z float64) float64 { return e.sign.times(e.data.Original(z)) }

// position returns that on the grid of x, which is in the original units, or that of the grid's nearer end.
func (e *Estimate) position(x float64) float64 {
	return min(max(e.grid.Position(e.standard(x)), 0), float64(len(e.grid.X)))
}

// criticalValue returns the z for which a standard normal lies within ±z with that probability.
func criticalValue(level float64) (float64, error) {
	if !(level > 0 && level < 1) {
		return 0, fmt.Errorf("the level must be between 0 and 1, not %g", level)
	}
	return distuv.UnitNormal.Quantile((1 + level) / 2), nil
}

// interval returns that from low to high, widened if need be to hold the estimate.
func interval(estimate, low, high float64) estimator.Interval {
	return estimator.Interval{Estimate: estimate, Low: min(low, estimate), High: max(high, estimate)}
}

// intervalOfX is interval for values of X, which it takes from standard units to the original ones. It allows for any raters, at that level.
func (e *Estimate) intervalOfX(estimate, low, high, level float64) estimator.Interval {
	i := e.sign.interval(interval(e.data.Original(estimate), e.data.Original(low), e.data.Original(high)))
	return e.withinBounds(estimator.Interval(stats.Interval(i).Widened(e.raterMargin(level))))
}

// withinBounds cuts an interval for a value of X off at the known bounds.
func (e *Estimate) withinBounds(i estimator.Interval) estimator.Interval {
	lowest, highest := e.sign.ends(e.data.Original(e.bounds.Low), e.data.Original(e.bounds.High))
	if e.data.Usual && e.sign > 0 { // which standardising may have left a rounding error under zero
		lowest = max(lowest, 0)
	}
	return interval(min(max(i.Estimate, lowest), highest), max(i.Low, lowest), min(i.High, highest))
}
