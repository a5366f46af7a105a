package errorlaw

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/vec"
)

// Mixture is the parameters of a hyperbolic law with outliers.
type Mixture struct {
	// Tails runs from 0 for a normal law to 1 for a Laplace one. With a Skew of ±2 the law is much like a gamma.
	Tails, Skew float64
	// These are the logs of the outliers' share, and of their SD over that of the other errors.
	LogShare, LogSize float64
}

// SetMixture makes l that law, and tabulates its derivatives.
func (l *Law) SetMixture(m Mixture) {
	const h = 1e-4 // the step of the forward differences in Tails and Skew
	by := &l.densityBy
	NewHyperbolic(m.Tails, m.Skew).tabulate(&l.density)
	NewHyperbolic(m.Tails+h, m.Skew).tabulate(&by.tails)
	NewHyperbolic(m.Tails, m.Skew+h).tabulate(&by.skew)
	share, size := math.Exp(m.LogShare), math.Exp(m.LogSize)
	for i, z := range nodes {
		u := 1 + z*z/(size*size)
		student := 2 / (math.Pi * size * u * u)
		hyperbolic := l.density[i]
		l.density[i] = (1-share)*hyperbolic + share*student + minDensity
		by.tails[i] = (1 - share) * (by.tails[i] - hyperbolic) / h
		by.skew[i] = (1 - share) * (by.skew[i] - hyperbolic) / h
		by.logShare[i] = share * (student - hyperbolic)
		by.logSize[i] = share * student * (3 - 4/u)
	}
	l.finish()
	l.tabulateScores()
}

// Hyperbolic is Barndorff-Nielsen's hyperbolic law, shifted and scaled to mean 0 and variance 1.
// It is linear in a variable y whose density is proportional to
//
//	exp(−ζ·(√(1 + b²)·√(1 + y²) − b·y)).
type Hyperbolic struct {
	Skewness, Kurtosis float64

	zeta, b float64
	// bessel is exp(ζ)·K₁(ζ), which normalises the density.
	bessel float64
	// These are the moments of y.
	mean, variance float64
}

// NewHyperbolic returns the law with ζ = (1 + skew²/4)/tails − 1 and b = sinh(skew).
// So skew lightens the tails, or the steep side would be too sharp for the bins.
//
// Its moments follow from y = b·V + √(V/ζ)·Z, where Z is standard normal and E Vʳ = K₁₊ᵣ(ζ)/K₁(ζ).
func NewHyperbolic(tails, skew float64) Hyperbolic {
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
	return Hyperbolic{
		Skewness: (3*b*s*c2 + b*b*b*c3) / math.Pow(variance, 1.5),
		Kurtosis: 3 + (3*s*s*c2+6*b*b*s*c3+b*b*b*b*c4)/(variance*variance),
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

// tabulate sets dst to the density.
func (h Hyperbolic) tabulate(dst *tabulated) {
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
