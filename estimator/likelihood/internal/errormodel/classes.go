package errormodel

import (
	"math"

	"example.com/simstudy/internal/numeric/reuse"
)

// class is a kind of subject. What differs between subjects, beside X, is integrated out by summing over a few of them.
type class struct {
	// share is that of the subjects.
	share float64
	// byVariance is the derivative of the log of its SD by subjectVariance.
	byVariance float64

	// The rest have an entry for each bin. A reading lies about location, and precision is 1 over its SD.
	location, precision []float64
	// resolved is 1 where the bin is narrow enough to show that SD, and 0 where minSD stands in for it.
	resolved []float64
	// chance is that of a reading not being zero. Only usual amounts have it.
	chance []float64
}

// node is one of a rule for averaging over a standard normal variable.
type node struct{ z, weight float64 }

// hermite is Gauss and Hermite's rule, which is exact for polynomials up to degree 9.
var hermite = []node{
	{-2.8569700138728056, 0.011257411327720691},
	{-1.355626179974266, 0.2220759220056126},
	{0, 8.0 / 15},
	{1.355626179974266, 0.2220759220056126},
	{2.8569700138728056, 0.011257411327720691},
}

// nodesFor returns the rule for a normal variable with that variance. A constant needs only one node.
func nodesFor(variance float64) []node {
	if variance > 0 {
		return hermite
	}
	return constant
}

var constant = []node{{0, 1}}

// setClasses gives each class the factor F = exp(G·z)/√(the mean of exp(2G·z)), where G² is subjectVariance. So F² has mean 1.
func (m *Model) setClasses() {
	m.setSDs(&m.typical, 1)
	g := math.Sqrt(m.parameters[subjectVariance])
	if g == 0 {
		m.typical.share = 1
		m.classes = append(m.classes[:0:0], m.typical)
		return
	}
	var meanSquare, meanZ float64 // the latter is weighted by the squares
	for _, n := range hermite {
		square := n.weight * math.Exp(2*g*n.z)
		meanSquare += square
		meanZ += square * n.z
	}
	meanZ /= meanSquare
	m.classes = make([]class, len(hermite))
	for i, n := range hermite {
		c := &m.classes[i]
		c.share, c.byVariance = n.weight, (n.z-meanZ)/(2*g)
		m.setSDs(c, math.Exp(g*n.z)/math.Sqrt(meanSquare))
	}
}

// setSDs gives a class the SD factor·s(x).
func (m *Model) setSDs(c *class, factor float64) {
	c.location = m.bins.X
	c.precision, c.resolved = reuse.Resize(c.precision, len(m.terms)), reuse.Resize(c.resolved, len(m.terms))
	for i, terms := range m.terms {
		sd := factor * m.parameters.sd(terms)
		c.resolved[i] = 1
		if sd < m.minSD(i) {
			sd = m.minSD(i)
			c.resolved[i] = 0
		}
		c.precision[i] = 1 / sd
	}
}

// showsError reports that the bins at the centre are narrow enough to show the error's SD.
func (m *Model) showsError() bool {
	center := min(m.bins.Search(0), len(m.bins.X)-1) // an upper bound may end the grid under zero
	return m.typical.resolved[center] > 0
}
