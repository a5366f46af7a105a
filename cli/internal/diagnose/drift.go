package diagnose

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// drift tests each pair of columns with a paired t test. A shift matters from a tenth of the error's SD.
func (v *view) drift() finding {
	for a, b := range v.pairs {
		d := dropNaN(v.differences(a, b))
		mean, se := stats.Mean(d)
		if len(d) < 3 || math.Abs(mean) <= v.sd/10 {
			continue
		}
		if math.Abs(mean) > se*(distuv.StudentsT{Sigma: 1, Nu: float64(len(d) - 1)}).Quantile(1-significance/2/float64(v.pairCount())) {
			f := finding{
				cause:  fmt.Sprintf("the repeats differ systematically, as if they drift (%s less %s averages %.3g, with standard error %.2g)", v.names[b], v.names[a], mean, se),
				remedy: "subtract that shift",
			}
			if v.driftsSteadily() {
				f.modelled = func(found *likelihood.Findings) bool { return found.Drift != 0 }
			}
			return f
		}
	}
	return finding{}
}

// driftsSteadily reports that no step from one column to the next is clearly unlike the step before, which is the drift that the likelihood estimator models.
func (v *view) driftsSteadily() bool {
	for c := 2; c < len(v.columns) && v.in.Visits == nil; c++ {
		bends := v.differences(c-1, c)
		floats.Sub(bends, v.differences(c-2, c-1))
		if mean, z := zTest(bends); math.Abs(z) > criticalZ(len(v.columns)) && math.Abs(mean) > v.sd/2 {
			return false
		}
	}
	return true
}
