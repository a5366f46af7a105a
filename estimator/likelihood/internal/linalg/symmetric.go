package linalg

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
)

// triangle is the lower half of a square matrix, stored row after row.
type triangle struct {
	n      int
	Values []float64
}

// Row returns row i, up to and including the diagonal.
func (t *triangle) Row(i int) []float64 { return t.Values[i*(i+1)/2:][:i+1] }

// Symmetric is a symmetric matrix, of which only the lower half is stored.
type Symmetric struct{ triangle }

// Resize gives a n rows. It keeps those that it has, and leaves any new ones for the caller to set.
func (a *Symmetric) Resize(n int) {
	a.n = n
	a.Values = reuse.Resize(a.Values, n*(n+1)/2)
}

// Reset makes a the zero matrix with n rows.
func (a *Symmetric) Reset(n int) {
	a.Resize(n)
	clear(a.Values)
}

// Set makes a a copy of b.
func (a *Symmetric) Set(b *Symmetric) {
	a.Resize(b.n)
	copy(a.Values, b.Values)
}

// FullRows returns a copy of the rows, with both halves of the matrix filled in.
func (a *Symmetric) FullRows() []Strip {
	rows := Zeros(a.n, a.n)
	for i := range rows {
		for k, v := range a.Row(i) {
			rows[i].Values[k] = v
			rows[k].Values[i] = v
		}
	}
	return rows
}

// AddOuter adds weight·v·vᵀ to a.
func (a *Symmetric) AddOuter(weight float64, v Strip) {
	for i, left := range v.Values {
		row := a.Row(v.First + i)[v.First:]
		left *= weight
		for k, right := range v.Values[:len(row)] {
			row[k] += left * right
		}
	}
}

// AddGram adds Bᵀ·diag(weights)·B to a, where B has the given columns. No column
// may start or end before the one before it. work must have room for any column.
func (a *Symmetric) AddGram(columns []Strip, weights, work []float64) {
	for k, c := range columns {
		row := a.Row(k)
		weighted := floats.MulTo(work[:len(c.Values)], c.Values, c.Of(weights))
		for l := k; l >= 0 && columns[l].End() > c.First; l-- {
			overlap := columns[l].Values[c.First-columns[l].First:]
			row[l] += floats.Dot(overlap, weighted[:len(overlap)])
		}
	}
}

// AddProductTo adds a·v to dst.
func (a *Symmetric) AddProductTo(dst, v []float64) {
	for i := range a.n {
		row, vi := a.Row(i), v[i]
		var sum float64
		for k, entry := range row[:i] {
			dst[k] += entry * vi
			sum += entry * v[k]
		}
		dst[i] += sum + row[i]*vi
	}
}

// Quadratic returns vᵀ·a·v.
func (a *Symmetric) Quadratic(v []float64) (sum float64) {
	for i := range a.n {
		row := a.Row(i)
		sum += v[i] * (2*Dot(row[:i], v) + row[i]*v[i])
	}
	return sum
}

// TraceOfProduct returns the trace of a·b.
func (a *Symmetric) TraceOfProduct(b *Symmetric) (trace float64) {
	for i := range a.n {
		left, right := a.Row(i), b.Row(i)
		trace += 2*Dot(left[:i], right) + left[i]*right[i]
	}
	return trace
}
