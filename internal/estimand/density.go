package estimand

import "gonum.org/v1/gonum/floats"

var density = Estimand{
	Kind:         Density,
	Name:         "density",
	Plain:        "density of the true values",
	Definition:   "the density f of X",
	Distribution: true,
	DefaultRule:  "plugin",
	Cost:         1,
	Truth:        func(m Model, x float64) float64 { return m.X.PDF(x) },
	Range:        func(m Model) (low, high float64) { return m.X.Support() },
	LossRange:    "the whole line",
	Even:         &Quadrature{Nodes: 3 * 2048, Fill: midpointsAround},
	Window:       densityWindow,
	Axis:         "density f(x)",
}

// midpointsAround is the midpoint rule on the support and as much again on each side. With a
// multiple of three nodes the ends of the support, where a density may jump, fall between nodes.
func midpointsAround(nodes, weights []float64, low, high float64) {
	width := high - low
	step := 3 * width / float64(len(nodes))
	for i := range nodes {
		nodes[i] = low - width + (float64(i)+0.5)*step
		weights[i] = step
	}
}

// densityWindow is where the density exceeds 1% of its peak, with a margin for the tails of estimates.
func densityWindow(m Model) (low, high float64) {
	const points, marginShare = 801, 0.15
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
