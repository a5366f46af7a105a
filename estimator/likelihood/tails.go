package likelihood

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
)

// The readings say little of two kinds of tail: one that lies beyond a limit, and one that is steeper than the error.
//
// They say how much of X lies beyond a limit, but hardly how far, and the log-spline takes a normal
// tail there. So intervals allow for that part of X being stretched away from the limit, or shrunk towards it.

// stretch holds the factors of that, under the lower limit and over the upper one.
type stretch struct{ below, above float64 }

// tailStretches returns a short tail and a long one, or none if no reading is cut off.
// A tail that the rest of X leans towards may be longer still, by the skewness.
func (e *Estimate) tailStretches() []stretch {
	const short, long, mostSkewness = 0.5, 2, 2
	if e.data.CutOffShare() == 0 {
		return nil
	}
	if e.cachedStretches == nil {
		mass := e.density.Mass
		skewness := stat.Moment(3, e.grid.X, mass) / math.Pow(stat.PopVariance(e.grid.X, mass), 1.5)
		skewness = min(max(skewness, -mostSkewness), mostSkewness)
		e.cachedStretches = []stretch{{short, short}, {long + max(-skewness, 0), long + max(skewness, 0)}}
	}
	return e.cachedStretches
}

// stretched returns x, with any distance that it lies beyond a limit multiplied by the factor, but within the bounds on X.
func (e *Estimate) stretched(x float64, s stretch) float64 {
	x += (s.above-1)*max(x-e.data.Seen.High, 0) + (s.below-1)*min(x-e.data.Seen.Low, 0)
	return min(max(x, e.bounds.Low), e.bounds.High)
}

// belowIfAbrupt is given the estimated share under x, and returns what it might be if X ends abruptly near there.
//
// An error blurs an edge into a steep tail, and no fit can tell the two apart. Let h be the density at x over the
// share in the nearer tail, and s the SD of a subject's mean error. That share is divided by 1 + (h·s/steep)⁶.
func (e *Estimate) belowIfAbrupt(x, below float64) float64 {
	// These were tuned by simulation. A tail that stands for an edge has h·s of 2 or more, as a normal's has only far out.
	const steep, power = 1.7, 6
	tail, near := min(below, 1-below), 0
	if tail <= 0 {
		return below
	}
	errorSD, _ := e.errorFit.MeanErrorSD(min(e.grid.Search(x), len(e.grid.X)-1))
	errorSD = math.Hypot(errorSD, e.errorFit.VisitSD()/math.Sqrt(e.data.Repeats))
	tail /= 1 + math.Pow(e.density.At(x, &near)/tail*errorSD/steep, power)
	if below < 0.5 {
		return tail
	}
	return 1 - tail
}

// allowingFor widens one side of an interval for another value that the estimate might have had. The distances add in quadrature.
func allowingFor(i estimator.Interval, other float64) estimator.Interval {
	if other > i.Estimate {
		i.High = i.Estimate + math.Hypot(i.High-i.Estimate, other-i.Estimate)
	} else if other < i.Estimate {
		i.Low = i.Estimate - math.Hypot(i.Estimate-i.Low, i.Estimate-other)
	}
	return i
}
