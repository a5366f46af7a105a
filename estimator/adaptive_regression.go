package estimator

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// guardShare is the guard on a regression's denominator, as a share of that
// denominator's integrated variance.
const guardShare = 0.5

// averagedCrossValidation takes the geometric mean of the scanned bandwidths,
// weighted by the square root of their normal likelihoods, criterion^(−n/2).
// Where the criterion is flat and noisy, as for binary responses, that varies
// less than its minimum does.
type averagedCrossValidation struct{ crossValidation }

func (c averagedCrossValidation) choose(d *deconvolution) float64 {
	low, high, plugIn := d.searchRange()
	if math.IsNaN(low) {
		return low
	}
	var hs, scores [coarseScan]float64
	if err := c.judge(d).criterion(scores[:], logSpan(hs[:], low, high)); err != nil {
		return d.fail(err)
	}
	n := float64(len(d.sample.repeats))
	// The minimum of (4.1) stops shrinking as n grows; see docs/theory.md.
	limit := plugIn * (1 + 10/math.Sqrt(n))
	best := lowest(scores[:])
	if best < 0 || scores[best] == 0 { // there are no likelihoods to weigh by
		return min(c.crossValidation.choose(d), limit)
	}
	var sum, total float64
	for i, h := range hs {
		if weight := math.Pow(scores[best]/scores[i], n/4); finite(weight) {
			sum, total = sum+weight*math.Log(h), total+weight
		}
	}
	return min(math.Exp(sum/total), limit)
}

// guarded is a regression whose denominator f is replaced by (f² + guard²)/f, so
// that it fades to the mean response where f is lost in its own noise. It stays
// within the range of the responses.
type guarded struct {
	kernel           *deconvolution
	guard, low, high float64
}

func guard(d *deconvolution) (Estimate, error) {
	s := d.sample
	variance, _ := d.roughness(0, d.h)
	g := recycled[guarded](s)
	*g = guarded{d, guardShare * variance / s.scale, floats.Min(s.data.Y), floats.Max(s.data.Y)}
	return g, d.err
}

func (g *guarded) Bandwidth() float64 { return g.kernel.given }

func (g *guarded) Eval(dst, x []float64) error { return g.EvalRatio(dst, nil, x) }

func (g *guarded) EvalRatio(dst, denominator, x []float64) error {
	return g.kernel.sums(dst, x, func(i int, numerator, f float64) {
		f = max(f, 0)
		divisor := math.Hypot(f, g.guard)
		dst[i] = min(max(g.kernel.sample.meanY+numerator/divisor*(f/divisor), g.low), g.high)
		if denominator != nil {
			denominator[i] = divisor
		}
	})
}
