// Package livuong has the estimator of Li and Vuong (1998), which Section 3.5 of
// Delaigle, Hall and Meister (2008) sets aside. It uses the public API of package
// estimator alone, and so shows how to write an estimator on the Fourier sums.
package livuong

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
)

// Estimator needs repeats, but no symmetry of the error. It estimates
//
//	φ_X(t) = exp ∫₀ᵗ i·E[W₁·exp(isW₂)] / E[exp(isW₂)] ds
//
// by means over ordered pairs of repeats, holds |φ_X| to at most 1, and smooths
// with a kernel. It is unreliable past a zero of φ_X. A regression divides
// E[Y·exp(itW)] by the error's transform that this implies.
//
// The method has no bandwidth rule of its own, so a rule gives it the bandwidth
// that [estimator.Unknown] would get.
type Estimator struct {
	Kernel estimator.Kernel
}

// Supports implements [estimator.Supporter].
func (e Estimator) Supports() estimator.Support {
	return estimator.Support{Columns: []estimator.Column{estimator.Weights, estimator.Visits, estimator.Raters}, Kernel: e.Kernel, NeedsRepeats: true}
}

// Fit implements [estimator.Estimator].
func (e Estimator) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	rival, err := estimator.Unknown{Kernel: e.Kernel}.Fit(s, b)
	if err != nil {
		return nil, err
	}
	f := &estimate{sample: s, kernel: e.Kernel, h: rival.Bandwidth(), low: math.Inf(1), high: math.Inf(-1)}
	for _, repeats := range s.Repeats() {
		f.low, f.high = min(f.low, floats.Min(repeats)), max(f.high, floats.Max(repeats))
	}
	return f, f.cover(f.low, f.high)
}

const (
	// The grid's period is this many ranges of the data, for the integral over s…
	periodRanges = 30
	// …and clears the points asked for by this many bandwidths, for the kernel's tails.
	marginBandwidths = 80
)

type estimate struct {
	sample       *estimator.Sample
	kernel       estimator.Kernel
	h, low, high float64
	// numerator is that of a regression, and empty for a density.
	density, numerator estimator.Transform
}

func (f *estimate) Bandwidth() float64 { return f.h }

// cover computes the transforms on the grid that serves [low, high], unless they are on it.
func (f *estimate) cover(low, high float64) error {
	middle := (f.low + f.high) / 2
	reach := max(high-middle, middle-low, f.high-middle) + marginBandwidths*f.h
	grid := f.sample.Frequencies(max(2*reach, periodRanges*(f.high-f.low)))
	if grid.Step == f.density.Step {
		return nil
	}
	kernel, err := grid.KernelWeights(nil, f.kernel, f.h)
	if err != nil {
		return err
	}
	sums, err := sumPairs(f.sample, grid, len(kernel))
	if err != nil {
		return err
	}
	f.density = estimator.Transform{Step: grid.Step, Center: grid.Center}
	f.numerator = f.density
	var integral complex128
	for k, weight := range kernel {
		if k > 0 {
			integral += complex(0, grid.Step) * meanRatio(sums.difference[k-1:], sums.plain[k-1:])
		}
		// The integrand is the derivative of log plain, plus i·difference/plain. Taking
		// the first part exactly leaves far less to go wrong where plain nears zero.
		gain := cmplx.Rect(weight*min(math.Exp(real(integral))/real(sums.plain[0]), 1/cmplx.Abs(sums.plain[k])), imag(integral))
		value := gain * sums.plain[k]
		f.density.Values = append(f.density.Values, value)
		if sums.response != nil {
			f.numerator.Values = append(f.numerator.Values, gain*sums.response[k])
		}
		f.density.SquaredNorm += real(value*cmplx.Conj(value)) * grid.Step / math.Pi
		if k == 0 {
			f.density.SquaredNorm /= 2
		}
	}
	return nil
}

// pairSums are sums over ordered pairs of exp(itW₂): as it is, times W₁ − W₂, and times Y.
type pairSums struct{ plain, difference, response []complex128 }

func sumPairs(s *estimator.Sample, grid estimator.Frequencies, count int) (p pairSums, err error) {
	data, repeats := s.Data(), s.Repeats()
	sum := func(term func(j, k int) float64) []complex128 {
		dst := make([]complex128, count)
		if err == nil {
			err = s.WeightedSum(dst, grid, func(j, k int) float64 {
				if data.Weights == nil {
					return term(j, k)
				}
				return data.Weights[j] * term(j, k)
			})
		}
		return dst
	}
	partners := func(j int) float64 { return float64(len(repeats[j]) - 1) }
	p.plain = sum(func(j, _ int) float64 { return partners(j) })
	p.difference = sum(func(j, k int) (total float64) {
		for _, w := range repeats[j] {
			total += w - repeats[j][k]
		}
		return total
	})
	if data.Y != nil {
		p.response = sum(func(j, _ int) float64 { return partners(j) * data.Y[j] })
	}
	if err == nil && p.plain[0] == 0 {
		err = errors.New("every subject with repeats has the weight zero")
	}
	return p, err
}

// meanRatio returns the mean of a/b as each goes linearly from its first value to
// its second. Unlike the trapezoid rule it holds where b passes close to zero.
func meanRatio(a, b []complex128) complex128 {
	da, db := a[1]-a[0], b[1]-b[0]
	if cmplx.Abs(db) < 1e-4*cmplx.Abs(b[0]) {
		return (a[0] + a[1]) / (b[0] + b[1])
	}
	return (da + (a[0]-da*b[0]/db)*cmplx.Log(b[1]/b[0])) / db
}

func (f *estimate) Transform(dst *estimator.Transform, low, high float64) error {
	if err := f.cover(low, high); err != nil {
		return err
	}
	dst.Step, dst.Center, dst.SquaredNorm = f.density.Step, f.density.Center, f.density.SquaredNorm
	dst.Values = append(dst.Values[:0], f.density.Values...)
	return nil
}

func (f *estimate) Eval(dst, x []float64) error { return f.EvalRatio(dst, make([]float64, len(x)), x) }

func (f *estimate) EvalRatio(dst, denominator, x []float64) error {
	if len(x) == 0 {
		return nil
	}
	if err := f.cover(floats.Min(x), floats.Max(x)); err != nil {
		return err
	}
	if err := f.density.Eval(denominator, x); err != nil {
		return err
	}
	if f.numerator.Values == nil {
		copy(dst, denominator)
		return nil
	}
	if err := f.numerator.Eval(dst, x); err != nil {
		return err
	}
	floats.Div(dst, denominator)
	return nil
}
