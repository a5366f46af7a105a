package grid

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
)

// Spline is a basis of cubic B-splines, whose knots are evenly spaced in t.
type Spline struct {
	// Columns holds each B-spline's values at the bins.
	Columns []linalg.Strip
	// T holds the knots at which they are highest, and X the same knots as values of X.
	T, X []float64
}

// NewSpline puts the knots about spacing apart, with at most maxColumns B-splines.
func NewSpline(g *Grid, spacing float64, maxColumns int) *Spline {
	const degree = 3
	bins := len(g.X)
	wanted := int(math.Ceil(g.Step * float64(bins) / spacing))
	intervals := max(min(wanted, maxColumns-degree, bins*2/3), 1) // each holds a bin and a half, or more
	binsPerInterval := float64(bins) / float64(intervals)
	count := intervals + degree
	s := &Spline{make([]linalg.Strip, count), make([]float64, count), make([]float64, count)}
	memory := make([]float64, (degree+1)*bins+count)
	for k := range s.Columns {
		knot := float64(k-1) * binsPerInterval // as a position
		s.T[k] = g.start + knot*g.Step
		s.X[k] = g.At(knot)
		// A B-spline reaches two intervals to each side.
		first := max(int(math.Ceil(knot-2*binsPerInterval-0.5)), 0)
		end := min(int(math.Ceil(knot+2*binsPerInterval-0.5)), bins)
		values := memory[:end-first]
		memory = memory[end-first:]
		for i := range values {
			u := math.Abs(float64(first+i)+0.5-knot) / binsPerInterval
			outer, inner := max(2-u, 0), max(1-u, 0)
			values[i] = (outer*outer*outer - 4*inner*inner*inner) / 6
		}
		s.Columns[k] = linalg.Strip{First: first, Values: values}
	}
	return s
}

// Values returns the spline with those coefficients, at the bins. It ignores any further entries of theta.
func (s *Spline) Values(theta []float64) []float64 {
	values := make([]float64, s.Columns[len(s.Columns)-1].End())
	linalg.AddCombination(values, s.Columns, theta)
	return values
}

// Differences returns the vectors d that take divided differences of that order at the
// knots. They are scaled so that Σ(d·θ)² is about the integral of the square of that derivative.
func Differences(knots []float64, order int) []linalg.Strip {
	all := linalg.Zeros(len(knots)-order, order+1)
	factorial := math.Gamma(float64(order + 1))
	for k := range all {
		all[k].First = k
		at := all[k].Of(knots)
		scale := factorial * math.Sqrt((at[order]-at[0])/float64(order))
		for i, x := range at {
			all[k].Values[i] = scale
			for l, other := range at {
				if l != i {
					all[k].Values[i] /= x - other
				}
			}
		}
	}
	return all
}
