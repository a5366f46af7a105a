package density

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/internal/numeric/vec"
)

// Estimate is a density on the whole line. It is linear between nodes, zero beyond them, and has area 1.
type Estimate struct {
	// Mass is that in each bin.
	Mass []float64
	// Height is the density at each node.
	Height []float64
	// x holds the nodes, and area the integral up to each.
	x, area []float64
}

const (
	nodesPerBin = 4
	// minHeight is added to the density, so that the log of an empty bin does not swamp its neighbours'.
	minHeight = 1e-12
	// maxOvershoot is how far the log at a node may exceed those of the nearest three bins.
	// Beside a sharp edge a cubic would go far higher.
	maxOvershoot = 0.5
)

// NewEstimate interpolates the log of the bins' densities to the nodes, by cubics.
func NewEstimate(g *grid.Grid, mass []float64) *Estimate {
	logs := floats.DivTo(make([]float64, len(mass)), mass, g.Width)
	floats.AddConst(minHeight, logs)
	vec.Log(logs, logs)

	nodes, last := nodesPerBin*len(mass)+1, len(mass)-1
	e := &Estimate{mass, make([]float64, nodes), make([]float64, nodes), make([]float64, nodes)}
	for i := range e.Height {
		bin := min(i/nodesPerBin, last)
		limit := max(logs[max(bin-1, 0)], logs[bin], logs[min(bin+1, last)]) + maxOvershoot
		e.Height[i] = min(grid.Cubic(logs, float64(i)/nodesPerBin), limit)
	}
	vec.Exp(e.Height)

	g.Span(e.x, 0, 1.0/nodesPerBin)
	for i := 1; i < nodes; i++ {
		e.area[i] = e.area[i-1] + (e.Height[i-1]+e.Height[i])/2*(e.x[i]-e.x[i-1])
	}
	total := e.area[nodes-1]
	floats.Scale(1/total, e.Height)
	floats.Scale(1/total, e.area)
	return e
}

// At returns the density at x. It looks for x from the node *near, and sets that to
// the node before x, so that a series of points in order is found quickly.
func (e *Estimate) At(x float64, near *int) float64 {
	if x < e.x[0] || x > e.x[len(e.x)-1] {
		return 0
	}
	i := *near
	for x < e.x[i] {
		i--
	}
	for x > e.x[i+1] {
		i++
	}
	*near = i
	return e.Height[i] + (e.Height[i+1]-e.Height[i])*(x-e.x[i])/(e.x[i+1]-e.x[i])
}

// Below returns the integral up to x.
func (e *Estimate) Below(x float64) float64 {
	switch {
	case x >= e.x[len(e.x)-1]:
		return 1
	case x <= e.x[0]:
		return 0
	}
	i := len(e.x) / 2
	height := e.At(x, &i)
	return min(e.area[i]+(e.Height[i]+height)/2*(x-e.x[i]), 1)
}

// Lowest returns the least height at the nodes from low to high.
func (e *Estimate) Lowest(low, high float64) float64 {
	lowest := math.Inf(1)
	for i := sort.SearchFloat64s(e.x, low); i < len(e.x) && e.x[i] <= high; i++ {
		lowest = min(lowest, e.Height[i])
	}
	return lowest
}
