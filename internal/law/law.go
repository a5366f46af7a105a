// Package law holds the probability laws that users write, such as 125+15*t(5) or
// mix(0.3:normal(-2,1),0.7:normal(2,1)). One serves as the law of X, of the error or of a response's noise.
package law

import (
	"math"
	"math/rand/v2"
	"sync"

	"example.com/simstudy/internal/numeric/search"
)

// Law is a mixture of one or more components. It is safe for concurrent use.
type Law struct {
	terms          []term
	components     []component // one for each term
	mean, variance float64
	// These are worked out when they are first needed.
	support     func() (low, high float64)
	panels      func() []float64
	squaredNorm func() float64
}

// component is the law of location + spread·Z, for a Z of that shape. The spread may be negative.
type component struct {
	weight, location, spread float64
	shape                    shape
}

func (c component) pdf(x float64) float64 {
	return c.shape.pdf((x-c.location)/c.spread) / math.Abs(c.spread)
}

func (c component) cdf(x float64) float64 {
	below := c.shape.cdf((x - c.location) / c.spread)
	if c.spread < 0 {
		return 1 - below
	}
	return below
}

func (c component) moments() (mean, variance float64) {
	mean, variance = c.shape.moments()
	return c.location + c.spread*mean, c.spread * c.spread * variance
}

// beyondSupport is the mass that a support leaves out of each long tail.
const beyondSupport = 3e-7

// support runs to where the shape ends, if that is near to where its mass does.
func (c component) support() (low, high float64) {
	const near = 0.1 // as a share of the width
	low, high = c.shape.quantile(beyondSupport), c.shape.quantile(1-beyondSupport)
	first, last := c.shape.ends()
	reach := near * (high - low)
	if low-first < reach {
		low = first
	}
	if last-high < reach {
		high = last
	}
	low, high = c.location+c.spread*low, c.location+c.spread*high
	return min(low, high), max(low, high)
}

// newLaw scales the weights to add to exactly one. The variance is Σ w·(variance + (mean − overall mean)²).
func newLaw(terms []term) *Law {
	l := &Law{terms: terms}
	total := 0.0
	for _, t := range terms {
		total += t.weight
	}
	for _, t := range terms {
		c := t.component()
		c.weight /= total
		mean, _ := c.moments()
		l.components = append(l.components, c)
		l.mean += c.weight * mean
	}
	for _, c := range l.components {
		mean, variance := c.moments()
		l.variance += c.weight * (variance + (mean-l.mean)*(mean-l.mean))
	}
	l.support = sync.OnceValues(l.findSupport)
	l.panels, l.squaredNorm = sync.OnceValue(l.makePanels), sync.OnceValue(l.integrateSquare)
	return l
}

// Rand draws a value.
func (l *Law) Rand(r *rand.Rand) float64 {
	i := 0
	if len(l.components) > 1 {
		for u := r.Float64(); i < len(l.components)-1 && u >= l.components[i].weight; i++ {
			u -= l.components[i].weight
		}
	}
	c := &l.components[i]
	return c.location + c.spread*c.shape.rand(r)
}

// PDF returns the density. At an end where that is infinite it returns zero.
func (l *Law) PDF(x float64) (density float64) {
	for _, c := range l.components {
		density += c.weight * c.pdf(x)
	}
	return density
}

// CDF returns the share of the law that is at most x.
func (l *Law) CDF(x float64) (share float64) {
	for _, c := range l.components {
		share += c.weight * c.cdf(x)
	}
	return share
}

// Variance returns the variance, which is finite.
func (l *Law) Variance() float64 { return l.variance }

// Support returns an interval that leaves out under a millionth of the law.
func (l *Law) Support() (low, high float64) { return l.support() }

func (l *Law) findSupport() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, c := range l.components {
		from, to := c.support()
		low, high = min(low, from), max(high, to)
	}
	return low, high
}

// Quantile returns the p quantile, for one that is within the support.
func (l *Law) Quantile(p float64) float64 {
	const halvings = 100 // enough for a quantile that is 1e-15 of the support from its end
	low, high := l.Support()
	_, x := search.Bisect(func(x float64) bool { return l.CDF(x) < p }, low, high, halvings)
	return x
}
