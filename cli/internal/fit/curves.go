package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
)

// curves is an estimate at some points, with what is drawn beside it. Naive, low and high are nil where there are none.
type curves struct{ x, estimate, naive, low, high []float64 }

func (r *Result) curves() curves { return curves{r.X, r.Estimate, r.Naive, r.Low, r.High} }

// each applies a function to every curve but x.
func (c curves) each(x []float64, f func([]float64) []float64) curves {
	for _, values := range []*[]float64{&c.estimate, &c.naive, &c.low, &c.high} {
		if *values != nil {
			*values = f(*values)
		}
	}
	c.x = x
	return c
}

// originals undoes any logarithm.
func (r *Result) originals(x []float64) []float64 {
	x = slices.Clone(x)
	for i, v := range x {
		x[i] = r.Original(v)
	}
	return x
}

// original returns the curves in the file's units. A density is then that of exp(X).
func (r *Result) original() curves {
	x := r.originals(r.X)
	return r.curves().each(x, func(values []float64) []float64 {
		if r.Log && r.Y == nil {
			return floats.DivTo(make([]float64, len(x)), values, x)
		}
		return values
	})
}

// shownRange returns the part of the grid, in the units of W, that a figure of X shows. A default
// grid loses a tail that holds under a hundredth of the subjects and is half as long as all the rest.
func (r *Result) shownRange() (low, high float64) {
	low, high = r.X[0], r.X[len(r.X)-1]
	from, to := r.Original(r.raw.quantile(0.01)), r.Original(r.raw.quantile(0.99))
	if r.ownGrid || from == to {
		return low, high
	}
	if r.Original(high)-to > (to-from)/2 {
		high = r.Scaled(to + (to-from)/4)
	}
	if from-r.Original(low) > (to-from)/2 && r.Limits == 0 {
		low = max(low, r.Scaled(from-(to-from)/4))
	}
	return low, high
}

// within returns the part of the curves from low to high, with a point beyond each.
func (c curves) within(low, high float64) curves {
	first, _ := slices.BinarySearch(c.x, low)
	end, _ := slices.BinarySearch(c.x, high)
	first, end = max(first-1, 0), min(end+1, len(c.x))
	return c.each(c.x[first:end], func(values []float64) []float64 { return values[first:end] })
}

// addDistribution works out the distribution function for its figure, which a failure leaves out.
func (r *Result) addDistribution(q estimator.Quantities) {
	if r.Y != nil && !r.Asked() {
		return
	}
	low, high := r.shownRange()
	c := &curves{x: floats.Span(make([]float64, 2*defaultPoints), low, high)}
	for i, x := range c.x {
		above, err := q.Above(x, r.Bands.Level)
		if err != nil {
			return
		}
		c.x[i], c.estimate, c.naive = r.Original(x), append(c.estimate, 1-above.Estimate), append(c.naive, 1-r.raw.above(x))
		if !math.IsNaN(above.Low) {
			c.low, c.high = append(c.low, 1-above.High), append(c.high, 1-above.Low)
		}
	}
	r.distribution = c
}
