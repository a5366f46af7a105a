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
	if low, _ := d.Support(); low < 0 && math.Abs(x) < 1e-12*math.Sqrt(d.Variance()) { // rounding, as at the middle of a symmetric law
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
