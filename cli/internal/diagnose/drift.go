package diagnose

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/shell"
)

// drift makes a paired t test of each pair of columns, with Bonferroni's rule over the pairs.
// Without drift, the mean of n differences over its standard error has Student's t law on n − 1
// degrees of freedom.
func (v *view) drift() *finding {
	minShift := 0.1 // in error SDs
	if v.in.Usual { // which is a mean over days of every kind
		minShift = 0.5
	}
	for a, b := range v.pairs {
		d := dropNaN(v.differences(a, b))
		shift, se := stats.Mean(d)
		if len(d) < 3 || math.Abs(shift) <= minShift*v.errorSD {
			continue
		}
		null := distuv.StudentsT{Sigma: 1, Nu: float64(len(d) - 1)}
		criticalT := null.Quantile(1 - significance/2/float64(v.pairCount()))
		if math.Abs(shift) > criticalT*se {
			f := &finding{
				cause: fmt.Sprintf("the repeats differ systematically (%s less %s averages %.3g, with standard error %.2g)",
					v.names[b], v.names[a], shift, se),
				remedy: v.ratersRemedy(),
			}
			if !v.in.Usual && (v.in.Visits != nil || v.driftIsLinear()) {
				f.modelled = func(found *likelihood.Findings) bool { return found.Drift != 0 }
			}
			return f
		}
	}
	return nil
}

// ratersRemedy gives each of the view's columns a shift of its own.
func (v *view) ratersRemedy() string {
	if len(v.in.Names) == 1 {
		return "to give each place in the order a shift of its own, give " + shell.Join("--raters", v.in.OrderColumn)
	}
	return "if each column is by another rater or instrument, give --raters " + readings.ByColumn
}

// driftIsLinear reports whether the shift is about the same from each column to the next, which is
// the drift that the likelihood estimator models. It makes a [zTest] of each second difference.
func (v *view) driftIsLinear() bool {
	const minBend = 0.5 // in error SDs
	for c := 2; c < len(v.columns); c++ {
		secondDifferences := v.differences(c-1, c)
		floats.Sub(secondDifferences, v.differences(c-2, c-1))
		bend, z := zTest(secondDifferences)
		if math.Abs(z) > criticalZ(len(v.columns)) && math.Abs(bend) > minBend*v.errorSD {
			return false
		}
	}
	return true
}
