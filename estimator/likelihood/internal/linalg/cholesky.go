package linalg

import (
	"math"
	"slices"
)

// Cholesky is the lower triangular factor L of a positive definite matrix A = L·Lᵀ.
// Its diagonal is stored as reciprocals, so that solving needs no division.
type Cholesky struct{ triangle }

// Factorise returns the Cholesky factor of a, and reports whether a was positive
// definite. The factor is written over a, and lasts until a is next set.
func (a *Symmetric) Factorise() (Cholesky, bool) {
	// It goes by columns, whose entries do not wait for one another as a row's do.
	for k := range a.n {
		row := a.Row(k)
		pivot := row[k] - Dot(row[:k], row)
		if !(pivot > 0) {
			return Cholesky(*a), false
		}
		reciprocal := 1 / math.Sqrt(pivot)
		row[k] = reciprocal
		rest := a.Values[(k+1)*(k+2)/2:] // the rows from i on
		for i := k + 1; i < a.n; i++ {
			entry, before := rest[k], rest[:k]
			for l, v := range row[:k] {
				entry -= v * before[l]
			}
			rest[k] = entry * reciprocal
			rest = rest[i+1:]
		}
	}
	return Cholesky(*a), true
}

// Clone returns a copy of c that has its own memory.
func (c *Cholesky) Clone() Cholesky { return Cholesky{triangle{c.n, slices.Clone(c.Values)}} }

// Forward replaces v by L⁻¹·v.
func (c *Cholesky) Forward(v []float64) {
	rest := c.Values // the rows from i on
	for i, vi := range v {
		for k, entry := range rest[:i] {
			vi -= entry * v[k]
		}
		v[i] = vi * rest[i]
		rest = rest[i+1:]
	}
}

// Backward replaces v by L⁻ᵀ·v.
func (c *Cholesky) Backward(v []float64) {
	for i := len(v) - 1; i >= 0; i-- {
		row := c.Row(i)
		vi := v[i] * row[i]
		v[i] = vi
		for k, entry := range row[:i] {
			v[k] -= entry * vi
		}
	}
}

// Solve replaces v by A⁻¹·v.
func (c *Cholesky) Solve(v []float64) {
	c.Forward(v)
	c.Backward(v)
}

// Column returns column k of L.
func (c *Cholesky) Column(k int) []float64 {
	column := make([]float64, c.n)
	column[k] = 1 / c.Row(k)[k]
	for i := k + 1; i < c.n; i++ {
		column[i] = c.Row(i)[k]
	}
	return column
}

// InverseTo writes A⁻¹ over the first rows of dst, which may have more rows than A.
func (c *Cholesky) InverseTo(dst *Symmetric) {
	columns := Zeros(c.n, c.n) // of L⁻¹, which are zero above the diagonal
	for k, column := range columns {
		c.InverseQuadratic(Strip{k, []float64{1}}, column.Values[k:])
		for i := range k + 1 {
			dst.Row(k)[i] = Dot(column.Values[k:], columns[i].Values[k:])
		}
	}
}

// InverseQuadratic returns vᵀ·A⁻¹·v, which is the variance of v·θ if θ has the
// precision A. It leaves in work the entries of L⁻¹·v from the index v.First on.
func (c *Cholesky) InverseQuadratic(v Strip, work []float64) (sum float64) {
	work = work[:c.n-v.First]
	copy(work, v.Values)
	clear(work[len(v.Values):])
	for i := range work {
		row := c.Row(v.First + i)[v.First:]
		work[i] = (work[i] - Dot(row[:i], work)) * row[i]
		sum += work[i] * work[i]
	}
	return sum
}

// LogDet returns log det L, which is half of log det A.
func (c *Cholesky) LogDet() (sum float64) {
	const batch = 8 // entries share one logarithm, and are too few for their product to overflow
	product := 1.0
	for i := range c.n {
		product *= c.Row(i)[i]
		if (i+1)%batch == 0 || i == c.n-1 {
			sum -= math.Log(product)
			product = 1
		}
	}
	return sum
}
