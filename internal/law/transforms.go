package law

import (
	"math"
	"math/cmplx"
)

// Each transform here is an integral over the whole line of a smooth function that dies quickly.
// The trapezoid rule then gives it to about twelve digits.

// negligible is how far the logarithm of an integrand must fall below its peak for the rest to be left out.
const negligible = 36

// sweep calls add at peak + k·step, for k = 0, 1, 2, … and then k = −1, −2, …, while logHeight is not negligible.
// It passes the height relative to that at the peak.
func sweep(peak, step float64, logHeight func(u float64) float64, add func(u, height float64)) {
	top := logHeight(peak)
	add(peak, 1)
	for _, direction := range []float64{1, -1} {
		for k := 1.0; ; k++ {
			u := peak + direction*k*step
			fall := logHeight(u) - top
			if !(fall > -negligible) {
				break
			}
			add(u, math.Exp(fall))
		}
	}
}

// transform uses that a t variable is normal with the variance a/G, for a = ν/2 and G gamma with the shape a. With G = exp(u),
//
//	φ(t) = (1/Γ(a))·∫exp(a·u − exp(u) − c·exp(−u)) du, where c = a·t²/2.
func (s student) transform(t float64) complex128 {
	const stepShare = 0.25 // of the integrand's width at its peak
	a := s.nu / 2
	c := a * t * t / 2
	curvature := math.Sqrt(a*a + 4*c)
	peak, step := math.Log((a+curvature)/2), stepShare/math.Sqrt(curvature)
	logHeight := func(u float64) float64 {
		g := math.Exp(u)
		return a*u - g - c/g
	}
	sum := 0.0
	sweep(peak, step, logHeight, func(_, height float64) { sum += height })
	return complex(sum*step*math.Exp(logHeight(peak)-logGamma(a)), 0)
}

// transform moves the path of integration over the normal variable from n to n + iθ/σ, where the integrand
// no longer oscillates without end. For t > 0,
//
//	φ(t) = (1/√(2π))·∫exp(i·t·exp(σn + iθ) − (n + iθ/σ)²/2) dn.
func (l logNormal) transform(t float64) complex128 {
	const (
		// Moving the path by d multiplies rounding errors by exp(d²/2), which is 90 at this limit.
		farthest = 3
		// stepOfOne serves σ ≤ 1. The integrand's features narrow as 1/σ beyond that.
		stepOfOne = 0.2
	)
	if t < 0 {
		return cmplx.Conj(l.transform(-t))
	}
	theta := min(math.Pi/2, farthest*l.sigma)
	turned, offset := cmplx.Rect(t, theta+math.Pi/2), theta/l.sigma
	step := stepOfOne / max(l.sigma, 1)
	var sum complex128
	sweep(0, step, func(n float64) float64 { return -n * n / 2 }, func(n, _ float64) {
		moved := complex(n, offset)
		sum += cmplx.Exp(turned*complex(math.Exp(l.sigma*n), 0) - moved*moved/2)
	})
	return sum * complex(step/math.Sqrt(2*math.Pi), 0)
}

// transform integrates over u = logit z, whose density is in proportion to z^a·(1 − z)^b.
func (b beta) transform(t float64) complex128 {
	if b.a > b.b { // 1 − Z has its mass near zero, where the step below can allow for that
		return cmplx.Rect(1, t) * beta{a: b.b, b: b.a}.transform(-t)
	}
	// The step must resolve exp(itz), whose frequency in u is t·z·(1 − z), and also the density itself.
	const (
		safety        = 2
		ownFrequency  = 12 // of the density of u, over its width at the peak
		widestDensity = 1  // a flatter one still has its bends over this width
	)
	farthest := (b.a + math.Sqrt(2*negligible*b.a) + negligible) / (b.a + b.b) // no mass lies beyond this z
	width := min(math.Sqrt(1/b.a+1/b.b), widestDensity)
	step := 2 * math.Pi / (safety*math.Abs(t)*min(farthest, 0.25) + safety*ownFrequency/width)
	logHeight := func(u float64) float64 { return b.a*u - (b.a+b.b)*logOnePlusExp(u) }
	var sum complex128
	total := 0.0
	sweep(math.Log(b.a/b.b), step, logHeight, func(u, height float64) {
		sum += cmplx.Rect(height, t/(1+math.Exp(-u)))
		total += height
	})
	return sum / complex(total, 0)
}

// logOnePlusExp returns log(1 + exp(u)), without overflow.
func logOnePlusExp(u float64) float64 { return max(u, 0) + math.Log1p(math.Exp(-math.Abs(u))) }
