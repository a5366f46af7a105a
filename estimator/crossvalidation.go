package estimator

import (
	"math"

	"example.com/simstudy/internal/numeric/search"
)

// Cross-validation has poles at small bandwidths, so it is scanned on a
// logarithmic grid, and scanned again between the best point's neighbours.
const (
	coarseScan = 16
	fineScan   = 7
	// The scan runs from this share of the plug-in bandwidth…
	lowestShare = 0.4
	// …to this share of the measurements' standard deviation, where the paper's
	// kernel is already wider than the data.
	highestShare = 0.5
	// A density's criterion is as noisy as the estimate, so its scan also stops
	// where the estimate has this many times the plug-in one's variance.
	varianceReach = 8
)

// CrossValidation leaves out one subject at a time. It is criterion (4.1) for a
// regression, and least-squares cross-validation for a density.
func CrossValidation() Bandwidth { return Bandwidth{rule: crossValidation{}} }

// BinnedCrossValidation is [CrossValidation] with the measurements put in the
// paper's 200 bins between their 0.025 and 0.975 quantiles. It is here for
// comparison: the exact rule is faster.
func BinnedCrossValidation() Bandwidth { return Bandwidth{rule: crossValidation{useBins: true}} }

type crossValidation struct{ useBins bool }

func (c crossValidation) name() string {
	if c.useBins {
		return "cv-binned"
	}
	return "cv"
}

func (c crossValidation) choose(d *deconvolution) float64 {
	low, high, _ := d.searchRange()
	if math.IsNaN(low) {
		return low
	}
	h, err := c.judge(d).minimise(low, high)
	if err != nil {
		return d.fail(err)
	}
	return h
}

// judge returns the deconvolution whose criterion decides for d.
func (c crossValidation) judge(d *deconvolution) *deconvolution {
	if !c.useBins {
		return d
	}
	m := d.method
	m.view |= binned
	return m.on(d.sample)
}

// preliminary returns d, or its like with the paper's kernel if the plug-in rule
// cannot use d's own.
func (d *deconvolution) preliminary() *deconvolution {
	if secondMoment(d.kernel) > 0 {
		return d
	}
	m := d.method
	m.kernel = nil
	return m.on(d.sample)
}

// searchRange returns the bandwidths between which a criterion is scanned, and
// the plug-in one. If that fails they are NaN.
func (d *deconvolution) searchRange() (low, high, plugIn float64) {
	preliminary := d.preliminary()
	plugIn = preliminary.plugIn()
	if math.IsNaN(plugIn) {
		return d.fail(preliminary.err), plugIn, plugIn
	}
	low = lowestShare * plugIn
	if !d.sample.regression() {
		limit, _ := preliminary.roughness(0, plugIn)
		low = search.Root(func(h float64) float64 {
			variance, _ := preliminary.roughness(0, h)
			return min(math.Log(varianceReach*limit/variance), math.Log(h/low))
		}, plugIn, plugInTolerance)
	}
	return low, max(highestShare*math.Sqrt(d.sample.varW), 2*plugIn), plugIn
}

// logSpan fills hs from low to high, in equal ratios.
func logSpan(hs []float64, low, high float64) []float64 {
	ratio := math.Pow(high/low, 1/float64(len(hs)-1))
	hs[0] = low
	for i := 1; i < len(hs); i++ {
		hs[i] = hs[i-1] * ratio
	}
	return hs
}

// minimise returns the bandwidth in [low, high] with the least criterion.
func (d *deconvolution) minimise(low, high float64) (float64, error) {
	var hs, scores [coarseScan]float64
	best := 0
	for _, count := range [...]int{coarseScan, fineScan} {
		if err := d.criterion(scores[:count], logSpan(hs[:count], low, high)); err != nil {
			return 0, err
		}
		best = lowest(scores[:count])
		if best < 0 {
			return math.NaN(), nil
		}
		low, high = hs[max(best-1, 0)], hs[min(best+1, count-1)]
	}
	return hs[best], nil
}

// lowest returns the index of the least finite value, or −1. Of values equal up
// to rounding it takes the last, which is the smoothest fit.
func lowest(values []float64) int {
	best := -1
	for i, v := range values {
		if finite(v) && (best < 0 || v <= values[best]+1e-12*math.Abs(values[best])) {
			best = i
		}
	}
	return best
}
