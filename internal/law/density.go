package law

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"example.com/simstudy/internal/numeric/normals"
)

// Density is a law in the role of a sampler.Density.
type Density interface {
	Rand(r *rand.Rand) float64
	PDF(x float64) float64
	Variance() float64
	Support() (low, high float64)
	written() *Law
}

func (l *Law) written() *Law { return l }

// Behind returns the written law behind a density, or nil if there is none.
func Behind(d interface{ PDF(x float64) float64 }) *Law {
	if density, ok := d.(Density); ok {
		return density.written()
	}
	return nil
}

// Density returns the law as one of X. That is also a sampler.Spectral if its transform has a closed form.
func (l *Law) Density() Density {
	if !l.hasClosedForm() {
		return l
	}
	s := spectral{Law: l}
	for _, c := range l.components {
		if c.shape == (normal{}) {
			s.normals = append(s.normals, normals.Component{Weight: c.weight, Mean: c.location, SD: c.spread})
		} else {
			s.others = append(s.others, c)
		}
	}
	return s
}

func (l *Law) hasClosedForm() bool {
	return !slices.ContainsFunc(l.terms, func(t term) bool { return !t.family.closedForm })
}

// spectral keeps the normal components apart, since their transform has a quick recurrence.
type spectral struct {
	*Law
	normals normals.Mixture
	others  []component
}

// CF sets dst[k] to E exp(i·k·step·(X − center)).
func (s spectral) CF(dst []complex128, step, center float64) {
	s.normals.CF(dst, step, center)
	for _, c := range s.others {
		phase, turn := complex(c.weight, 0), cmplx.Rect(1, step*(c.location-center))
		for k := range dst {
			dst[k] += phase * c.shape.transform(float64(k)*step*c.spread)
			phase *= turn
		}
	}
}

// CheckSquare refuses a density whose square has no integral, since every estimate of it has an infinite ISE.
func (l *Law) CheckSquare() error {
	for _, t := range l.terms {
		for i, p := range t.family.parameters {
			if p.pole > 0 && t.parameters[i] <= p.pole/2 {
				return t.call.Operands[i].Refuse(fmt.Sprintf(
					"the square of this density has no integral, so every ISE would be infinite: the %s must be above %g", p.name, p.pole/2))
			}
		}
	}
	return nil
}

// Bounded reports that the density has no pole.
func (l *Law) Bounded() bool {
	for _, t := range l.terms {
		for i, p := range t.family.parameters {
			if p.pole > 0 && t.parameters[i] < p.pole {
				return false
			}
		}
	}
	return true
}

// SquaredNorm returns ∫f², for a law that passes CheckSquare.
func (l *Law) SquaredNorm() float64 { return l.squaredNorm() }

// integrateSquare takes each component's square from its closed form. The products of two components have milder poles, if any, and are summed.
func (l *Law) integrateSquare() (total float64) {
	for _, c := range l.components {
		total += c.weight * c.weight * c.shape.squaredNorm() / math.Abs(c.spread)
	}
	if len(l.components) == 1 {
		return total
	}
	nodes, weights := l.Quadrature()
	for i, x := range nodes {
		earlier := 0.0
		for _, c := range l.components {
			own := c.weight * c.pdf(x)
			total += weights[i] * 2 * own * earlier
			earlier += own
		}
	}
	return total
}
