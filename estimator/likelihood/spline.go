package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// spline is cubic B-splines on the cells, with knots evenly spaced in the warped coordinate.
type spline struct {
	columns []strip
	// peaks are where they are highest, in that coordinate, and x is the same in X's.
	peaks, x []float64
}

// newSpline puts the knots about that far apart, within limits on their number.
func newSpline(g *grid, spacing float64, most int) *spline {
	cells := len(g.x)
	intervals := max(min(int(math.Ceil(g.length()/spacing)), most-3, cells*2/3), 1)
	s := &spline{make([]strip, intervals+3), make([]float64, intervals+3), make([]float64, intervals+3)}
	per, free := float64(cells)/float64(intervals), make([]float64, 4*cells+len(s.columns))
	for k := range s.columns {
		peak := float64(k-1) * per
		first, end := max(int(math.Ceil(peak-2*per-0.5)), 0), min(int(math.Ceil(peak+2*per-0.5)), cells)
		s.columns[k], free = strip{first, free[:end-first]}, free[end-first:]
		s.peaks[k] = g.start + peak*g.step
		s.x[k] = g.at(peak)
		for i := range s.columns[k].values {
			u := math.Abs(float64(first+i)+0.5-peak) / per
			outer, inner := max(2-u, 0), max(1-u, 0)
			s.columns[k].values[i] = (outer*outer*outer - 4*inner*inner*inner) / 6
		}
	}
	return s
}

// combination returns the spline with those coefficients, at the cells.
func (s *spline) combination(theta []float64) []float64 {
	values := make([]float64, s.columns[len(s.columns)-1].end())
	addCombination(values, s.columns, theta)
	return values
}

// addCombination adds Σ θ[k]·columns[k] to dst.
func addCombination(dst []float64, columns []strip, theta []float64) {
	for k, c := range columns {
		to := c.of(dst)[:len(c.values)]
		for i, v := range c.values {
			to[i] += theta[k] * v
		}
	}
}

// addCurvature adds Σ weights[i]·column·columnᵀ over cells i.
// Later columns must not start or end sooner. work has room for one.
func addCurvature(dst *triangle, columns []strip, weights, work []float64) {
	for k, a := range columns {
		row, weighted := dst.row(k), floats.MulTo(work[:len(a.values)], a.values, a.of(weights))
		for l := k; l >= 0 && columns[l].end() > a.first; l-- {
			b := columns[l].values[a.first-columns[l].first:]
			row[l] += floats.Dot(b, weighted[:len(b)])
		}
	}
}

// differences returns the divided differences of that order at the points, each
// scaled so that the sum of their squares is the integral of a squared derivative.
func differences(points []float64, order int) []strip {
	all := make([]strip, len(points)-order)
	free := make([]float64, len(all)*(order+1))
	for k := range all {
		at := points[k : k+order+1]
		all[k], free = strip{k, free[:order+1]}, free[order+1:]
		scale := math.Gamma(float64(order+1)) * math.Sqrt((at[order]-at[0])/float64(order))
		for i, x := range at {
			all[k].values[i] = scale
			for l, other := range at {
				if l != i {
					all[k].values[i] /= x - other
				}
			}
		}
	}
	return all
}

// denseColumns returns so many strips of zeros, on all the cells.
func denseColumns(count, cells int) []strip {
	columns, free := make([]strip, count), make([]float64, count*cells)
	for k := range columns {
		columns[k].values = free[k*cells : (k+1)*cells]
	}
	return columns
}
