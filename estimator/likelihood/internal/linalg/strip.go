// Package linalg is the linear algebra of a fit: vectors that are zero outside a
// run of entries, small symmetric matrices, and their Cholesky factors.
//
// A fit factorises hundreds of matrices with 7 to 25 rows. At those sizes gonum
// takes 16 to 5 times as long as the plain loops here.
package linalg

// Strip is a vector that holds Values from the index First on, and is zero
// elsewhere. A B-spline and a subject's likelihood on the grid are both strips.
type Strip struct {
	First  int
	Values []float64
}

// Dense returns the strip that starts at index 0.
func Dense(values []float64) Strip { return Strip{0, values} }

// Zeros returns count dense strips of zeros, each of the given length.
func Zeros(count, length int) []Strip {
	strips := make([]Strip, count)
	memory := make([]float64, count*length)
	for k := range strips {
		strips[k].Values = memory[k*length : (k+1)*length]
	}
	return strips
}

// End returns the index after that of the last value.
func (s Strip) End() int { return s.First + len(s.Values) }

// Of returns the part of a whole vector that s covers.
func (s Strip) Of(whole []float64) []float64 { return whole[s.First:s.End()] }

// Dot returns the inner product of s with a whole vector.
func (s Strip) Dot(whole []float64) float64 { return Dot(s.Values, s.Of(whole)) }

// Within returns the part of s from the index first up to, but not including, end.
func (s Strip) Within(first, end int) Strip {
	first, end = max(first, s.First), min(end, s.End())
	if first >= end {
		return Strip{}
	}
	return Strip{first, s.Values[first-s.First : end-s.First]}
}

// Trimmed returns s without the values at either end that are under least.
func (s Strip) Trimmed(least float64) Strip {
	first, end := 0, len(s.Values)
	for first < end && s.Values[first] < least {
		first++
	}
	for first < end && s.Values[end-1] < least {
		end--
	}
	return Strip{s.First + first, s.Values[first:end]}
}

// Dot returns Σ a[i]·b[i] over the entries of a. It is short enough to be inlined,
// and keeps two sums so that each addition need not wait for the one before.
func Dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	for i := 1; i < len(a); i += 2 {
		even += a[i-1] * b[i-1]
		odd += a[i] * b[i]
	}
	if len(a)%2 == 1 {
		even += a[len(a)-1] * b[len(a)-1]
	}
	return even + odd
}

// AddCombination adds Σ coefficients[k]·columns[k] to dst.
func AddCombination(dst []float64, columns []Strip, coefficients []float64) {
	for k, c := range columns {
		covered := c.Of(dst)[:len(c.Values)]
		for i, v := range c.Values {
			covered[i] += coefficients[k] * v
		}
	}
}
