package estimator

import (
	"errors"
	"math"
)

// level names an equispaced grid of frequencies 0, Δ, 2Δ, …. Summing over it in
// place of integrating makes an estimate periodic, with period 2π/Δ. Each level
// doubles the period of the one before.
type level int

const (
	// basePeriod is the period of level 0, in ranges of the data.
	basePeriod = 4
	maxLevel   = 60

	// A period must exceed the span of interest by this many bandwidths, for
	// the kernel's tails to die out before they wrap round. The paper's kernel
	// falls as x⁻⁴, and its convolution with itself, used where K is squared,
	// as x⁻⁷. Either margin leaves under 1e-6 of the kernel's peak per side.
	linearMargin  = 80
	squaredMargin = 25

	// maxFrequencies bounds the time and memory of a fit.
	maxFrequencies = 1 << 14
)

// refinement adds levels to every grid. Tests raise it to show that results do
// not depend on the grid.
var refinement level

var errTooWide = errors.New("the data and the points to evaluate span over 10,000 bandwidths: " +
	"look for a wild value, or use a larger bandwidth or a narrower grid")

// levelFor returns the coarsest level whose period, in standard units, is at
// least the one given.
func levelFor(period float64) level {
	l := level(0)
	for l < maxLevel && !(l.period() >= period) {
		l++
	}
	return min(l+refinement, maxLevel)
}

func (l level) period() float64 { return float64(int64(basePeriod) << l) }

func (l level) step() float64 { return 2 * math.Pi / l.period() }

// count returns how many frequencies lie below 1/h, where the kernel ends.
func (l level) count(h float64) (int, error) {
	n := math.Ceil(1 / (h * l.step()))
	if !(n <= maxFrequencies) {
		return 0, errTooWide
	}
	return max(int(n), 1), nil
}

// span returns the standard length of the least interval that holds both the
// data and [low, high].
func (s *Sample) span(low, high float64) float64 {
	return max(s.standard(high), 0.5) - min(s.standard(low), -0.5)
}
