package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"example.com/simstudy/internal/numeric/stats"
)

const (
	// A default grid starts with defaultPoints. For a density its steps are halved until it is fine enough, or has mostPoints.
	defaultPoints, mostPoints = 201, 25_601
	// A density's area over the grid may differ from 1 by areaSlack without a warning.
	areaSlack = 0.04
	// To bring the area within half of that, the margins grow by this factor, at most so many times.
	widening, mostWidenings = 1.5, 6
	// A kernel's main lobe reaches about so many bandwidths from its centre.
	lobe = 3
)

// pointsBeforeFit returns those that another program must be asked for. A density's depend on its estimate, and the program chooses them.
func (f *fitted) pointsBeforeFit() []float64 {
	if f.Grid != nil || f.ofDistribution() {
		return f.Grid
	}
	return f.presenter.grid(f)
}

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
func (f *fitted) densityGrid() []float64 {
	all := slices.Concat(f.W...)
	low, high := floats.Min(all), floats.Max(all)
	margin := lobe * f.h()
	if math.IsNaN(margin) {
		margin = (high - low) / 10
	}
	// X goes on beyond a limit, by no more than four SDs.
	beyond, seen := 4*math.Sqrt(f.sample.Variance()), f.seen()
	if !math.IsInf(seen.low, 0) {
		low -= beyond
	}
	if !math.IsInf(seen.high, 0) {
		high += beyond
	}
	// A kernel estimate rings beyond the data, the more so the larger the error.
	x, values := f.resolving(low-margin, high+margin)
	for range mostWidenings {
		if values == nil || math.Abs(integrate.Trapezoidal(x, values)-1) < areaSlack/2 {
			break
		}
		margin *= widening
		x, values = f.resolving(low-margin, high+margin)
	}
	return x
}

// resolving returns a grid that is fine enough for a density, and its values there. Those are nil if it cannot be evaluated, which is reported later.
func (f *fitted) resolving(low, high float64) (x, values []float64) {
	if f.found != nil && f.found.Usual && !f.Log && high > 0 {
		low = max(low, 0)
	}
	for count := defaultPoints; ; count = 2*count - 1 {
		x = floats.Span(make([]float64, count), low, high)
		finer := floats.Span(make([]float64, 2*count-1), low, high)
		between := make([]float64, len(finer))
		if f.estimate.Eval(between, finer) != nil {
			return x, nil
		}
		if count >= mostPoints || f.resolves(between, x[1]-x[0]) {
			for i := range x {
				values = append(values, between[2*i])
			}
			return x, values
		}
	}
}

// resolves reports that straight lines between every other value, a step apart, miss the density by under a hundredth of its
// area, and that no peak can lie unseen between them.
func (f *fitted) resolves(values []float64, step float64) bool {
	missed := 0.0
	for i := 1; i < len(values); i += 2 {
		missed += step * math.Abs(values[i]-(values[i-1]+values[i+1])/2)
	}
	interquartile := f.raw.quantile(0.75) - f.raw.quantile(0.25)
	return !(missed > 0.01) && !(step > lobe*f.h()) && (step <= interquartile || interquartile == 0)
}
