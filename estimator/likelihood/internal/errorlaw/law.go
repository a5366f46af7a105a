// Package errorlaw tabulates the law of an error z, in units of its standard deviation.
//
// A law is either given, or else it is the mixture
//
//	(1 − share)·main(z; tails, skew) + share·t₃(z; size),
//
// whose first part is hyperbolic, or flat-topped if its tails are lighter than a normal's.
// The second part is the outliers: Student's law on three degrees of freedom, with the SD size.
//
// Every function of z is held at 257 nodes, and is linear between them. The nodes are evenly spaced
// in z/(5 + |z|), so they are close near zero and yet cover the whole line. A position counts nodes.
//
// A reading w of the true value x has z = (w − x)·precision, where precision is 1/SD.
package errorlaw

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/vec"
)

const (
	// lastNode is a power of two, so that a mask keeps an index in range without a bounds check.
	lastNode = 256
	// nodeScale is the |z| within which half the nodes lie.
	nodeScale = 5
	// minDensity keeps every reading possible.
	minDensity = 1e-20
)

// nodes holds the z of each.
var nodes = func() (z [lastNode + 1]float64) {
	const limit = 1 - 0.2/lastNode // puts the end nodes a tenth of a step short of infinity
	for i := range z {
		t := min(max(2*float64(i)/lastNode-1, -limit), limit)
		z[i] = nodeScale * t / (1 - math.Abs(t))
	}
	return z
}()

// Positions sets dst[i] to the position of the reading w, given x[i] and precision[i].
func Positions(dst []float64, w float64, x, precision []float64) {
	vec.Squash(dst, x, precision, w, nodeScale, lastNode/2)
}

// locate returns the node before z, and the fraction of the way from it to the next.
func locate(z float64) (node int, fraction float64) {
	return split(vec.Squashed(z, nodeScale, lastNode/2))
}

// split is locate for a position.
func split(position float64) (node int, fraction float64) {
	node = int(position) & (lastNode - 1)
	return node, position - float64(node)
}

// tabulated is a function's values at the nodes.
type tabulated [lastNode + 1]float64

func (f *tabulated) at(node int, fraction float64) float64 {
	return f[node] + fraction*(f[node+1]-f[node])
}

// setIntegral sets f to the integral of g from the left, by the trapezoid rule.
func (f *tabulated) setIntegral(g *tabulated) {
	var sum float64
	for i := range lastNode {
		f[i] = sum
		sum += (g[i] + g[i+1]) / 2 * (nodes[i+1] - nodes[i])
	}
	f[lastNode] = sum
}

// Law is the tables of an error law. One of its Set methods must be called before use.
type Law struct {
	density, cumulative tabulated
	// lines holds the density from each node to the next, as a line in the position.
	lines [lastNode]struct{ intercept, slope float64 }
	// reach[k] is the result of Reach for k + 1 readings.
	reach [4]float64

	logDensity tabulated
	scores     [lastNode + 1]Scores
	// These are the derivatives of the density, and of its integral, by the fields of a Mixture. Only SetMixture sets them.
	densityBy, cumulativeBy struct{ tails, skew, logShare, logSize tabulated }
}

// finish works out the other tables from the density.
func (l *Law) finish() {
	const negligible = 1e-4 // the likelihood, as a share of its peak, under which a value of X is ruled out
	l.cumulative.setIntegral(&l.density)
	for i := range l.lines {
		slope := l.density[i+1] - l.density[i]
		l.lines[i].intercept = l.density[i] - float64(i)*slope
		l.lines[i].slope = slope
	}
	for k := range l.reach {
		least := l.density[lastNode/2] * math.Pow(negligible, 1/float64(k+1))
		i := lastNode
		for max(l.density[i], l.density[lastNode-i]) < least {
			i--
		}
		l.reach[k] = nodes[min(i+1, lastNode)]
	}
}

// Reach returns how many SDs X can lie beyond all of so many readings, before their likelihood is negligible.
func (l *Law) Reach(readings int) float64 { return l.reach[min(readings, len(l.reach))-1] }

// MultiplyByDensity multiplies each value by the density of a reading that has that position and precision.
func (l *Law) MultiplyByDensity(values, positions, precision []float64) {
	positions, precision = positions[:len(values)], precision[:len(values)]
	for i, position := range positions {
		line := &l.lines[int(position)&(lastNode-1)]
		values[i] *= precision[i] * (line.intercept + line.slope*position)
	}
}

// MeanExp returns E exp(s·z). A heavy tail would make that infinite, though no sample shows it, so z counts as at most 5.
func (l *Law) MeanExp(s float64) float64 {
	const mostZ = 5
	var factors tabulated
	for i, z := range nodes {
		factors[i] = max(s*min(z, mostZ), prob.LeastExponent)
	}
	vec.Exp(factors[:])
	var sum float64
	for i := range lastNode {
		sum += (l.density[i]*factors[i] + l.density[i+1]*factors[i+1]) / 2 * (nodes[i+1] - nodes[i])
	}
	return sum / l.cumulative[lastNode]
}

// Interval is the values that a recorded reading may stand for.
type Interval struct {
	Low, High float64
	// Chance is that of a value in the interval being recorded so.
	Chance float64
}

// Probability returns that of a reading which stands for any of the intervals, given x.
func (l *Law) Probability(intervals []Interval, x, precision float64) float64 {
	const minProbability = 1e-14 // which outweighs the rounding error of a difference
	sum := minProbability
	for _, in := range intervals {
		high := l.cumulative.at(locate((in.High - x) * precision))
		low := l.cumulative.at(locate((in.Low - x) * precision))
		sum += in.Chance * (high - low)
	}
	return sum
}
