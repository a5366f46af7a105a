package errorlaw

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/vec"
)

// hyperbolic is Barndorff-Nielsen's hyperbolic law, shifted and scaled to mean 0 and variance 1.
// It is linear in a variable y whose density is proportional to
//
//	exp(−ζ·(√(1 + b²)·√(1 + y²) − b·y)).
type hyperbolic struct {
	skewness, kurtosis float64

	zeta, b float64
	// bessel is exp(ζ)·K₁(ζ), which normalises the density.
	bessel float64
	// These are the moments of y.
	mean, variance float64
}

// newHyperbolic returns the law with ζ = (1 + skew²/4)/tails − 1 and b = sinh(skew).
// So skew lightens the tails, or the steep side would be too sharp for the bins.
//
// Its moments follow from y = b·V + √(V/ζ)·Z, where Z is standard normal and E Vʳ = K₁₊ᵣ(ζ)/K₁(ζ).
func newHyperbolic(tails, skew float64) hyperbolic {
	zeta := (1+skew*skew/4)/tails - 1
	b := math.Sinh(skew)
	bessel, ratio := besselK(zeta)
	// The moments of V, by the recurrence Kᵣ₊₁ = Kᵣ₋₁ + 2r·Kᵣ/ζ.
	m1 := ratio + 2/zeta
	m2 := 1 + 4*m1/zeta
	m3 := m1 + 6*m2/zeta
	m4 := m2 + 8*m3/zeta
	// The cumulants of V, and from them those of y.
	c2 := m2 - m1*m1
	c3 := m3 - 3*m2*m1 + 2*m1*m1*m1
	c4 := m4 - 4*m3*m1 + 6*m2*m1*m1 - 3*m1*m1*m1*m1 - 3*c2*c2
	s := 1 / zeta
	variance := s*m1 + b*b*c2
	return hyperbolic{
		skewness: (3*b*s*c2 + b*b*b*c3) / math.Pow(variance, 1.5),
		kurtosis: 3 + (3*s*s*c2+6*b*b*s*c3+b*b*b*b*c4)/(variance*variance),
		zeta:     zeta,
		b:        b,
		bessel:   bessel,
		mean:     b * m1,
		variance: variance,
	}
}

// besselK returns exp(ζ)·K₁(ζ) and K₀(ζ)/K₁(ζ). It uses Kᵣ(ζ) = ∫exp(−ζ·cosh t)·cosh(r·t) dt
// over t > 0, on which the trapezoid rule is all but exact.
func besselK(zeta float64) (scaledK1, ratio float64) {
	const steps, decay = 16, 30 // the steps go as far as the exponential has fallen by exp(−decay)
	step := math.Acosh(1+decay/zeta) / steps
	coshStep := math.Cosh(step)
	k0, k1 := 0.5, 0.5 // the terms at t = 0
	previous, cosh := 1.0, coshStep
	for range steps {
		term := math.Exp(zeta * (1 - cosh))
		k0 += term
		k1 += term * cosh
		previous, cosh = cosh, 2*coshStep*cosh-previous
	}
	return k1 * step, k0 / k1
}

func (h hyperbolic) shape() (skewness, kurtosis float64) { return h.skewness, h.kurtosis }

func (h hyperbolic) tabulate(dst *tabulated) {
	sd := math.Sqrt(h.variance)
	root := math.Sqrt(1 + h.b*h.b)
	for i, z := range nodes {
		y := h.mean + sd*z
		dst[i] = h.zeta * (1 + h.b*y - root*math.Sqrt(1+y*y))
		if dst[i] < prob.LeastExponent {
			dst[i] = prob.LeastExponent
		}
	}
	vec.Exp(dst[:])
	floats.Scale(sd/(2*root*h.bessel), dst[:])
}
