// Package errormodel gives the likelihood of a subject's readings, and learns the error's parameters from the repeats.
//
// Reading k of a subject whose true value is x, counted from zero, is
//
//	x + k·drift·σ₀ + V + F·s(x)·Z,
//	log s(x) = logSD + sdSlope·u + sdBend·u² + sdPower·h.
//
// Here σ₀ is the initial SD, u is [standard.SoftClip] of x, and h is [standard.Data.LogHeight].
// Z follows an [errorlaw.Law]. V is shared by the readings of a visit, and has the variance
// visitVariance·σ₀². F is the subject's own factor, whose logarithm has the variance subjectVariance.
// Successive Z have the correlation serial. Any rater's shift is taken off first, and a reading that was
// rounded, heaped or censored stands for intervals. Usual amounts have another model, which is in usual.go.
//
// A [Model] is those equations at given values of the parameters. A [Fit] maximises their
// posterior, with the density of X profiled out as a log-spline, and chooses which of them the data call for.
package errormodel

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// parameter is an index of [Parameters].
type parameter int

const (
	logSD parameter = iota
	// The next three, and skew, are the fields of an [errorlaw.Mixture].
	tails
	logOutlierShare
	logOutlierSize
	visitVariance
	// Those from skew to lastStepwise are optional: they are zero until the data call for them.
	skew
	sdSlope
	sdBend
	sdPower
	drift
	serial
	// subjectVariance is optional too, but needs a search of its own.
	subjectVariance
	// The last three are for usual amounts that may be zero.
	chanceLogit
	chanceSlope
	chanceVariance
	parameterCount

	lastStepwise           = serial
	none         parameter = -1
)

// Parameters are the numbers that describe the error.
type Parameters [parameterCount]float64

// sdTerms are u and h at some x.
type sdTerms struct{ u, h float64 }

// sd returns s(x).
func (p *Parameters) sd(t sdTerms) float64 {
	return math.Exp(p[logSD] + t.u*(p[sdSlope]+t.u*p[sdBend]) + t.h*p[sdPower])
}

// Model gives the likelihood of any subject's readings in each bin. It belongs to one goroutine.
type Model struct {
	data       *standard.Data
	parameters Parameters
	initialSD  float64
	law        *errorlaw.Law

	// bins is the grid of X. With visits it has pad more bins at each end, since a visit's level may lie beyond X's.
	bins *grid.Grid
	pad  int
	// terms has an entry for each of those bins.
	terms []sdTerms
	// typical is a subject whose F is 1. classes are those that any subject is a mixture of.
	typical class
	classes []class
	// blur, applied twice, adds the error that a visit shares. It is set only if there are visits.
	blur blur

	subject subject
	// detailed has the scores of serial and subjectVariance worked out, which takes longer.
	detailed bool
	// exact has rounded readings taken at their values.
	exact bool
	// neighbours give the scores of usual amounts.
	neighbours []neighbour
}

func newModel(d *standard.Data, bins *grid.Grid, pad int, initialSD float64) *Model {
	count := len(bins.X)
	m := &Model{
		data:      d,
		initialSD: initialSD,
		law:       new(errorlaw.Law),
		bins:      bins,
		pad:       pad,
		terms:     make([]sdTerms, count),
	}
	for i, x := range bins.X {
		m.terms[i] = m.termsAt(x)
	}
	return m
}

// Clone returns a copy whose parameters can be set without changing m.
func (m *Model) Clone() *Model {
	other := newModel(m.data, m.bins, m.pad, m.initialSD)
	*other.law, other.exact = *m.law, m.exact
	other.setKeepingLaw(m.parameters)
	return other
}

// Parameters returns their present values.
func (m *Model) Parameters() Parameters { return m.parameters }

// Set changes the parameters.
func (m *Model) Set(p Parameters) {
	m.law.SetMixture(errorlaw.Mixture{Tails: p[tails], Skew: p[skew], LogShare: p[logOutlierShare], LogSize: p[logOutlierSize]})
	m.setKeepingLaw(p)
}

// setKeepingLaw changes the parameters, but not the law of Z.
func (m *Model) setKeepingLaw(p Parameters) {
	m.parameters = p
	if m.data.Usual {
		m.setUsualClasses()
		return
	}
	m.setClasses()
	if m.hasVisits() {
		m.blur.set(m.bins.X, m.bins.Width, m.VisitSD()*m.VisitSD()/2)
	}
}

// minSD returns the smallest SD that bin i can show. The mean of a subject's errors then has an SD of half the bin's width.
func (m *Model) minSD(i int) float64 { return m.bins.Width[i] * m.data.Sharpening() / 2 }

func (m *Model) termsAt(x float64) sdTerms {
	if m.data.Usual {
		return sdTerms{u: standard.SoftClip(m.logRatio(x))}
	}
	return sdTerms{u: standard.SoftClip(x), h: m.data.LogHeight(x)}
}

// hasVisits reports whether the readings of a visit share an error.
func (m *Model) hasVisits() bool { return m.pad > 0 }
