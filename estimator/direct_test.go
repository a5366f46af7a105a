package estimator_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
)

// This file sums the paper's formulas directly: pair by pair, with kernels from
// Gauss–Legendre quadrature. It shares no code with the package.

func paperKernel(t float64) float64 { return math.Pow(1-t*t, 3) }

// transform is an error's characteristic function, which may jump at one point.
type transform struct {
	at   func(t float64) float64
	jump float64
}

func knownTransform(law estimator.ErrorLaw) transform { return transform{law.CF, math.Inf(1)} }

func differences(w [][]float64) (d []float64) {
	for _, repeats := range w {
		for k, a := range repeats {
			for _, b := range repeats[:k] {
				d = append(d, a-b)
			}
		}
	}
	return d
}

func meanOf(values []float64, f func(float64) float64) (mean float64) {
	for _, v := range values {
		mean += f(v) / float64(len(values))
	}
	return mean
}

// ridgeTransform is (2.3) plus ρ.
func ridgeTransform(w [][]float64, ridge float64) transform {
	d := differences(w)
	return transform{func(t float64) float64 {
		return math.Sqrt(math.Abs(meanOf(d, func(d float64) float64 { return math.Cos(t * d) }))) + ridge
	}, math.Inf(1)}
}

// tailTransform is (2.3) with the tail of Section 4.1.
func tailTransform(w [][]float64) transform {
	d := differences(w)
	square := func(t float64) float64 { return meanOf(d, func(d float64) float64 { return math.Cos(t * d) }) }
	m2 := meanOf(d, func(d float64) float64 { return d * d }) / 2
	m4 := (meanOf(d, func(d float64) float64 { return d * d * d * d }) - 6*m2*m2) / 2
	b := 1 / (m4/(3*m2*m2) - 1)
	if b <= 0 {
		b = 1
	}
	cut, step := 0.0, 2e-4/math.Sqrt(m2)
	for square(cut+step) < square(cut) && square(cut+step) > 0.1/math.Sqrt(float64(len(d))) {
		cut += step
	}
	return transform{func(t float64) float64 {
		if t <= cut {
			return math.Sqrt(square(t))
		}
		return math.Pow(1+m2/(2*b)*t*t, -b)
	}, cut}
}

// directKernel returns u ↦ (1/π)∫₀^(1/h) cos(tu)·(K(ht)/φ(t))^power dt, which is
// L(u/h)/h of (2.4) for power 1 and L₂ of (4.2) for power 2.
func directKernel(phi transform, kernel func(float64) float64, h, power float64) func(float64) float64 {
	edges := []float64{0, 1 / h}
	if phi.jump < 1/h {
		edges = []float64{0, 0.95 * phi.jump, phi.jump, 1 / h}
	}
	var nodes, weights []float64
	for i := range edges[1:] {
		x, w := make([]float64, 120), make([]float64, 120)
		quad.Legendre{}.FixedLocations(x, w, edges[i], edges[i+1])
		for k, t := range x {
			w[k] *= math.Pow(kernel(h*t)/phi.at(t), power) / math.Pi
		}
		nodes, weights = append(nodes, x...), append(weights, w...)
	}
	return func(u float64) (sum float64) {
		for k, t := range nodes {
			sum += weights[k] * math.Cos(t*u)
		}
		return sum
	}
}

func weightOf(d estimator.Data, j int) float64 {
	if d.Weights == nil {
		return 1
	}
	return d.Weights[j]
}

// directEstimate is f̂ of Section 2.1, or â/f̂ of (2.6).
func directEstimate(d estimator.Data, kernel func(float64) float64, xs []float64) []float64 {
	values := make([]float64, len(xs))
	for i, x := range xs {
		var f, a, mass float64
		for j, repeats := range d.W {
			for _, w := range repeats {
				term := weightOf(d, j) * kernel(x-w)
				f, mass = f+term, mass+weightOf(d, j)
				if d.Y != nil {
					a += d.Y[j] * term
				}
			}
		}
		values[i] = f / mass
		if d.Y != nil {
			values[i] = a / f
		}
	}
	return values
}

// pairSum adds the kernel over all pairs of one measurement from each subject.
func pairSum(a, b []float64, kernel func(float64) float64) (sum float64) {
	for _, u := range a {
		for _, v := range b {
			sum += kernel(u - v)
		}
	}
	return sum
}

// directCV is (4.1), with S_j(X_k) from (4.2).
func directCV(d estimator.Data, l2 func(float64) float64) (score float64) {
	for k := range d.W {
		s, total := make([]float64, len(d.W)), 0.0
		for j := range d.W {
			s[j] = weightOf(d, j) * pairSum(d.W[k], d.W[j], l2)
			total += s[j]
		}
		fitted := 0.0
		for j, y := range d.Y {
			fitted += y * s[j] / total
		}
		score += weightOf(d, k) * math.Pow((d.Y[k]-fitted)/(1-s[k]/total), 2)
	}
	return score
}

// directLeastSquares is ∫f̂² less twice the mean, over pairs of measurements of
// different subjects, of the kernel with transform K/φ².
func directLeastSquares(d estimator.Data, phi transform, h float64) float64 {
	l2 := directKernel(phi, paperKernel, h, 2)
	cross := directKernel(phi, func(t float64) float64 { return math.Sqrt(paperKernel(t)) }, h, 2)
	all := slices.Concat(d.W...)
	m := float64(len(all))
	others, pairs := pairSum(all, all, cross), m*m
	for _, repeats := range d.W {
		others, pairs = others-pairSum(repeats, repeats, cross), pairs-float64(len(repeats)*len(repeats))
	}
	return pairSum(all, all, l2)/(m*m) - 2*others/pairs
}
