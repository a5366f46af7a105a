package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/vec"
)

// An error law in units of its SD is tabulated at nodes that are evenly spaced in
// z/(lawBend + |z|). They are close near zero, and yet cover the whole line.
const (
	lawNodes = 256
	lawBend  = 5
	// leastDensity keeps every reading possible.
	leastDensity = 1e-20
)

var lawPoints = func() (z [lawNodes + 1]float64) {
	for i := range z {
		t := min(max(2*float64(i)/lawNodes-1, -1+0.2/lawNodes), 1-0.2/lawNodes)
		z[i] = lawBend * t / (1 - math.Abs(t))
	}
	return z
}()

// positionOf counts nodes up to z.
func positionOf(z float64) float64 { return vec.Squashed(z, lawBend, lawNodes/2) }

// locate returns the node before z, and the part of the way from it to the next.
func locate(z float64) (node int, part float64) { return split(positionOf(z)) }

func split(position float64) (node int, part float64) {
	node = int(position) & (lawNodes - 1)
	return node, position - float64(node)
}

// tabulated is a function's values at the nodes.
type tabulated [lawNodes + 1]float64

func (c *tabulated) at(z float64) float64 {
	i, part := locate(z)
	return c[i] + part*(c[i+1]-c[i])
}

// integrate sets c to the integral of f from the left.
func (c *tabulated) integrate(f *tabulated) {
	sum := 0.0
	for i := range lawNodes {
		c[i], sum = sum, sum+(f[i]+f[i+1])/2*(lawPoints[i+1]-lawPoints[i])
	}
	c[lawNodes] = sum
}

// effects are a quantity's derivatives: by z, by the log of the SD, and by the law's own parameters.
type effects struct{ shift, scale, tails, skew, outliers, outlierSize float64 }

// law is the tables of an error law.
type law struct {
	density, cumulative tabulated
	// lines are the density from each node to the next, as intercept and slope in the position.
	lines [lawNodes][2]float64
	// scores are the effects on the log of the density.
	scores [lawNodes + 1]effects
	// slopes are the effects of tails, skew, outliers and outlierSize on the density, and
	// areas those on its integral.
	slopes, areas [4]tabulated
	// reach is how far from all of one, two, three or more readings X can be, in SDs.
	reach [4]float64
}

// set makes l the hyperbolic law of p, with its outliers.
func (l *law) set(p *parameters) {
	const h = 1e-4
	core := &l.areas[0] // until the end
	hyperbolic(core, p[tails], p[skew])
	hyperbolic(&l.slopes[0], p[tails]+h, p[skew])
	hyperbolic(&l.slopes[1], p[tails], p[skew]+h)
	share, size := math.Exp(p[outliers]), math.Exp(p[outlierSize])
	for i, z := range lawPoints {
		// Outliers follow Student's law with three degrees of freedom.
		u := 1 + z*z/(size*size)
		wide := 2 / (math.Pi * size * u * u)
		l.density[i] = (1-share)*core[i] + share*wide + leastDensity
		l.slopes[0][i] = (1 - share) * (l.slopes[0][i] - core[i]) / h
		l.slopes[1][i] = (1 - share) * (l.slopes[1][i] - core[i]) / h
		l.slopes[2][i] = share * (wide - core[i])
		l.slopes[3][i] = share * wide * (3 - 4/u)
	}
	logs := &l.cumulative // until finish sets it
	vec.Log(logs[:], l.density[:])
	for i, z := range lawPoints {
		before, next := max(i-1, 0), min(i+1, lawNodes)
		shift, per := (logs[next]-logs[before])/(lawPoints[next]-lawPoints[before]), 1/l.density[i]
		l.scores[i] = effects{shift, -1 - z*shift, l.slopes[0][i] * per, l.slopes[1][i] * per, l.slopes[2][i] * per, l.slopes[3][i] * per}
	}
	for k := range l.slopes {
		l.areas[k].integrate(&l.slopes[k])
	}
	l.finish()
}

