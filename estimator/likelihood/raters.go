package likelihood

import (
	"slices"

	"example.com/simstudy/internal/numeric/raters"
)

// X is the level of the average rater, and those who took the readings are only a sample of raters.
// So intervals allow for every reading being off by the same amount.

// Shifts returns each rater's, by its number in the data. It is nil without raters.
func (e *Estimate) Shifts() []float64 {
	shifts := slices.Clone(e.shifts.Of)
	for r, shift := range shifts {
		shifts[r] = e.sign.times(shift)
	}
	return shifts
}

// raterSpread is that of the analysis of variance, if that is sound.
func (e *Estimate) raterSpread() raters.Spread {
	if a := e.checks.Analysis; a != nil && a.Raters != nil {
		return a.RaterSpread()
	}
	return e.shifts.Spread(e.errorFit.Variance(e.errorFit.Parameters(), e.density.Mass) * e.data.Scale * e.data.Scale)
}

// raterMargin returns how far every reading may be off at that level, in the original units.
func (e *Estimate) raterMargin(level float64) float64 {
	if e.shifts.Count == 0 || e.fixedRaters {
		return 0
	}
	if level != e.cachedMargin.level {
		e.cachedMargin.level, e.cachedMargin.value = level, e.raterSpread().Margin(level)
	}
	return e.cachedMargin.value
}

// widenBand allows for the whole estimate lying up to the margin to either side.
func (e *Estimate) widenBand(low, high, x []float64, margin float64) error {
	const steps = 8 // to each side
	points, values := make([]float64, 2*steps+1), make([]float64, 2*steps+1)
	for i, center := range x {
		for k := range points {
			points[k] = center + margin*float64(k-steps)/steps
		}
		if err := e.Eval(values, points); err != nil {
			return err
		}
		least, most := slices.Min(values), slices.Max(values)
		band := allowingFor(allowingFor(interval(values[steps], low[i], high[i]), least), most)
		// A density, a chance and a count have ends that no limit may pass.
		lowest, highest := e.valueRange()
		low[i], high[i] = max(band.Low, lowest), min(band.High, highest)
	}
	return nil
}
