package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
)

// curves is an estimate at some points, with what is drawn beside it. Naive, Low and High are nil where there are none.
type curves struct{ X, Estimate, Naive, Low, High []float64 }

// curves returns the estimate on its grid, as yet without a band.
func (f *fitted) curves() (curves, error) {
	x := f.Grid
	if x == nil {
		x = f.presenter.grid(f)
	}
	values, err := f.presenter.evaluate(f, x)
	if err != nil {
		return curves{}, err
	}
	if i := slices.IndexFunc(values, func(v float64) bool { return math.IsNaN(v - v) }); i >= 0 {
		return curves{}, fmt.Errorf("the estimate is not finite at x = %g: narrow --grid, or give a larger --bandwidth", x[i])
	}
	return curves{X: x, Estimate: values, Naive: f.naive(x)}, nil
}

// naive returns the estimate that ignores the error. The fit stands without it, so a failure gives nil.
func (f *fitted) naive(x []float64) []float64 {
	method := estimator.Naive{Kernel: f.Support.Kernel}
	values := make([]float64, len(x))
	e, _, err := f.fitOverHeaps(method, method.Supports())
	if err != nil || e.Eval(values, x) != nil {
		return nil
	}
	return values
}

// each returns the curves at new points, with a function applied to each of them.
func (c curves) each(x []float64, f func([]float64) []float64) curves {
	for _, values := range []*[]float64{&c.Estimate, &c.Naive, &c.Low, &c.High} {
		if *values != nil {
			*values = f(*values)
		}
	}
	c.X = x
	return c
}

// extremes returns the least and the greatest value on any of the curves.
func (c curves) extremes() (low, high float64) {
	all := slices.Concat(c.Estimate, c.Naive, c.Low, c.High)
	return floats.Min(all), floats.Max(all)
}

// original returns the curves in the file's units. After a logarithm, the density of exp(X) at v is f(log v)/v.
func (r *Result) original() curves {
	x := r.originals(r.X)
	return r.each(x, func(values []float64) []float64 {
		if r.Log && r.ofDistribution() {
			return floats.DivTo(make([]float64, len(x)), values, x)
		}
		return values
	})
}

// shownRange returns the part of the grid, in the units of W, that a figure of X shows. A default
// grid loses a tail that holds under a hundredth of the subjects and is half as long as all the rest.
func (f *facts) shownRange(grid []float64) (low, high float64) {
	low, high = grid[0], grid[len(grid)-1]
	from, to := f.Original(f.raw.quantile(0.01)), f.Original(f.raw.quantile(0.99))
	if f.Grid != nil || from == to {
		return low, high
	}
	seen := f.seen()
	if f.Original(high)-to > (to-from)/2 && math.IsInf(seen.high, 0) {
		high = f.Scaled(to + (to-from)/4)
	}
	if from-f.Original(low) > (to-from)/2 && math.IsInf(seen.low, 0) {
		low = max(low, f.Scaled(from-(to-from)/4))
	}
	return low, high
}

// within returns the part of the curves from low to high, with a point beyond each.
func (c curves) within(low, high float64) curves {
	first, _ := slices.BinarySearch(c.X, low)
	end, _ := slices.BinarySearch(c.X, high)
	first, end = max(first-1, 0), min(end+1, len(c.X))
	return c.each(c.X[first:end], func(values []float64) []float64 { return values[first:end] })
}

// distributionFunction returns that of X over the shown part of the grid, in the file's units. A failure gives nil, and leaves its figure out.
func (f *fitted) distributionFunction(q estimator.Quantities, grid []float64) *curves {
	low, high := f.shownRange(grid)
	points := floats.Span(make([]float64, 2*defaultPoints), low, high)
	c := &curves{X: f.originals(points)}
	for _, x := range points {
		above, err := q.Above(x, f.Bands.Level)
		if err != nil {
			return nil
		}
		c.Estimate = append(c.Estimate, 1-above.Estimate)
		c.Naive = append(c.Naive, 1-f.raw.above(x))
		if !math.IsNaN(above.Low) {
			c.Low, c.High = append(c.Low, 1-above.High), append(c.High, 1-above.Low)
		}
	}
	return c
}
