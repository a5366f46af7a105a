package law

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// stretchedPanels cover three times the support. They are narrowest at the median, and widen in proportion to their distance from it.
	stretchedPanels = 768
	// Each component also has a panel's edge at so many quantiles, whose normal scores are equally spaced up to farthestScore.
	// Those crowd towards a pole, and resolve a component that is narrow or remote.
	componentEdges, farthestScore = 51, 6
	// nodesPerPanel is the order of the Gauss–Legendre rule on each.
	nodesPerPanel = 3
)

// makePanels returns the edges of intervals on each of which the density is smooth.
func (l *Law) makePanels() []float64 {
	low, high := l.Support()
	low, high = 2*low-high, 2*high-low
	median, scale := l.Quantile(0.5), max(l.Quantile(0.75)-l.Quantile(0.25), leastRelativeSD*(high-low))
	edges := floats.Span(make([]float64, stretchedPanels+1), math.Asinh((low-median)/scale), math.Asinh((high-median)/scale))
	for i, u := range edges {
		edges[i] = median + scale*math.Sinh(u)
	}
	scores := floats.Span(make([]float64, componentEdges), -farthestScore, farthestScore)
	for _, c := range l.components {
		first, last := c.shape.ends()
		edges = append(edges, c.location+c.spread*first, c.location+c.spread*last)
		for _, score := range scores {
			edges = append(edges, c.location+c.spread*c.shape.quantile(distuv.UnitNormal.CDF(score)))
		}
	}
	inside := slices.DeleteFunc(edges, func(x float64) bool { return !(x > low && x < high) })
	inside = append(inside, low, high)
	slices.Sort(inside)
	return slices.Compact(inside)
}

// Quadrature returns a rule for ∫g(x)dx over the support and as much again on each side,
// for a g that is smooth but where the density is not. The nodes are in order.
func (l *Law) Quadrature() (nodes, weights []float64) {
	var unitNodes, unitWeights [nodesPerPanel]float64
	quad.Legendre{}.FixedLocations(unitNodes[:], unitWeights[:], 0, 1)
	slices.Sort(unitNodes[:]) // the weights are symmetric
	edges := l.panels()
	for i, start := range edges[:len(edges)-1] {
		width := edges[i+1] - start
		for k := range nodesPerPanel {
			nodes, weights = append(nodes, start+width*unitNodes[k]), append(weights, width*unitWeights[k])
		}
	}
	return nodes, weights
}

// Expect returns E g(X). Each panel has its exact mass, so a pole of any strength is allowed for.
func (l *Law) Expect(g func(x float64) float64) (total float64) {
	nodes, weights := l.Quadrature()
	edges := l.panels()
	for i, start := range edges[:len(edges)-1] {
		var sum, area float64
		for k := i * nodesPerPanel; k < (i+1)*nodesPerPanel; k++ {
			share := weights[k] * l.PDF(nodes[k])
			sum, area = sum+share*g(nodes[k]), area+share
		}
		mean := sum / area
		if math.IsNaN(mean) { // the panel is empty, or too narrow to have nodes inside it
			mean = g(start)
		}
		total += (l.CDF(edges[i+1]) - l.CDF(start)) * mean
	}
	return total
}
