package estimand

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/law"
)

var density = Estimand{
	Kind:         Density,
	Name:         "density",
	Plain:        "density of the true values",
	Definition:   "the density f of X",
	Distribution: true,
	DefaultRule:  "plugin",
	Cost:         1,
	Truth:        func(m Model, x float64) float64 { return m.X.PDF(x) },
	Range:        densityRange,
	LossRange:    "the whole line",
	Fine:         densityRule,
	Window:       densityWindow,
	Axis:         "density f(x)",
}

const (
	// midpointsInRange is the number of nodes that the midpoint rule has within a density's range.
	midpointsInRange = 2048
	// marginShare is the part of its width that a figure's window adds on each side, for the tails of estimates.
	marginShare = 0.15
)

func densityRange(m Model) (low, high float64) {
	if m.HasInterval() {
		return m.Scored.Low, m.Scored.High
	}
	return m.X.Support()
}

// densityRule covers the model's interval, or else the support and as much again on each side. The ends of the
// support, where a density may jump, fall between nodes. A written law may have a pole or very long tails, and has a rule of its own.
func densityRule(m Model) Quadrature {
	low, high := densityRange(m)
	if m.HasInterval() {
		return midpoints(low, high-low, midpointsInRange)
	}
	written := law.Behind(m.X)
	if written == nil {
		return midpoints(low-(high-low), 3*(high-low), 3*midpointsInRange)
	}
	var q Quadrature
	q.Nodes, q.Weights = written.Quadrature()
	q.Missed = written.SquaredNorm() - q.integrate(func(x float64) float64 { return math.Pow(written.PDF(x), 2) })
	return q
}

func midpoints(start, width float64, nodes int) Quadrature {
	q, step := newQuadrature(nodes), width/float64(nodes)
	for i := range q.Nodes {
		q.Nodes[i] = start + (float64(i)+0.5)*step
		q.Weights[i] = step
	}
	return q
}

// writtenWindow holds the middle 99% of the law, but cuts a long tail short, and adds a margin. It
// does not go by the density's height, which may be unbounded.
func writtenWindow(l *law.Law) (low, high float64) {
	from, to := l.Quantile(0.05), l.Quantile(0.95)
	reach := (to - from) / 2
	low, high = max(l.Quantile(0.005), from-reach), min(l.Quantile(0.995), to+reach)
	margin := marginShare * (high - low)
	return low - margin, high + margin
}

// densityWindow is where the density exceeds 1% of its peak, with a margin.
func densityWindow(m Model) (low, high float64) {
	if m.HasInterval() {
		return densityRange(m)
	} else if written := law.Behind(m.X); written != nil {
		return writtenWindow(written)
	}
	const points = 801
	low, high = m.X.Support()
	values := floats.Span(make([]float64, points), low, high)
	for i, x := range values {
		values[i] = m.X.PDF(x)
	}
	visible := floats.Max(values) / 100
	first, last := 0, points-1
	for first < last && values[first] < visible {
		first++
	}
	for last > first+1 && values[last] < visible {
		last--
	}
	step := (high - low) / (points - 1)
	margin := marginShare * float64(last-first)
	return low + step*(float64(first)-margin), low + step*(float64(last)+margin)
}
