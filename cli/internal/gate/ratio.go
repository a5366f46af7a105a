package gate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
)

// geometricRatio returns the geometric mean of new over baseline, within t standard errors.
func (p paired) geometricRatio(t float64) (ratio, low, high float64) {
	mean, se := stats.Mean(floats.SubTo(make([]float64, len(p.base)), p.next, p.base))
	return math.Exp(mean), math.Exp(mean - t*se), math.Exp(mean + t*se)
}

// rmseRatio returns the new RMSE over the baseline's, with Fieller's (1954)
// interval: the ρ for which the paired t statistic of new² − ρ²·baseline² is
// within ±t. One huge error takes that statistic no further than 1, so heavy tails
// widen the interval and raise no alarm.
func (p paired) rmseRatio(t float64) (ratio, low, high float64) {
	n := float64(len(p.base))
	if n == 0 {
		return math.NaN(), math.NaN(), math.NaN()
	}
	unit := max(floats.Max(p.base), floats.Max(p.next)) // so that no square overflows
	a, b, change := make([]float64, len(p.base)), make([]float64, len(p.base)), 0.0
	for i := range a {
		a[i], b[i] = math.Exp(2*(p.base[i]-unit)), math.Exp(2*(p.next[i]-unit))
		change += math.Abs(b[i] - a[i])
	}
	meanA, meanB := stat.Mean(a, nil), stat.Mean(b, nil)
	if ratio = math.Sqrt(meanB / meanA); math.IsNaN(t) {
		return ratio, t, t
	} else if change < 1e-6*n*meanA { // the same estimates, to rounding, leave nothing in doubt
		return ratio, min(ratio, 1), max(ratio, 1)
	}
	// With r = ρ², the interval is where square·r² − 2·cross·r + constant ≤ 0.
	term := func(x, y []float64) float64 {
		return stat.Mean(x, nil)*stat.Mean(y, nil) - t*t*stat.Covariance(x, y, nil)/n
	}
	square, cross, constant := term(a, a), term(a, b), term(b, b)
	far := cross + math.Sqrt(max(cross*cross-square*constant, 0))
	if low, high = 0, math.Inf(1); constant > 0 {
		low = math.Sqrt(constant / far)
	}
	if square > 0 {
		high = math.Sqrt(far / square)
	}
	return ratio, low, high
}
