package law

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"sync"
)

// Error is a law in the role of a sampler.ErrorLaw. It has mean zero and variance one.
type Error interface {
	Rand(r *rand.Rand) float64
	CF(t float64) float64
	standardises() *Law
}

// BehindError returns the written law behind an error law, or nil if there is none.
func BehindError(e interface{ CF(t float64) float64 }) *Law {
	if written, ok := e.(Error); ok {
		return written.standardises()
	}
	return nil
}

// Standardised returns the law of (Z − mean)/SD. That is also an estimator.Asymmetric unless
// its transform is sure to be positive. A uniform law's is real, but has the phase π in places.
func (l *Law) Standardised() Error {
	s := standardised{law: l, sd: math.Sqrt(l.variance)}
	if !l.hasClosedForm() {
		s.memo = &memo{values: map[float64]complex128{}}
	}
	centred := !slices.ContainsFunc(l.components, func(c component) bool { return c.location != l.components[0].location })
	if centred && !slices.ContainsFunc(l.terms, func(t term) bool { return !t.family.bell }) {
		return s
	}
	return phased{s}
}

type standardised struct {
	law *Law
	sd  float64
	// memo is nil if the transform is quick to evaluate.
	memo *memo
}

func (s standardised) standardises() *Law { return s.law }

// Rand draws an error.
func (s standardised) Rand(r *rand.Rand) float64 { return (s.law.Rand(r) - s.law.mean) / s.sd }

// CF returns the modulus of the transform.
func (s standardised) CF(t float64) float64 { return cmplx.Abs(s.transform(t)) }

func (s standardised) transform(t float64) complex128 {
	if s.memo == nil {
		return s.sumComponents(t)
	}
	return s.memo.at(t, s.sumComponents)
}

func (s standardised) sumComponents(t float64) (total complex128) {
	t /= s.sd
	for _, c := range s.law.components {
		total += cmplx.Rect(c.weight, t*(c.location-s.law.mean)) * c.shape.transform(t*c.spread)
	}
	return total
}

type phased struct{ standardised }

// Phase returns the argument of the transform.
func (p phased) Phase(t float64) float64 { return cmplx.Phase(p.transform(t)) }

// memoSize is many times the 2,000 frequencies that likelihood asks of a known law, which are the same for every fit.
const memoSize = 1 << 16

// memo keeps values of a transform that is an integral.
type memo struct {
	mu     sync.Mutex
	values map[float64]complex128
}

func (m *memo) at(t float64, compute func(float64) complex128) complex128 {
	m.mu.Lock()
	value, held := m.values[t]
	m.mu.Unlock()
	if held {
		return value
	}
	value = compute(t)
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.values) >= memoSize {
		clear(m.values)
	}
	m.values[t] = value
	return value
}
