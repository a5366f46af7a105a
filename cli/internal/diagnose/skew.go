package diagnose

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood"
)

// skew looks at subjects with three repeats. If the error is symmetric, the middle one is on average midway between
// the others. It matters from a sixth of the error's SD, which a skewness of about 0.4 gives.
func (v *view) skew() finding {
	shifts := make([]float64, len(v.columns))
	for c := 1; c < len(shifts); c++ {
		shifts[c], _ = zTest(v.differences(0, c))
	}
	var leans []float64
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
		if slices.Sort(three); three[1] > v.clear {
			leans = append(leans, three[0]+three[2]-2*three[1])
		}
	}
	lean, z := zTest(leans)
	if math.Abs(z) < criticalZ(1) || math.Abs(lean) < v.sd/6 {
		return finding{}
	}
	side := "above"
	if lean < 0 {
		side = "below"
	}
	return finding{
		cause:    fmt.Sprintf("the error is skewed (a stray repeat tends to lie %s the others)", side),
		modelled: func(found *likelihood.Findings) bool { return found.Skewness != 0 },
	}
}
