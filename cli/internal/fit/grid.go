package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
)

// A default grid starts with so many points, and for a density has its steps halved until it has at most so many.
const defaultPoints, mostPoints = 201, 25_601

// A density's margins grow at most so many times, to bring its area near 1. It may be off by areaSlack.
const mostWidenings, areaSlack = 6, 0.04

// curveGrid is a regression's default grid. It covers the middle 95% of the measurements, beyond which the denominator fades.
func curveGrid(w [][]float64) []float64 {
	all := stats.Sort(slices.Concat(w...))
	low, high := all[len(all)/40], all[len(all)-1-len(all)/40]
	if low == high {
		low, high = all[0], all[len(all)-1]
	}
	return floats.Span(make([]float64, defaultPoints), low, high)
}

// densityGrid is a density's default grid. It covers all the measurements, and a little more.
func (r *Result) densityGrid(e estimator.Estimate) []float64 {
	all := slices.Concat(r.W...)
	low, high, margin := floats.Min(all), floats.Max(all), 3*r.H
	if math.IsNaN(margin) {
		margin = (high - low) / 10
	}
	if r.Limits > 0 { // X goes on below the limit
		low -= 4 * math.Sqrt(r.variance)
	}
	// A kernel estimate rings beyond the data, the more so the larger the error.
	x, values := r.resolving(e, low-margin, high+margin)
	for range mostWidenings {
		if values == nil || math.Abs(integrate.Trapezoidal(x, values)-1) < areaSlack/2 {
			break
		}
		margin *= 1.5
		x, values = r.resolving(e, low-margin, high+margin)
	}
	return x
}

// resolving returns a grid that is fine enough for a density, and its values there. Those are nil if it cannot be evaluated, which is reported later.
func (r *Result) resolving(e estimator.Estimate, low, high float64) (x, values []float64) {
	for count := defaultPoints; ; count = 2*count - 1 {
		finer, between := floats.Span(make([]float64, 2*count-1), low, high), make([]float64, 2*count-1)
		if x = floats.Span(make([]float64, count), low, high); e.Eval(between, finer) != nil {
			return x, nil
		}
		if count >= mostPoints || r.resolves(between, x[1]-x[0]) {
			for i := range x {
				values = append(values, between[2*i])
			}
			return x, values
		}
	}
}

// resolves reports that straight lines between every other value, a step apart, miss the density by under a hundredth of its
// area, and that no peak can lie unseen between them.
func (r *Result) resolves(values []float64, step float64) bool {
	missed := 0.0
	for i := 1; i < len(values); i += 2 {
		missed += step * math.Abs(values[i]-(values[i-1]+values[i+1])/2)
	}
	middle := r.raw.quantile(0.75) - r.raw.quantile(0.25)
	return !(missed > 0.01) && !(step > 3*r.H) && (step <= middle || middle == 0)
}

// checkArea is for a density on the default grid.
func (r *Result) checkArea() {
	if area := integrate.Trapezoidal(r.X, r.Estimate); math.Abs(area-1) > areaSlack {
		r.Warn(fmt.Sprintf("the estimate's area over the grid is %.2f and not 1, so curve.csv does not hold all of it: give a wider or finer --grid", area))
	}
}
