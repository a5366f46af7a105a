package fit

import (
	"fmt"
	"math"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/formula"
)

// seen is the range in which readings are not cut off, in the units of W. An end without a limit is infinite.
type seen struct{ low, high float64 }

// seen goes from the lowest limit to the highest, and by any floor or ceiling where no limit is marked.
func (f *facts) seen() seen {
	s := seen{math.Inf(1), math.Inf(-1)}
	for j := 0; j < len(f.W) && f.Limits > 0; j++ {
		for k, w := range f.W[j] {
			if side := f.Side(j, k); side == readings.Under {
				s.low = min(s.low, w)
			} else if side == readings.Over {
				s.high = max(s.high, w)
			}
		}
	}
	if math.IsInf(s.low, 1) {
		s.low = math.Inf(-1)
		if f.found != nil && f.found.Floor != nil {
			s.low = *f.found.Floor
		}
	}
	if math.IsInf(s.high, -1) {
		s.high = math.Inf(1)
		if f.found != nil && f.found.Ceiling != nil {
			s.high = *f.found.Ceiling
		}
	}
	return s
}

// limits returns the ends that are finite.
func (s seen) limits() (limits []float64) {
	for _, end := range []float64{s.low, s.high} {
		if !math.IsInf(end, 0) {
			limits = append(limits, end)
		}
	}
	return limits
}

// limitSlack is the distance within which a value is taken to lie on a limit. One that a fit has found has a rounding error.
func (f *facts) limitSlack() float64 {
	const share = 1e-9 // of the range
	return share * (f.raw.means[len(f.raw.means)-1] - f.raw.means[0])
}

// markExtrapolation marks, and warns of, an answer that is about a value x of X beyond a limit.
func (f *fitted) markExtrapolation(q *Quantity, x float64) {
	s := f.seen()
	where, limit := "under", s.low
	if x > s.low {
		where, limit = "over", s.high
	}
	if x >= s.low && x <= s.high || math.Abs(x-limit) <= f.limitSlack() {
		return
	}
	q.Extrapolated = true
	f.Warn(fmt.Sprintf("the %s is an extrapolation: it is %s the limit of %s, where the readings say how much of X lies but not where",
		q.label, where, readings.Written(formula.Round(f.Original(limit), limitDigits))))
}

// limitDigits undo the rounding error of a limit that a fit has found.
const limitDigits = 8
