package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Among usual amounts, a subject who never has any cannot be told from one who seldom does. The fit takes all
// for the latter, and the intervals of shares and quantiles allow for as many of the former as the zeros leave room for.

// mostNever returns the largest share of subjects whose X may be exactly zero, at z standard errors.
//
// Let a be the chance that a reading is above zero, and b that two of a subject's are. By the Cauchy–Schwarz inequality
// a² ≤ (1 − that share)·b, and the two are equal if all the other subjects have the same chance. Nor can it exceed the share who read only zeros.
func (e *Estimate) mostNever(z float64) float64 {
	d := e.data
	if d.Amounts.ZeroShare == 0 {
		return 0
	}
	if e.cachedNever == nil {
		e.cachedNever = new(e.measureNever())
	}
	n := e.cachedNever
	return max(min(n.bound+z*n.boundSE, n.allZero+z*math.Sqrt(n.allZero*(1-n.allZero)/d.Size)), 0)
}

// never holds the two limits on that share.
type never struct{ bound, boundSE, allZero float64 }

// measureNever takes a and b from the subjects who have repeats. The standard error is by the delta method.
func (e *Estimate) measureNever() (n never) {
	d := e.data
	var ones, pairs, weights []float64
	for _, s := range d.Subjects {
		count, above := float64(len(d.W[s.Index])), 0.0
		for _, w := range d.W[s.Index] {
			if w > 0 {
				above++
			}
		}
		if above == 0 {
			n.allZero += d.Weight(s.Index) / d.Size
		}
		if count > 1 {
			ones, pairs = append(ones, above/count), append(pairs, above*(above-1)/(count*(count-1)))
			weights = append(weights, d.Weight(s.Index))
		}
	}
	a, b, total := stat.Mean(ones, weights), stat.Mean(pairs, weights), floats.Sum(weights)
	n.bound = 1 - a*a/b
	for i, weight := range weights {
		influence := a * a / b * ((pairs[i]-b)/b - 2*(ones[i]-a)/a)
		n.boundSE = math.Hypot(n.boundSE, weight/total*influence)
	}
	return n
}
