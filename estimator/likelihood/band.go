package likelihood

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
)

// Band implements [estimator.Banded].
func (e *Estimate) Band(low, high, x []float64, level float64) error {
	z, err := criticalValue(level)
	if err := errors.Join(err, e.Eval(low, x), e.Eval(high, x)); err != nil {
		return err
	}
	bandSE, scale := e.bandSE(), e.data.Scale
	for i, v := range x {
		if math.IsNaN(v) {
			continue
		}
		standardX, position := e.standard(v), e.position(v)
		se := grid.Linear(bandSE, position-0.5)
		switch {
		case e.curve != nil:
			// Beyond the grid, the curve may have any ordinary slope.
			se = math.Hypot(se, standardX-e.grid.At(position))
			eta := grid.Cubic(e.curve.Values, position)
			low[i], high[i] = e.curve.Interval(eta, z*se)
		case standardX >= e.bounds.Low && standardX <= e.bounds.High:
			// The square root of a density has about the same variance at any height.
			root := math.Sqrt(low[i] * scale)
			low[i] = math.Pow(max(root-z*se, 0), 2) / scale
			high[i] = math.Pow(root+z*se, 2) / scale
		}
	}
	if margin := e.raterMargin(level); margin > 0 {
		return e.widenBand(low, high, x, margin)
	}
	return nil
}

// bandSE returns the standard error, in each bin, of the curve or of the density's square root.
//
// The estimate is an average, and the variance is taken from one fit: the curve's last, or the
// log-spline under no more penalty than the error's size allows.
// So the distance from that fit to the estimate counts as one more perturbation.
func (e *Estimate) bandSE() []float64 {
	if e.cachedBandSE != nil {
		return e.cachedBandSE
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	spline := e.errorFit.LogSpline
	e.errorFit.Fill(&w.table, e.data.Whole(), e.curve != nil)
	if e.curve == nil {
		spline = spline.Undersmoothed(&w.density, 1, e.mostLambda())
	}
	ofMass, ofCurve := stages{e.data, e.errorFit, spline, e.curve, w}.perturb(1)
	if e.curve != nil {
		distance := e.curve.Spline.Values(e.curve.Theta)
		floats.Sub(distance, e.curve.Values)
		e.cachedBandSE = append(ofCurve, distance).standardErrors()
		return e.cachedBandSE
	}
	distance := spline.Mass()
	floats.Sub(distance, e.density.Mass)
	e.cachedBandSE = append(ofMass, distance).standardErrors()
	const rootSE = 0.5 // that of the square root of a count. The floor is for subjects counted over one SD of X.
	floor := rootSE / math.Sqrt(e.data.Size)
	for i, width := range e.grid.Width {
		// By the delta method, √f has the standard error se/(2·√f). Adding se/4 to f keeps that finite at zero.
		height, se := e.density.Mass[i]/width, e.cachedBandSE[i]/width
		e.cachedBandSE[i] = max(se/(2*math.Sqrt(height+se/4)), floor)
	}
	return e.cachedBandSE
}
