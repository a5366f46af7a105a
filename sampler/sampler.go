// Package sampler draws datasets from models (2.1) and (2.5) of Delaigle, Hall
// and Meister (2008): true values X, repeats W = X + U and, for a regression,
// responses Y.
package sampler

import (
	"math"
	"math/rand/v2"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/reuse"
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

// Spectral is a Density whose transform has a closed form. It is optional: ISE
// is then an exact sum over frequencies, and not a slower one over x.
type Spectral interface {
	// CF sets dst[k] to E exp(i·k·step·(X − center)).
	CF(dst []complex128, step, center float64)
	// SquaredNorm returns ∫f².
	SquaredNorm() float64
}

// ErrorLaw is a symmetric law of the error U, scaled to variance one.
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
}

// ErrorSD returns the standard deviation of U.
func (m Model) ErrorSD() float64 { return math.Sqrt(m.NSR * m.X.Variance()) }

// TrueError returns the law of U, as a known-error estimator takes it.
func (m Model) TrueError() estimator.ErrorLaw { return Scaled(m.Error, m.ErrorSD()) }

// Scaled returns the law with standard deviation sd.
func Scaled(law ErrorLaw, sd float64) estimator.ErrorLaw { return scaledLaw{law, sd} }

type scaledLaw struct {
	unit ErrorLaw
	sd   float64
}

func (l scaledLaw) CF(t float64) float64 { return l.unit.CF(l.sd * t) }
func (l scaledLaw) Variance() float64    { return l.sd * l.sd }

// Dataset is one draw. Passing it to Draw again reuses its memory.
type Dataset struct {
	estimator.Data
	// X holds the true values, which no estimator is shown.
	X []float64

	values, responses []float64
	groups            []Group
}

// Draw overwrites dst with a draw from the model. Subjects with the most
// repeats come first.
func (m Model) Draw(dst *Dataset, r *rand.Rand) {
	dst.groups = m.Plan.AppendGroups(dst.groups[:0], m.Subjects)
	dst.values = reuse.Resize(dst.values, measurements(dst.groups))
	dst.W, dst.X, dst.Y = reuse.Resize(dst.W, m.Subjects), reuse.Resize(dst.X, m.Subjects), nil
	sd, free, j := m.ErrorSD(), dst.values, 0
	for _, g := range dst.groups {
		for range g.Subjects {
			x, repeats := m.X.Rand(r), free[:g.Repeats:g.Repeats]
			for k := range repeats {
				repeats[k] = x + sd*m.Error.Rand(r)
			}
			dst.X[j], dst.W[j], free = x, repeats, free[g.Repeats:]
			j++
		}
	}
	if m.Response != nil {
		dst.responses = reuse.Resize(dst.responses, m.Subjects)
		dst.Y = dst.responses
		for j, x := range dst.X {
			dst.Y[j] = m.Response.Rand(r, x)
		}
	}
}
