package diagnose

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// significance is the level of each test. It is low because a file meets about a dozen
	// tests, and a clean one should seldom draw any warning.
	significance = 0.005
	// stricter divides that level for a test that is held to more evidence.
	stricter = 10
	// minSubjects is the fewest subjects on which a normal approximation is trusted.
	minSubjects = 20
	// minCorrelation is the least rank correlation that matters.
	minCorrelation = 0.1
)

// criticalZ returns the two-sided critical value of a standard normal statistic,
// when Bonferroni's rule shares the significance level among so many tests.
func criticalZ(tests int) float64 {
	return distuv.UnitNormal.Quantile(1 - significance/2/float64(tests))
}

// zTest returns the mean of the winsorized values x, and the statistic
//
//	z = Σx / √(Σx²),
//
// which is about standard normal if they are independent and symmetric about zero.
// Both results are zero if there are fewer than minSubjects values, or all are zero.
func zTest(values []float64) (mean, z float64) {
	x := winsorize(values)
	norm := floats.Norm(x, 2)
	if len(x) < minSubjects || norm == 0 {
		return 0, 0
	}
	return stat.Mean(x, nil), floats.Sum(x) / norm
}

// winsorize returns the values that are not NaN, with the hundredth that are farthest from
// zero cut down to the size of the next, so that outliers do not hide a finding.
func winsorize(values []float64) []float64 {
	x := dropNaN(values)
	sizes := make([]float64, len(x))
	for i := range x {
		sizes[i] = math.Abs(x[i])
	}
	slices.Sort(sizes)
	lastUncut := len(x) - 1 - len(x)/100
	for i := range x {
		x[i] = math.Copysign(min(math.Abs(x[i]), sizes[lastUncut]), x[i])
	}
	return x
}

// present reports whether a value is not missing. NaN marks one that is.
func present(v float64) bool { return !math.IsNaN(v) }

// missing returns so many values that are.
func missing(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }

// dropNaN returns a copy of the values without those that are missing.
func dropNaN(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// order returns the indices that put the values in increasing order, as R's order does.
func order(values []float64) []int {
	indices := make([]int, len(values))
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return indices
}

// ranks returns the midranks of one or more values, on the scale ½, 1½, …, n − ½.
func ranks(values []float64) []float64 {
	// Sums and differences of rounded readings may be tied but for floating-point error.
	tolerance := 1e-9 * (slices.Max(values) - slices.Min(values))
	sorted := order(values)
	midranks := make([]float64, len(values))
	for first, end := 0, 0; first < len(sorted); first = end {
		for end < len(sorted) && values[sorted[end]]-values[sorted[first]] <= tolerance {
			end++
		}
		for _, i := range sorted[first:end] {
			midranks[i] = float64(first+end) / 2
		}
	}
	return midranks
}
