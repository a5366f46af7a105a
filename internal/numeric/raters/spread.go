package raters

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/numeric/stats"
)

// Spread is how much raters differ, if those who took the readings are a random sample of them. The zero value is none.
type Spread struct {
	// Variance is the estimate of that of their shifts, which may be negative.
	Variance float64
	// Noise is the variance that the error adds to an estimated shift.
	Noise float64
	// Count is the number of raters.
	Count int
}

// Spread returns the variance of the shifts, less the part that an error with that variance explains.
// If every rater reads every subject, it is the two-way analysis of variance's (MSC − MSE)/n.
func (s Shifts) Spread(errorVariance float64) Spread {
	if s.Freedom == 0 {
		return Spread{}
	}
	var squares, noise float64
	for r, shift := range s.Of {
		if s.Readings[r] > 0 {
			squares += shift * shift
			noise += errorVariance / s.Readings[r] / float64(s.Count)
		}
	}
	return Spread{Variance: squares/float64(s.Freedom) - noise, Noise: noise, Count: s.Count}
}

// Margin returns how far the average of these raters may lie from that of all raters, at that level: t·√(Variance/Count).
func (s Spread) Margin(level float64) float64 {
	if s.Count < 2 {
		return 0
	}
	count := float64(s.Count)
	return stats.StudentLimit(level, count-1) * math.Sqrt(max(s.Variance, 0)/count)
}

// variance returns the estimate with its interval. Variance + Noise is a multiple of χ² on Count − 1 degrees of freedom.
// The interval reaches at least to Noise, under which no shift could be seen.
func (s Spread) variance(level float64) stats.Interval {
	if s.Count < 2 {
		return stats.Interval{}
	}
	law := distuv.ChiSquared{K: float64(s.Count - 1)}
	limit := func(p float64) float64 { return max((s.Variance+s.Noise)*law.K/law.Quantile(p)-s.Noise, 0) }
	return stats.Interval{Estimate: s.Variance, Low: min(limit((1+level)/2), s.Variance), High: max(limit((1-level)/2), s.Noise)}
}

// SD returns that of the shifts.
func (s Spread) SD(level float64) stats.Interval {
	v := s.variance(level)
	return stats.Interval{Estimate: math.Sqrt(max(v.Estimate, 0)), Low: math.Sqrt(max(v.Low, 0)), High: math.Sqrt(v.High)}
}

// Agreement returns var X/(var X + Variance + the error's variance), which counts the raters' differences as error.
// It is given the consistency, which leaves them out. Its odds are the consistency's times 1/(1 + Variance/errorSD²),
// and the limits of the two factors add in quadrature, as logarithms.
func (s Spread) Agreement(consistency stats.Interval, errorSD, level float64) stats.Interval {
	logit := func(p float64) float64 { return math.Log(p / (1 - p)) }
	logistic := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	loss := func(variance float64) float64 { return math.Log1p(variance / (errorSD * errorSD)) }
	v, odds := s.variance(level), logit(consistency.Estimate)
	center := odds - loss(v.Estimate)
	agreement := stats.Interval{
		Estimate: logistic(center),
		Low:      logistic(center - math.Hypot(odds-logit(consistency.Low), loss(v.High)-loss(v.Estimate))),
		High:     logistic(center + math.Hypot(logit(consistency.High)-odds, loss(v.Estimate)-loss(v.Low))),
	}
	if consistency.Estimate == 0 || consistency.Estimate == 1 && s.Variance <= 0 { // which have no logit
		return consistency
	}
	return agreement
}

// WholeErrorSD returns √(errorSD² + Variance), the SD of the error of a reading by any rater. The limits of the two variances add in quadrature.
func (s Spread) WholeErrorSD(errorSD stats.Interval, level float64) stats.Interval {
	v, own := s.variance(level), errorSD.Estimate*errorSD.Estimate
	sum := own + v.Estimate
	return stats.Interval{
		Estimate: math.Sqrt(sum),
		Low:      math.Sqrt(max(sum-math.Hypot(own-errorSD.Low*errorSD.Low, v.Estimate-v.Low), 0)),
		High:     math.Sqrt(sum + math.Hypot(errorSD.High*errorSD.High-own, v.High-v.Estimate)),
	}
}
