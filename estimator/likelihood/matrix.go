package likelihood

import (
	"math"

	"example.com/simstudy/internal/numeric/reuse"
)

// triangle is the lower half of a symmetric matrix, or of its Cholesky factor L.
// A fit factorises hundreds of these, and at 7 to 25 rows gonum takes 16 to 5 times as long.
type triangle struct {
	n      int
	values []float64
}

// reset makes t a zero matrix of that size.
func (t *triangle) reset(n int) { t.n, t.values = n, reuse.Zeroed(t.values, n*(n+1)/2) }

// resize leaves the entries for the caller to set.
func (t *triangle) resize(n int) { t.n, t.values = n, reuse.Resize(t.values, n*(n+1)/2) }

// whole returns the rows of the symmetric matrix.
func (t *triangle) whole() []strip {
	rows := denseColumns(t.n, t.n)
	for i := range rows {
		for k, v := range t.row(i) {
			rows[i].values[k], rows[k].values[i] = v, v
		}
	}
	return rows
}

func (t *triangle) set(from *triangle) { t.n, t.values = from.n, append(t.values[:0], from.values...) }

// row returns row i up to the diagonal.
func (t *triangle) row(i int) []float64 { return t.values[i*(i+1)/2:][:i+1] }

// addOuter adds weight·v·vᵀ.
func (t *triangle) addOuter(weight float64, v strip) {
	for i, a := range v.values {
		row := t.row(v.first + i)[v.first:]
		a *= weight
		for k, b := range v.values[:len(row)] {
			row[k] += a * b
		}
	}
}

// addProduct adds t·v to dst.
func (t *triangle) addProduct(dst, v []float64) {
	for i := range t.n {
		row, own, sum := t.row(i), v[i], 0.0
		for k, a := range row[:i] {
			dst[k] += a * own
			sum += a * v[k]
		}
		dst[i] += sum + row[i]*own
	}
}

// quadratic returns vᵀ·t·v.
func (t *triangle) quadratic(v []float64) (sum float64) {
	for i := range t.n {
		row := t.row(i)
		sum += v[i] * (2*dot(row[:i], v) + row[i]*v[i])
	}
	return sum
}

func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	for i := 1; i < len(a); i += 2 {
		even, odd = even+a[i-1]*b[i-1], odd+a[i]*b[i]
	}
	if len(a)%2 == 1 {
		even += a[len(a)-1] * b[len(a)-1]
	}
	return even + odd
}

// factorise replaces t by L, and reports whether it was positive definite.
// The diagonal is kept as its reciprocal.
func (t *triangle) factorise() bool {
	// It goes by columns, whose entries do not wait for one another as a row's do.
	for k := range t.n {
		row := t.row(k)
		pivot := row[k] - dot(row[:k], row)
		if !(pivot > 0) {
			return false
		}
		per := 1 / math.Sqrt(pivot)
		row[k] = per
		for i, rest := k+1, t.values[(k+1)*(k+2)/2:]; i < t.n; i, rest = i+1, rest[i+1:] {
			own, below := rest[k], rest[:k]
			for l, a := range row[:k] {
				own -= a * below[l]
			}
			rest[k] = own * per
		}
	}
	return true
}

// forward replaces v by L⁻¹·v.
func (t *triangle) forward(v []float64) {
	rest := t.values
	for i, own := range v {
		for k, a := range rest[:i] {
			own -= a * v[k]
		}
		v[i], rest = own*rest[i], rest[i+1:]
	}
}

// backward replaces v by L⁻ᵀ·v.
func (t *triangle) backward(v []float64) {
	for i := len(v) - 1; i >= 0; i-- {
		row := t.row(i)
		own := v[i] * row[i]
		v[i] = own
		for k, a := range row[:i] {
			v[k] -= a * own
		}
	}
}

// solve replaces v by (L·Lᵀ)⁻¹·v.
func (t *triangle) solve(v []float64) {
	t.forward(v)
	t.backward(v)
}

// column returns column k of L.
func (t *triangle) column(k int) []float64 {
	v := make([]float64, t.n)
	v[k] = 1 / t.row(k)[k]
	for i := k + 1; i < t.n; i++ {
		v[i] = t.row(i)[k]
	}
	return v
}

// invertInto sets the first rows of dst to (L·Lᵀ)⁻¹.
func (t *triangle) invertInto(dst *triangle) {
	columns := denseColumns(t.n, t.n) // of L⁻¹, from the diagonal down
	for k, c := range columns {
		t.variance(strip{k, []float64{1}}, c.values[k:])
		for i := range k + 1 {
			dst.row(k)[i] = dot(c.values[k:], columns[i].values[k:])
		}
	}
}

// variance returns vᵀ·(L·Lᵀ)⁻¹·v, and leaves L⁻¹·v in work, from v's first entry on.
func (t *triangle) variance(v strip, work []float64) (sum float64) {
	work = work[:t.n-v.first]
	clear(work[copy(work, v.values):])
	for i := range work {
		row := t.row(v.first + i)[v.first:]
		work[i] = (work[i] - dot(row[:i], work)) * row[i]
		sum += work[i] * work[i]
	}
	return sum
}

// logRoot returns log det L.
func (t *triangle) logRoot() (sum float64) {
	product := 1.0
	for i := range t.n {
		if product *= t.row(i)[i]; i%8 == 7 || i == t.n-1 {
			sum, product = sum-math.Log(product), 1
		}
	}
	return sum
}
