package sampler

import (
	"math"
	"sort"

	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/numeric/search"
)

// panels is the number of equal parts of a density's support that are integrated apart.
const panels = 2048

// gauss integrates f from a to b by the three-point Gauss–Legendre rule.
func gauss(f func(float64) float64, a, b float64) float64 {
	middle, half := (a+b)/2, (b-a)/2
	out := half * math.Sqrt(0.6)
	return half * (5*f(middle-out) + 8*f(middle) + 5*f(middle+out)) / 9
}

// edge returns where panel i begins. Panels crowd towards the ends of the
// support, where a density may be steep or infinite.
func edge(d Density, i int) float64 {
	low, high := d.Support()
	return low + (high-low)*(1-math.Cos(math.Pi*float64(i)/panels))/2
}

// cumulate returns the integral of f up to each edge.
func cumulate(d Density, f func(float64) float64) []float64 {
	sums := make([]float64, panels+1)
	for i := range panels {
		sums[i+1] = sums[i] + gauss(f, edge(d, i), edge(d, i+1))
	}
	return sums
}

// expect returns E f(X).
func expect(d Density, f func(float64) float64) float64 {
	if written := law.Behind(d); written != nil {
		return written.Expect(f)
	}
	return cumulate(d, func(x float64) float64 { return f(x) * d.PDF(x) })[panels] / cumulate(d, d.PDF)[panels]
}

// Quantile returns the p quantile of d, from its PDF over its Support.
func Quantile(d Density, p float64) float64 {
	var x float64
	if written := law.Behind(d); written != nil {
		x = written.Quantile(p)
	} else {
		x = integratedQuantile(d, p)
	}
	return snapToZero(d, x)
}

// Moments returns the mean and the standard deviation of d. What d does not state is taken from its PDF over its Support.
func Moments(d Density) (mean, sd float64) {
	mean = snapToZero(d, expect(d, func(x float64) float64 { return x }))
	variance := d.Variance()
	if math.IsNaN(variance) { // as for a model in another language
		variance = expect(d, func(x float64) float64 { return (x - mean) * (x - mean) })
	}
	return mean, math.Sqrt(variance)
}

// Above returns the share of d above x, from its PDF over its Support.
func Above(d Density, x float64) float64 {
	if written := law.Behind(d); written != nil {
		return 1 - written.CDF(x)
	}
	i := sort.Search(panels+1, func(i int) bool { return edge(d, i) > x }) - 1 // the panel that holds x
	switch i {
	case -1:
		return 1
	case panels:
		return 0
	}
	mass := cumulate(d, d.PDF)
	return 1 - (mass[i]+gauss(d.PDF, edge(d, i), x))/mass[panels]
}

// snapToZero returns x, or zero if it differs from that only by rounding, as at the middle of a symmetric law.
func snapToZero(d Density, x float64) float64 {
	if low, _ := d.Support(); low < 0 && math.Abs(x) < 1e-9*math.Sqrt(d.Variance()) {
		return 0
	}
	return x
}

func integratedQuantile(d Density, p float64) float64 {
	mass := cumulate(d, d.PDF)
	wanted := p * mass[panels]
	i := min(max(sort.SearchFloat64s(mass, wanted), 1), panels) - 1
	start := edge(d, i)
	_, high := search.Bisect(func(x float64) bool { return mass[i]+gauss(d.PDF, start, x) < wanted }, start, edge(d, i+1), 40)
	return high
}
