// Package estimator deconvolves repeated measurements, following Delaigle, Hall
// and Meister (2008), "On deconvolution with repeated measurements", Annals of
// Statistics 36, 665–685. Equation numbers refer to that paper.
//
// Subject j has a true value X_j, seen only as W_jk = X_j + U_jk for k = 1…N_j.
// Put the measurements in a [Sample], fit an [Estimator] and evaluate the
// [Estimate]. A sample without responses gives the density of X; one with
// responses gives the regression E(Y | X = x).
//
// A Sample keeps the Fourier sums that estimators ask of it, so a second fit
// costs much less than the first. It and its estimates belong to one goroutine.
package estimator

import "math"

// Estimator fits a sample.
type Estimator interface {
	Fit(s *Sample, b Bandwidth) (Estimate, error)
}

// Estimate is a fitted density or regression curve. The estimates of this
// package read from their sample, and are valid until it is Reset.
type Estimate interface {
	// Bandwidth returns the bandwidth used, in the units of X, or NaN if the
	// method has none.
	Bandwidth() float64
	// Eval sets dst[i] to the estimate at x[i].
	Eval(dst, x []float64) error
}

// NoBandwidth is embedded in an [Estimate] to say that it has no bandwidth.
type NoBandwidth struct{}

// Bandwidth returns NaN.
func (NoBandwidth) Bandwidth() float64 { return math.NaN() }

// Banded is an estimate that offers pointwise intervals for the true curve.
type Banded interface {
	// Band sets low[i] and high[i] to the interval at x[i], for a level such as 0.95.
	Band(low, high, x []float64, level float64) error
}

// Truncated is a density estimate that is known only over an interval, and gives zero outside it.
// Its integrals are taken over that, and not over one guessed from the data and the bandwidth.
type Truncated interface {
	// Interval also returns the integral of the square of what was cut off, which counts in the ISE.
	Interval() (low, high, lost float64)
}

// Quantities is a density estimate that gives its own quantiles and shares, with
// intervals. For any other, [Distribution] works them out, without intervals.
type Quantities interface {
	// Quantile returns the p quantile of X.
	Quantile(p, level float64) (Interval, error)
	// Above returns the share of X above x.
	Above(x, level float64) (Interval, error)
}

// Interval is an estimate of a number. Low and High are NaN if it has no interval.
type Interval struct{ Estimate, Low, High float64 }

// Flagged is an estimate that may doubt itself, as when a search has not converged.
type Flagged interface {
	// Flag returns the reason for doubt, or "" if there is none.
	Flag() string
}

// Unwrapped returns the estimate that [Clipped] and [Resampled] made e from, or else e.
func Unwrapped(e Estimate) Estimate {
	if wrapper, ok := e.(interface{ unwrap() Estimate }); ok {
		return Unwrapped(wrapper.unwrap())
	}
	return e
}

// FlagOf returns the [Flagged] reason of e, or of what it was made from, or "" if there is none.
func FlagOf(e Estimate) string {
	if f, ok := Unwrapped(e).(Flagged); ok {
		return f.Flag()
	}
	return ""
}

// Ratio is a regression estimate that divides by an estimate of the density of
// X. Where that nears zero the curve cannot be trusted.
type Ratio interface {
	// EvalRatio is Eval, and also sets denominator[i] to the divisor at x[i].
	EvalRatio(dst, denominator, x []float64) error
}

// Spectral is a density estimate that can give its Fourier transform, from
// which integrals over the whole line follow without a grid in x.
type Spectral interface {
	// Transform overwrites dst, reusing its memory. The grid is fine enough to
	// integrate the estimate against any function that vanishes outside
	// [low, high].
	Transform(dst *Transform, low, high float64) error
}

// Transform samples the Fourier transform of a real function f:
//
//	Values[k] = ∫ exp(i·k·Step·(x − Center)) f(x) dx.
//
// It is zero beyond the last value.
type Transform struct {
	Step, Center float64
	Values       []complex128
	// SquaredNorm is ∫f².
	SquaredNorm float64
}

// ErrorLaw is a known law of the measurement error U. It is symmetric, unless it
// is also [Asymmetric].
type ErrorLaw interface {
	// CF is the characteristic function. It must be positive, condition (2.2).
	CF(t float64) float64
	Variance() float64
}

// Asymmetric is an [ErrorLaw] with mean zero whose characteristic function is
// complex. CF is then the modulus of that.
type Asymmetric interface {
	// Phase returns the argument of E exp(itU).
	Phase(t float64) float64
}
