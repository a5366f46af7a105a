package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
)

// presenter is all that fit does differently for each estimand.
type presenter interface {
	title(in *readings.Input) string
	// grid returns the default points.
	grid(f *fitted) []float64
	// evaluate returns the estimate at x, and warns of what is wrong with it there.
	evaluate(f *fitted, x []float64) ([]float64, error)
	// panel draws the curves, which are in the file's units, with the data.
	panel(r *Result, c curves) chart.Panel
}

var presenters = []presenter{estimator.Density: densityPresenter{}, estimator.Curve: curvePresenter{}}

type densityPresenter struct{}

func (densityPresenter) title(in *readings.Input) string { return "Density of " + in.XLabel }

func (densityPresenter) grid(f *fitted) []float64 { return f.densityGrid() }

func (densityPresenter) evaluate(f *fitted, x []float64) ([]float64, error) {
	values := make([]float64, len(x))
	if err := f.estimate.Eval(values, x); err != nil {
		return nil, err
	}
	// A dip is noise if it passes a third of the peak. On a grid that covers only a tail
	// that is little, so it must also pass an eighth of the height of a normal density of W.
	limit := max(floats.Max(values)/3, 0.05/math.Sqrt(f.sample.Variance()))
	if least := floats.Min(values); -least > limit {
		remedy := "give a larger one"
		if f.diagnosis.DoubtOfLikelihood(f.Law) == "" {
			remedy += ", or --estimator likelihood"
		}
		f.Warn(fmt.Sprintf("the estimate swings down to %.3g, so it is mostly noise: the bandwidth is too small for this much error, so %s", least, remedy))
	}
	if f.Grid != nil {
		return values, nil
	}
	if area := integrate.Trapezoidal(x, values); math.Abs(area-1) > areaSlack {
		f.Warn(fmt.Sprintf("the estimate's area over the grid is %.2f and not 1, so curve.csv does not hold all of it: give a wider or finer --grid", area))
	}
	return values, nil
}

func (densityPresenter) panel(r *Result, c curves) chart.Panel {
	from, to := r.shownRange(r.X)
	across := chart.Axis{Label: r.XLabel, Min: r.Original(from), Max: r.Original(to)}
	c = c.within(across.Min, across.Max)
	low, high := c.extremes()
	// Neither a band nor a heap in the naive estimate may flatten the estimate.
	high = min(high, 2*max(floats.Max(c.Estimate), -low))
	low = min(low, 0) - rugHeight*high
	rug := chart.Rug{Label: shown("measurements", r.Measurements), X: r.originals(r.someMeasurements(drawnPoints))}
	return chart.Panel{Title: r.titled("Density of the true value"), X: across, Y: padded("density", low, high), Marks: append(r.marks(c, naiveLabel, rug), r.limitMarks(low, high)...)}
}

type curvePresenter struct{}

func (curvePresenter) title(in *readings.Input) string {
	return "Regression of " + in.YLabel + " on " + in.XLabel
}

func (curvePresenter) grid(f *fitted) []float64 { return curveGrid(f.W) }

func (curvePresenter) evaluate(f *fitted, x []float64) ([]float64, error) {
	ratio, ok := f.estimate.(estimator.Ratio)
	if !ok {
		values := make([]float64, len(x))
		return values, f.estimate.Eval(values, x)
	}
	// The denominator's peak is looked for among the data, wherever the grid is.
	points := slices.Concat(x, f.someMeasurements(defaultPoints))
	values, denominator := make([]float64, len(points)), make([]float64, len(points))
	err := ratio.EvalRatio(values, denominator, points)
	f.Warn(denominatorWarning(f.originals(x), denominator, floats.Max(denominator)))
	return values[:len(x)], err
}

// denominatorWarning names the stretches of x where the estimated density is
// below a twentieth of its peak.
func denominatorWarning(x, denominator []float64, peak float64) string {
	var stretches []string
	for first := 0; first < len(x); first++ {
		end := first
		for end < len(x) && denominator[end] < peak/20 {
			end++
		}
		if end > first {
			stretches = append(stretches, fmt.Sprintf("%.4g to %.4g", x[first], x[end-1]))
		}
		first = end
	}
	if len(stretches) == 0 {
		return ""
	}
	return fmt.Sprintf("the regression's denominator nears zero for x from %s: the curve cannot be trusted there", readings.Label(stretches))
}

func (curvePresenter) panel(r *Result, c curves) chart.Panel {
	var y []float64 // one for each measurement
	for j, w := range r.W {
		y = append(y, slices.Repeat(r.Y[j:j+1], len(w))...)
	}
	y = stats.Thin(y, drawnPoints)
	data := chart.Points{Label: shown("data", r.Measurements), X: r.originals(r.someMeasurements(drawnPoints)), Y: y, Faint: true}
	// A curve may stray a third of the data's range; a pole is cut off.
	bottom, top := floats.Min(y), floats.Max(y)
	low, high := c.extremes()
	low = max(min(low, bottom), bottom-(top-bottom)/3)
	high = min(max(high, top), top+(top-bottom)/3)
	across := chart.Axis{Label: r.XLabel, Log: r.Log}
	return chart.Panel{Title: r.titled("Regression on the true value"), X: across, Y: padded(r.YLabel, low, high), Marks: append(r.marks(c, naiveLabel, data), r.limitMarks(low, high)...)}
}
