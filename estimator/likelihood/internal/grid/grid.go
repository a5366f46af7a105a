// Package grid divides the line into the bins on which X lies, and builds splines on them.
//
// The bins are of equal width in a warped coordinate,
//
//	t = √(a² + b²)·(asinh((x − a)/b) + asinh(a/b)),
//
// which is linear in x within about b of a, and a logarithm beyond. So a long tail
// takes few bins. At x = 0, t is 0 and has slope 1.
//
// A position counts bins from the grid's lower end, so bin i has its centre at the position i + ½.
package grid

import (
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// warp is the coordinate t. Its origin is a, and its radius is b.
type warp struct{ origin, radius float64 }

func (w warp) scale() float64 { return math.Hypot(w.origin, w.radius) }

func (w warp) toT(x float64) float64 {
	return w.scale() * (math.Asinh((x-w.origin)/w.radius) + math.Asinh(w.origin/w.radius))
}

func (w warp) toX(t float64) float64 {
	return w.origin + w.radius*math.Sinh(t/w.scale()-math.Asinh(w.origin/w.radius))
}

// stretch returns dx/dt.
func (w warp) stretch(x float64) float64 { return math.Hypot(x-w.origin, w.radius) / w.scale() }

// Grid is the bins.
type Grid struct {
	// X holds their centres, and Width their widths.
	X, Width []float64
	// Step is their width in t.
	Step float64

	warp  warp
	start float64 // the lower end, in t
}

// MaxBins limits the number of bins, and so the cost of a fit.
const MaxBins = 400

// The spacing of the bins trades detail against time.
const (
	minBins = 40
	// These are the widest that a bin may be in t, for a density and for a curve.
	densityStep, curveStep = 0.13, 0.07
	// minRefinement limits how far a large sample narrows those.
	minRefinement = 0.6
	// A large error hides detail. So bins widen until there are mostBinsPerErrorSD in its SD, or they reach blurredStep.
	mostBinsPerErrorSD, blurredStep = 4, 0.1
)

// The grid's extent and warp trade the reach of the tails against detail at the centre.
const (
	// margin is how far the grid reaches beyond the levels.
	margin = 0.6
	// If a share c of readings are limits or lie on a floor, X may lie far under
	// them, and the grid reaches censoredMargin + censoredSlope·c lower. Likewise it reaches higher for a ceiling.
	censoredMargin, censoredSlope = 1, 4
	// The radius is radiusTimesReach over the distance to the farther end, so that longer tails are warped sooner.
	radiusTimesReach, minRadius = 24, 1.5
	// Amounts get a logarithm from their lowest reading, with the distance to their 10% quantile as the radius.
	minAmountsRadius = 0.03
	// Usual amounts get one from zero, with this share of their mean as the radius.
	usualRadius = 0.15
)

// New covers the subjects' levels and a margin, within the bounds. The bins are
// fine enough for the estimate, and for an error with that SD.
func New(d *standard.Data, errorSD float64, bounds standard.Range) *Grid {
	w, low, high := extent(d)
	if share := d.ShareBelow(); share > 0 {
		low -= censoredMargin + censoredSlope*share
	}
	if share := d.ShareAbove(); share > 0 {
		high += censoredMargin + censoredSlope*share
	}
	// If the readings drift, X is the level of the first, which may lie far from their mean.
	low, high = low+min(d.FirstOffset, 0), high+max(d.FirstOffset, 0)
	start := w.toT(max(low, bounds.Low))
	length := w.toT(min(high, bounds.High)) - start

	step := densityStep
	if d.Y != nil {
		step = curveStep
	}
	step *= max(d.Refinement(), minRefinement)
	// A bin is also at most half the SD of a subject's mean error. Rounding to u adds the variance u²/12.
	meanErrorSD := math.Hypot(errorSD, d.Recording.Unit/math.Sqrt(12)) / d.Sharpening()
	step = min(step, meanErrorSD/2)
	step = max(step, min(meanErrorSD/mostBinsPerErrorSD, blurredStep))
	bins := min(max(math.Ceil(length/step), minBins), MaxBins)
	return spaced(w, start, length/bins, int(bins))
}

// extent returns the warp that suits the levels, and the range that holds them with a margin.
func extent(d *standard.Data) (w warp, low, high float64) {
	low, high = d.LevelAt(0)-margin, d.LevelAt(1)+margin
	lowest := d.Recording.Lowest
	switch {
	case d.Usual:
		return warp{origin: lowest, radius: -lowest * usualRadius}, low - margin, high + margin
	case d.AreAmounts() && lowest != 0:
		w = warp{origin: lowest, radius: max(d.LevelAt(0.1)-lowest, minAmountsRadius)}
		return w, d.LevelAt(0) - 2*w.radius, high
	}
	return warp{radius: max(radiusTimesReach/max(-low, high), minRadius)}, low, high
}

func spaced(w warp, start, step float64, bins int) *Grid {
	g := &Grid{X: make([]float64, bins), Width: make([]float64, bins), Step: step, warp: w, start: start}
	g.Span(g.X, 0.5, 1)
	for i, x := range g.X {
		g.Width[i] = step * w.stretch(x)
	}
	return g
}

// Padded returns g with so many more bins at each end.
func (g *Grid) Padded(bins int) *Grid {
	if bins == 0 {
		return g
	}
	return spaced(g.warp, g.start-float64(bins)*g.Step, g.Step, len(g.X)+2*bins)
}

// Position returns that of x.
func (g *Grid) Position(x float64) float64 { return (g.warp.toT(x) - g.start) / g.Step }

// At is the inverse of Position.
func (g *Grid) At(position float64) float64 { return g.warp.toX(g.start + position*g.Step) }

// Span sets dst[i] to At(first + i·spacing). It writes the sinh as a difference of
// exponentials, each of which changes by a constant factor from one point to the next.
func (g *Grid) Span(dst []float64, first, spacing float64) {
	w := g.warp
	angle := math.Asinh((g.At(first) - w.origin) / w.radius)
	rising, falling := math.Exp(angle)/2, math.Exp(-angle)/2
	factor := math.Exp(spacing * g.Step / w.scale())
	for i := range dst {
		dst[i] = w.origin + w.radius*(rising-falling)
		rising *= factor
		falling /= factor
	}
}

// Search returns the first bin whose centre is not below x, or the number of bins if there is none.
func (g *Grid) Search(x float64) int {
	i, _ := slices.BinarySearch(g.X, x)
	return i
}

// Quantile returns the p quantile of masses that add to one, each spread evenly over its bin.
func (g *Grid) Quantile(mass linalg.Strip, p float64) float64 {
	i := 0
	for ; i < len(mass.Values)-1 && p > mass.Values[i]; i++ {
		p -= mass.Values[i]
	}
	return g.At(float64(mass.First+i) + min(p/mass.Values[i], 1))
}

// Linear interpolates the values at an index that need not be whole. Beyond their ends it is constant.
func Linear(values []float64, index float64) float64 {
	index = min(max(index, 0), float64(len(values)-1))
	i := min(int(index), len(values)-2)
	return values[i] + (index-float64(i))*(values[i+1]-values[i])
}

// Cubic interpolates values at the bins' centres to a position, by Lagrange's cubic through the nearest four.
func Cubic(values []float64, position float64) float64 {
	i := min(max(int(position-0.5), 1), len(values)-3)
	u := position - 0.5 - float64(i)
	v := values[i-1 : i+3] // at u = −1, 0, 1 and 2
	return (u+1)*(u-2)*((u-1)*v[1]-u*v[2])/2 + u*(u-1)*((u+1)*v[3]-(u-2)*v[0])/6
}
