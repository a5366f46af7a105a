package diagnose

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/numeric/stats"
)

// A departure is reported if it is significant at this level, and also large
// enough to matter, since with many subjects everything is significant.
const significance = 0.005

// criticalZ returns the two-sided limit of a normal statistic that is one of so many.
func criticalZ(tests int) float64 {
	return distuv.UnitNormal.Quantile(1 - significance/2/float64(tests))
}

func present(v float64) bool { return !math.IsNaN(v) }

// dropNaN returns the values that are not NaN.
func dropNaN(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// winsorize cuts the largest hundredth of the values down to the size of the rest, so that outliers do not hide a finding.
func winsorize(values []float64) []float64 {
	sizes := make(stats.Sorted, len(values))
	for i, v := range values {
		sizes[i] = math.Abs(v)
	}
	slices.Sort(sizes)
	for i, v := range values {
		values[i] = math.Copysign(min(math.Abs(v), sizes[len(sizes)-1-len(sizes)/100]), v)
	}
	return values
}

// minSubjects is the fewest that a test of the error's form is made on.
const minSubjects = 20

// zTest returns the mean of values that are symmetric about zero if all is well, and that over its standard error.
// It passes over NaNs, and is zero for too few values.
func zTest(values []float64) (mean, z float64) {
	if values = winsorize(dropNaN(values)); len(values) < minSubjects || floats.Norm(values, 2) == 0 {
		return 0, 0
	}
	return stat.Mean(values, nil), floats.Sum(values) / floats.Norm(values, 2)
}

// order returns the indices of the values, from the least value's.
func order(values []float64) []int {
	indices := make([]int, len(values))
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return indices
}

// ranks run from ½. Values that are tied, but for the rounding of their sums and differences, get their mean rank.
func ranks(values []float64) []float64 {
	sorted, out := order(values), make([]float64, len(values))
	for first, end := 0, 0; first < len(sorted); first = end {
		for end < len(sorted) && values[sorted[end]]-values[sorted[first]] <= 1e-9*(values[sorted[len(sorted)-1]]-values[sorted[0]]) {
			end++
		}
		for _, i := range sorted[first:end] {
			out[i] = float64(first+end) / 2
		}
	}
	return out
}
