package diagnose

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood"
)

// skew makes a [zTest] of the asymmetry of each subject's first three repeats,
//
//	(highest − middle) − (middle − lowest),
//
// which is symmetric about zero if the error is. Shifts between the columns
// are removed first, since they could look like asymmetry.
func (v *view) skew() *finding {
	const minAsymmetry = 1.0 / 6 // in error SDs; a skewness of about 0.4 gives it
	shifts := make([]float64, len(v.columns))
	for c := 1; c < len(shifts) && v.hasColumns(); c++ {
		shifts[c], _ = zTest(v.differences(0, c))
	}
	var asymmetries []float64
	for i, row := range v.rows {
		if len(row) < 3 {
			continue
		}
		var three []float64
		for c, column := range v.columns {
			if present(column[i]) && len(three) < 3 {
				three = append(three, column[i]-shifts[c])
			}
		}
		slices.Sort(three)
		if v.isClear(three[1]) {
			asymmetries = append(asymmetries, three[0]+three[2]-2*three[1])
		}
	}
	asymmetry, z := zTest(asymmetries)
	if math.Abs(z) < criticalZ(1) || math.Abs(asymmetry) < minAsymmetry*v.errorSD {
		return nil
	}
	side := "above"
	if asymmetry < 0 {
		side = "below"
	}
	return &finding{
		cause:    fmt.Sprintf("the error is skewed (a stray repeat tends to lie %s the others)", side),
		modelled: func(found *likelihood.Findings) bool { return found.Skewness != 0 },
		// Coarse ratings look skewed beside the end of their scale.
		harmless: func(fit Fitted) bool {
			return fit.Found != nil && fit.Found.Rounding > v.errorSD && (fit.Found.Floor != nil || fit.Found.Ceiling != nil || v.in.Limits > 0)
		},
	}
}
