package gate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
)

// One dataset's ratio counts as at most farRatio either way, or what a tenth of them reach if that is more.
const farRatio = 10

// geometricChange is the geometric mean of new over baseline. It holds in the few
// wildest ratios, any one of which could hide what all the others show. A zero
// beside a result that is not has no ratio.
func (p paired) geometricChange() change {
	var logs, sizes []float64
	for i, before := range p.base {
		d := 0.0
		if after := p.next[i]; after != before {
			d = math.Log(after) - math.Log(before)
		}
		if !math.IsInf(d, 0) {
			logs, sizes = append(logs, d), append(sizes, math.Abs(d))
		}
	}
	if logs == nil {
		return change{ratio: math.NaN()}
	}
	limit := max(math.Log(farRatio), stats.Sort(sizes)[(len(sizes)-1)*9/10])
	for i, d := range logs {
		logs[i] = min(max(d, -limit), limit)
	}
	mean, se := stats.Mean(logs)
	return change{
		ratio: math.Exp(mean), datasets: len(logs), spread: se * math.Sqrt(float64(len(logs))), same: stat.Mean(sizes, nil) < rounding,
		interval: func(t float64) (low, high float64) { return math.Exp(mean - t*se), math.Exp(mean + t*se) },
	}
}

// rmseChange is the new RMSE over the baseline's, with Fieller's (1954)
// interval: the ρ for which the paired t statistic of new² − ρ²·baseline² is
// within ±t. One huge error takes that statistic no further than 1, so heavy tails
// widen the interval and raise no alarm.
func (p paired) rmseChange() change {
	if p.base == nil {
		return change{ratio: math.NaN()}
	}
	n, unit := float64(len(p.base)), max(floats.Max(p.base), floats.Max(p.next), math.SmallestNonzeroFloat64) // so that no square overflows
	a, b := make([]float64, len(p.base)), make([]float64, len(p.base))
	for i := range a { // the floor keeps a ratio where every error is zero
		a[i], b[i] = math.Pow(max(p.base[i]/unit, 1e-30), 2), math.Pow(max(p.next[i]/unit, 1e-30), 2)
	}
	meanA, meanB := stat.Mean(a, nil), stat.Mean(b, nil)
	aa, ab, bb := stat.Variance(a, nil), stat.Covariance(a, b, nil), stat.Variance(b, nil)
	return change{
		ratio: math.Sqrt(meanB / meanA), datasets: len(a), same: floats.Distance(a, b, 1) < rounding*n*(meanA+meanB)/2,
		spread: math.Sqrt(max(aa/(meanA*meanA)-2*ab/(meanA*meanB)+bb/(meanB*meanB), 0)) / 2,
		interval: func(t float64) (low, high float64) {
			// With r = ρ², it is where square·r² − 2·cross·r + constant ≤ 0.
			square, cross, constant := meanA*meanA-t*t*aa/n, meanA*meanB-t*t*ab/n, meanB*meanB-t*t*bb/n
			far := cross + math.Sqrt(max(cross*cross-square*constant, 0))
			low, high = 0, math.Inf(1)
			if constant > 0 {
				low = math.Sqrt(constant / far)
			}
			if square > 0 {
				high = math.Sqrt(far / square)
			}
			return low, high
		},
	}
}