// negligible is the likelihood, as a share of its peak, under which a value of X is ruled out.
const negligible = 1e-4

// multiply multiplies each value by the density of a reading, at that position and precision.
func (l *law) multiply(values, positions, precision []float64) {
	positions, precision = positions[:len(values)], precision[:len(values)]
	for i, position := range positions {
		line := &l.lines[int(position)&(lawNodes-1)]
		values[i] *= precision[i] * (line[0] + line[1]*position)
	}
}

// finish works out the rest from the density.
func (l *law) finish() {
	l.cumulative.integrate(&l.density)
	for i := range l.lines {
		slope := l.density[i+1] - l.density[i]
		l.lines[i] = [2]float64{l.density[i] - float64(i)*slope, slope}
	}
	for n := range l.reach {
		least, i := l.density[lawNodes/2]*math.Pow(negligible, 1/float64(n+1)), lawNodes
		for max(l.density[i], l.density[lawNodes-i]) < least {
			i--
		}
		l.reach[n] = lawPoints[min(i+1, lawNodes)]
	}
}

// hyperbolic sets dst to Barndorff-Nielsen's hyperbolic density with
// mean 0 and variance 1. It is normal for tails near 0 and Laplace near 1, and
// for a skew of ±2 it is much like a gamma.
func hyperbolic(dst *tabulated, tails, skew float64) {
	h := newHyperbolic(tails, skew)
	sd, root := math.Sqrt(h.variance), math.Sqrt(1+h.lean*h.lean)
	peak := sd / (2 * root * h.bessel)
	for i, z := range lawPoints {
		y := h.mean + sd*z
		if dst[i] = h.zeta * (1 + h.lean*y - root*math.Sqrt(1+y*y)); dst[i] < leastExponent {
			dst[i] = leastExponent
		}
	}
	vec.Exp(dst[:])
	floats.Scale(peak, dst[:])
}

// hyperbolicLaw has a density proportional to exp(−ζ·(√(1 + π²)·√(1 + y²) − π·y)), where π is lean.
type hyperbolicLaw struct {
	zeta, lean float64
	// bessel is exp(ζ)·K₁(ζ).
	bessel                             float64
	mean, variance, skewness, kurtosis float64
}

// newHyperbolic uses that y is π·V + √(V/ζ)·Z, where E V^r = K_(1+r)(ζ)/K₁(ζ).
func newHyperbolic(tails, skew float64) hyperbolicLaw {
	// Skew lightens the tails, or the steep side would be too sharp for the cells.
	h := hyperbolicLaw{zeta: (1+skew*skew/4)/tails - 1, lean: math.Sinh(skew)}
	// K_ν(ζ) = ∫exp(−ζ·cosh t)·cosh νt dt, on which the trapezoid rule is all but exact.
	const steps = 16
	step := math.Acosh(1+30/h.zeta) / steps
	k0, k1, first := 0.5, 0.5, math.Cosh(step)
	for i, before, c := 1, 1.0, first; i <= steps; i, before, c = i+1, c, 2*first*c-before {
		e := math.Exp(h.zeta * (1 - c))
		k0, k1 = k0+e, k1+e*c
	}
	h.bessel = k1 * step
	m1 := k0/k1 + 2/h.zeta
	m2 := 1 + 4*m1/h.zeta
	m3 := m1 + 6*m2/h.zeta
	m4 := m2 + 8*m3/h.zeta
	// The cumulants of V, and from them those of y.
	c2, c3 := m2-m1*m1, m3-3*m2*m1+2*m1*m1*m1
	c4 := m4 - 4*m3*m1 + 6*m2*m1*m1 - 3*m1*m1*m1*m1 - 3*c2*c2
	b, s := h.lean, 1/h.zeta
	h.mean, h.variance = b*m1, s*m1+b*b*c2
	h.skewness = (3*b*s*c2 + b*b*b*c3) / math.Pow(h.variance, 1.5)
	h.kurtosis = 3 + (3*s*s*c2+6*b*b*s*c3+b*b*b*b*c4)/(h.variance*h.variance)
	return h
}
