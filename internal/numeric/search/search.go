// Package search finds roots and minima of functions of one positive number,
// such as a bandwidth. It works on the logarithm of that number, so results
// scale with the starting point, and it does not allocate.
package search

import "math"

const (
	// stride is the logarithmic step taken while looking for a bracket. It is
	// small because a small bandwidth is costly to try.
	stride   = 0.25
	maxSteps = 200
)

// Root returns the zero of an increasing function f, to the given relative
// tolerance, looking outwards from start. It returns NaN if f does, or if f
// never changes sign. It uses the Illinois form of false position.
func Root(f func(float64) float64, start, tolerance float64) float64 {
	a, fa := 0.0, f(start)
	step := math.Copysign(stride, -fa)
	b, fb := a, fa
	for i := 0; fa*fb > 0; i++ {
		if i == maxSteps {
			return math.NaN()
		}
		a, fa = b, fb
		b += step
		fb = f(start * math.Exp(b))
	}
	for i := 0; fb != 0 && i < maxSteps; i++ {
		if math.IsNaN(fb) {
			return fb
		}
		c := (a + b) / 2
		if !math.IsInf(fa-fb, 0) {
			c = b - fb*(b-a)/(fb-fa)
		}
		if math.Abs(c-b) < tolerance {
			return start * math.Exp(c)
		}
		fc := f(start * math.Exp(c))
		if fc*fb < 0 {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		b, fb = c, fc
	}
	return start * math.Exp(b)
}

// point is a logarithmic position and the function's value there.
type point struct{ x, f float64 }

// Descend returns the local minimum of f that lies downhill of start, to the
// given relative tolerance, or NaN if there is none. NaN counts as infinite.
func Descend(f func(float64) float64, start, tolerance float64) float64 {
	at := func(x float64) point { return point{x, orInf(f(start * math.Exp(x)))} }
	a, b := at(0), at(-stride)
	if b.f >= a.f {
		a, b = b, a
	}
	for range maxSteps {
		c := at(2*b.x - a.x)
		if c.f > b.f {
			return start * math.Exp(refine(at, a, b, c, tolerance))
		}
		a, b = b, c
	}
	return math.NaN()
}

// Scan returns the best of the local minima of f on [low, high] that a grid of
// count points can tell apart, or NaN if f is nowhere finite.
func Scan(f func(float64) float64, low, high float64, count int, tolerance float64) float64 {
	at := func(x float64) point { return point{x, orInf(f(low * math.Exp(x)))} }
	step := math.Log(high/low) / float64(count-1)
	best, index := at(0), 0
	for i := 1; i < count; i++ {
		if p := at(float64(i) * step); p.f < best.f {
			best, index = p, i
		}
	}
	switch {
	case math.IsInf(best.f, 1):
		return math.NaN()
	case index == 0 || index == count-1:
		return low * math.Exp(best.x)
	}
	return low * math.Exp(refine(at, at(best.x-step), best, at(best.x+step), tolerance))
}

// refine narrows a bracket whose middle point b is lowest. It takes the vertex
// of the parabola through the three points, and every third time, or when that
// fails, a golden section of the wider side.
func refine(at func(float64) point, a, b, c point, tolerance float64) float64 {
	if a.x > c.x {
		a, c = c, a
	}
	for i := 1; c.x-a.x > tolerance && i < maxSteps; i++ {
		left, right := (b.x-a.x)*(b.f-c.f), (b.x-c.x)*(b.f-a.f)
		x := b.x - ((b.x-a.x)*left-(b.x-c.x)*right)/(2*(left-right))
		inside := x > a.x && x < c.x
		if inside && i > 2 && math.Abs(x-b.x) < tolerance {
			return x
		}
		if !inside || i%3 == 0 || x == b.x {
			far := a.x
			if c.x-b.x > b.x-a.x {
				far = c.x
			}
			x = b.x + 0.382*(far-b.x)
		}
		switch p := at(x); {
		case p.f < b.f && x < b.x:
			b, c = p, b
		case p.f < b.f:
			a, b = b, p
		case x < b.x:
			a = p
		default:
			c = p
		}
	}
	return b.x
}

func orInf(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// Bisect halves, so many times, an interval at whose one end a condition holds
// and at whose other it fails. It returns the ends that are left, in that order.
func Bisect(holds func(float64) bool, inside, outside float64, steps int) (float64, float64) {
	for range steps {
		if middle := (inside + outside) / 2; holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside, outside
}
