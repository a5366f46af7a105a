package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// unequalColumns looks for a column whose error is larger than another's. It matters from about 1.4 times the SD.
func (v *view) unequalColumns() finding {
	if len(v.columns) == 2 {
		return v.unequalPair()
	}
	best, noisy, quiet := criticalZ(v.pairCount()), 0, 0
	for a, b := range v.pairs {
		// Each is set against a third: the first that is neither.
		third := slices.IndexFunc([]int{0, 1, 2}, func(c int) bool { return c != a && c != b })
		excess := v.distances(third, b)
		floats.Sub(excess, v.distances(third, a))
		if mean, z := zTest(excess); math.Abs(z) > best && math.Abs(mean) > v.sd/5 {
			if best, noisy, quiet = math.Abs(z), b, a; z < 0 {
				noisy, quiet = a, b
			}
		}
	}
	if noisy == quiet {
		return finding{}
	}
	f := finding{cause: fmt.Sprintf("the errors are unequal (%s agrees less with the other repeats than %s does)", v.names[noisy], v.names[quiet]), remedy: "leave it out"}
	if !v.in.Long && v.in.Visits == nil && len(v.columns) == len(v.in.Names) {
		visits := slices.Repeat([]string{"1"}, len(v.columns))
		visits[noisy] = "2"
		f.remedy += " of --w, or if it is from another visit give --visits " + strings.Join(visits, ",")
	}
	return f
}

// unequalPair is Pitman and Morgan's test: the covariance of the sum and the difference is the difference of the errors' variances.
func (v *view) unequalPair() finding {
	sums, products := floats.AddTo(make([]float64, len(v.rows)), v.columns[0], v.columns[1]), v.differences(0, 1)
	floats.AddConst(-stat.Mean(sums, nil), sums)
	floats.AddConst(-stat.Mean(products, nil), products)
	floats.Mul(products, sums)
	excess, z := zTest(products)
	if math.Abs(z) < criticalZ(1) || math.Abs(excess) < 0.6*v.sd*v.sd {
		return finding{}
	}
	noisy := 1
	if z < 0 {
		noisy = 0
	}
	f := finding{
		cause:    fmt.Sprintf("the errors are unequal (%s varies more than %s), unless their scales differ", v.names[noisy], v.names[1-noisy]),
		remedy:   "give --estimator adaptive, which works from the means of pairs and so needs no equal errors",
		harmless: func(f Fitted) bool { return f.Means && !f.Given },
	}
	if v.in.Limits > 0 {
		f.remedy = "if you know the steadier one's error, fit it alone, with --error-sd"
	}
	return f
}

// unequalSubjects tests the rank correlation of a subject's first difference with its second.
func (v *view) unequalSubjects() finding {
	var first, second []float64
	for _, row := range v.rows {
		if len(row) >= 4 && stat.Mean(row, nil) > v.clear {
			first, second = append(first, math.Abs(row[1]-row[0])), append(second, math.Abs(row[3]-row[2]))
		}
	}
	if len(first) < minSubjects || !(stat.Correlation(ranks(first), ranks(second), nil) > max(0.1, criticalZ(1)/math.Sqrt(float64(len(first))))) {
		return finding{}
	}
	return finding{
		cause:  "the errors are unequal (some subjects' repeats are steadier than others', whatever their level), so subjects' own intervals are right only on average",
		remedy: "if each subject's SD is known, give --error-sd-column",
	}
}
