package errormodel

import "example.com/simstudy/internal/numeric/reuse"

// blur convolves a function v on some bins with a Laplace density of variance 2a.
//
// The result y solves (I − a·D)·y = v, where D is the second derivative. Times the bins'
// widths, that system is symmetric and tridiagonal. So it takes time linear in the
// bins, and it adds exactly that variance, however small it is beside a bin.
type blur struct {
	width []float64
	// inverseGap is 1 over the distance from each bin's centre to the next.
	inverseGap []float64
	// The system's factors are L·diag(pivot)·Lᵀ, where L has ones on its diagonal, and −ratio[i] under the i-th. The last ratio is zero.
	ratio, inversePivot []float64
}

// set factorises the system for bins with those centres and widths.
func (b *blur) set(x, width []float64, variance float64) {
	a, last := variance/2, len(x)-1
	b.width = width
	b.inverseGap = reuse.Resize(b.inverseGap, last)
	b.ratio = reuse.Zeroed(b.ratio, len(x))
	b.inversePivot = reuse.Resize(b.inversePivot, len(x))
	pivot := width[0]
	for i := range b.inverseGap {
		b.inverseGap[i] = 1 / (x[i+1] - x[i])
		coupling := a * b.inverseGap[i]
		b.inversePivot[i] = 1 / (pivot + coupling)
		b.ratio[i] = coupling * b.inversePivot[i]
		pivot = width[i+1] + coupling*(1-b.ratio[i])
	}
	b.inversePivot[last] = 1 / pivot
}

// within returns the blur of a function that is negligible outside the bins from first up to end. It shares b's memory.
func (b *blur) within(first, end int) blur {
	return blur{b.width[first:end], b.inverseGap[first : end-1], b.ratio[first:end], b.inversePivot[first:end]}
}

// apply replaces v by y. Each pass takes two bins at a time, so that half as many steps wait for the one before.
func (b *blur) apply(v []float64) {
	width, ratio, inversePivot := b.width[:len(v)], b.ratio[:len(v)], b.inversePivot[:len(v)]
	last := len(v) - 1

	var carried float64 // from the bins below
	for i := 0; i < last; i += 2 {
		own, next := v[i]*width[i], v[i+1]*width[i+1]
		next += ratio[i] * own
		v[i] = (own + carried) * inversePivot[i]
		v[i+1] = (next + ratio[i]*carried) * inversePivot[i+1]
		carried = ratio[i+1]*next + ratio[i+1]*ratio[i]*carried
	}
	if last%2 == 0 {
		v[last] = (v[last]*width[last] + carried) * inversePivot[last]
	}

	above := v[last]
	for i := last - 1; i > 0; i -= 2 {
		own := v[i]
		v[i] = own + ratio[i]*above
		above = v[i-1] + ratio[i-1]*own + ratio[i-1]*ratio[i]*above
		v[i-1] = above
	}
	if last%2 == 1 {
		v[0] += ratio[0] * above
	}
}
