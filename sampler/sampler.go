// Package sampler draws datasets from models (2.1) and (2.5) of Delaigle, Hall
// and Meister (2008): true values X, repeats W = X + U and, for a regression,
// responses Y. A [Flaw] makes the repeats depart from those models.
package sampler

import (
	"math"
	"math/rand/v2"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/estimand"
)

// Density is a law of X.
type Density interface {
	// Rand draws a value. r serves as the Src of a gonum distribution too.
	Rand(r *rand.Rand) float64
	PDF(x float64) float64
	Variance() float64
	// Support returns an interval outside which the density is negligible.
	Support() (low, high float64)
}

// beyondSupport is the mass that a Support leaves out of a long tail.
const beyondSupport = 1e-6

// Spectral is a Density whose transform has a closed form. It is optional: ISE
// is then an exact sum over frequencies, and not a slower one over x.
type Spectral interface {
	// CF sets dst[k] to E exp(i·k·step·(X − center)).
	CF(dst []complex128, step, center float64)
	// SquaredNorm returns ∫f².
	SquaredNorm() float64
}

// ErrorLaw is a law of the error U, with mean zero and variance one. It is
// symmetric, unless it is also an [estimator.Asymmetric].
type ErrorLaw interface {
	Rand(r *rand.Rand) float64
	CF(t float64) float64
}

// Model says how one dataset is drawn.
type Model struct {
	X     Density
	Error ErrorLaw
	// NSR is the noise-to-signal ratio, var U / var X.
	NSR float64
	// Response is nil for density estimation.
	Response Response
	Subjects int
	Plan     Plan
	// Range is the interval on which estimates are scored. The zero value means
	// [0, 1] for a regression, and the whole line for a density.
	Range struct{ Low, High float64 }

	flaws   []Flaw // see WithFlaws
	effects []Effect
}

// Estimand returns what the model's datasets ask for.
func (m Model) Estimand() estimator.Estimand { return estimand.For(m.Response != nil).Kind }

// Problem returns what the model's datasets ask of an estimator. It judges by a draw
// of its own, since a response or a flaw may be of any type.
func (m Model) Problem() estimator.Problem {
	var d Dataset
	m.Subjects = trialDraws
	m.Draw(&d, new(Stream).Start(0, "", 0))
	return d.Problem()
}

// trialDraws are enough to tell a binary response from a continuous one.
const trialDraws = 100

// ErrorSD returns the standard deviation of U, before any flaw.
func (m Model) ErrorSD() float64 { return math.Sqrt(m.NSR * m.X.Variance()) }

// IsPapers reports whether the model is the paper's, so that its theorems apply:
// no flaw, a symmetric error, no visits, and repeats that do not depend on the readings.
func (m Model) IsPapers() bool {
	_, asymmetric := m.Error.(estimator.Asymmetric)
	return len(m.flaws) == 0 && !asymmetric && m.Plan.perVisit == 0 && m.Plan.top == 0
}
