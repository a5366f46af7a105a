package likelihood

import (
	"math"
	"slices"
)

// warp is a coordinate in which cells and knots are evenly spaced. It is linear near
// its origin and a logarithm beyond its radius, so a long tail takes few of them. At x = 0 it is 0, with slope 1.
type warp struct{ origin, radius float64 }

func (w warp) of(x float64) float64 {
	return math.Hypot(w.origin, w.radius) * (math.Asinh((x-w.origin)/w.radius) + math.Asinh(w.origin/w.radius))
}

func (w warp) undo(t float64) float64 {
	return w.origin + w.radius*math.Sinh(t/math.Hypot(w.origin, w.radius)-math.Asinh(w.origin/w.radius))
}

// stretch returns dx/dt.
func (w warp) stretch(x float64) float64 {
	return math.Hypot(x-w.origin, w.radius) / math.Hypot(w.origin, w.radius)
}

// warpFor bends sooner the longer the tails are. Amounts that crowd against their lowest reading get a logarithm from there.
func warpFor(d *data, low, high float64) warp {
	if d.crowded() {
		return warp{d.record.Lowest, max(d.levelAt(0.1)-d.record.Lowest, 0.03)}
	}
	return warp{0, max(24/max(-low, high), 1.5)}
}

// grid is the cells on which X lies.
type grid struct {
	warp warp
	// start and step are in the warped coordinate.
	start, step float64
	x, width    []float64
}

const leastCells, mostCells = 40, 400

// The widest that cells may be, at the centre.
const densityCell, curveCell = 0.13, 0.07

// gridFor covers the subjects' levels and a margin, with cells fine enough for the estimate and for the error.
func gridFor(d *data, first rough, support span) *grid {
	const margin = 0.6
	low, high := d.levelAt(0)-margin, d.levelAt(1)+margin
	w := warpFor(d, low, high)
	if w.origin != 0 {
		low = d.levelAt(0) - 2*w.radius
	}
	if d.censored > 0 {
		low -= 1 + 4*d.censored
	}
	width := densityCell
	if d.Y != nil {
		width = curveCell
	}
	blur := math.Hypot(first.within, d.record.Unit/math.Sqrt(12)) / math.Sqrt(d.repeats)
	start := w.of(max(low, support.low))
	length := w.of(min(high, support.high)) - start
	count := min(max(math.Ceil(length/min(width*max(d.refinement(), 0.6), blur/2)), leastCells), mostCells)
	return spacedGrid(w, start, length/count, int(count))
}

func spacedGrid(w warp, start, step float64, count int) *grid {
	g := &grid{w, start, step, make([]float64, count), make([]float64, count)}
	g.span(g.x, 0.5, 1)
	for i, x := range g.x {
		g.width[i] = step * w.stretch(x)
	}
	return g
}

// padded returns g with so many more cells at each end.
func (g *grid) padded(cells int) *grid {
	if cells == 0 {
		return g
	}
	return spacedGrid(g.warp, g.start-float64(cells)*g.step, g.step, len(g.x)+2*cells)
}

func (g *grid) length() float64 { return g.step * float64(len(g.x)) }

// position counts cells from the grid's lower end to x.
func (g *grid) position(x float64) float64 { return (g.warp.of(x) - g.start) / g.step }

// at is the inverse of position.
func (g *grid) at(position float64) float64 { return g.warp.undo(g.start + position*g.step) }

// span sets dst to what at gives for the positions from first on, so far apart. It turns the angle of the sinh by a recurrence.
func (g *grid) span(dst []float64, first, apart float64) {
	w := g.warp
	sinh := (g.at(first) - w.origin) / w.radius
	turn := apart * g.step / math.Hypot(w.origin, w.radius)
	up, down, factor := math.Exp(math.Asinh(sinh))/2, math.Exp(-math.Asinh(sinh))/2, math.Exp(turn)
	for i := range dst {
		dst[i], up, down = w.origin+w.radius*(up-down), up*factor, down/factor
	}
}

// above returns the first cell whose centre is not below x.
func (g *grid) above(x float64) int {
	i, _ := slices.BinarySearch(g.x, x)
	return i
}

// quantile takes the masses, which add to one, to be spread evenly over their cells.
func (g *grid) quantile(masses strip, p float64) float64 {
	i := 0
	for ; i < len(masses.values)-1 && p > masses.values[i]; i++ {
		p -= masses.values[i]
	}
	return g.at(float64(masses.first+i) + min(p/masses.values[i], 1))
}

// between interpolates linearly at an index that need not be whole, or takes the nearer end.
func between(values []float64, index float64) float64 {
	index = min(max(index, 0), float64(len(values)-1))
	i := min(int(index), len(values)-2)
	return values[i] + (index-float64(i))*(values[i+1]-values[i])
}

// interpolate returns the cubic through the four values of cells nearest to a position.
func interpolate(values []float64, position float64) float64 {
	i := min(max(int(position-0.5), 1), len(values)-3)
	u, v := position-0.5-float64(i), values[i-1:i+3]
	return (u+1)*(u-2)*((u-1)*v[1]-u*v[2])/2 + u*(u-1)*((u+1)*v[3]-(u-2)*v[0])/6
}
