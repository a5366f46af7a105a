// Package normals evaluates mixtures of normal densities, and fits them to
// values that have normal noise of known variance added.
package normals

import (
	"math"
	"math/cmplx"
)

// Component is one normal density with its weight. It is an alias, so that
// package sampler can offer the same type under its own name.
type Component = struct{ Weight, Mean, SD float64 }

// Mixture is a weighted sum of normal densities.
type Mixture []Component

// PDF returns the density at x.
func (m Mixture) PDF(x float64) float64 {
	total := 0.0
	for _, c := range m {
		z := (x - c.Mean) / c.SD
		total += c.Weight / c.SD * math.Exp(-z*z/2)
	}
	return total / (math.Sqrt2 * math.SqrtPi)
}

// CF sets dst[k] to E exp(i·k·step·(X − center)). A component's term is
// exp(ikθ − k²s/2), so the ratio of successive terms shrinks by exp(−s) each time.
func (m Mixture) CF(dst []complex128, step, center float64) {
	clear(dst)
	for _, c := range m {
		decay := math.Exp(-step * c.SD * step * c.SD / 2)
		term, ratio := complex(c.Weight, 0), cmplx.Rect(decay, step*(c.Mean-center))
		decay *= decay
		for k := 0; k < len(dst) && math.Abs(real(term))+math.Abs(imag(term)) > 1e-20; k++ {
			dst[k] += term
			term *= ratio
			ratio = complex(decay*real(ratio), decay*imag(ratio))
		}
	}
}
