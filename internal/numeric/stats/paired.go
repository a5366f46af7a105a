package stats

import "math"

// Ratio is a ratio with the standard error of its logarithm.
type Ratio struct{ Value, LogSE float64 }

// Interval returns the 95% interval.
func (r Ratio) Interval() (low, high float64) {
	return r.Value * math.Exp(-Z95*r.LogSE), r.Value * math.Exp(Z95*r.LogSE)
}

// MedianRatio returns the median of a over that of b, for paired values. Two
// sample medians are correlated as the events of lying below them are (Bahadur's
// representation), which is what pairing gains.
func MedianRatio(a, b []float64) Ratio {
	sortedA, sortedB := Sort(a), Sort(b)
	medianA, medianB := sortedA.Median(), sortedB.Median()
	alike := 0.0
	for i := range a {
		if (a[i] < medianA) == (b[i] < medianB) {
			alike++
		}
	}
	correlation := 2*alike/float64(len(a)) - 1
	seA, seB := sortedA.MedianSE()/medianA, sortedB.MedianSE()/medianB
	return Ratio{medianA / medianB, math.Sqrt((seA-seB)*(seA-seB) + 2*(1-correlation)*seA*seB)}
}
