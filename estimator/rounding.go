package estimator

import (
	"math"
	"slices"
)

// leastBandwidth returns the smallest bandwidth, in standard units, that a rule
// may choose. Values rounded to a unit δ repeat their transform at the frequency
// 2π/δ, and a rule that sees that far takes the rounding for detail. The kernel
// is kept to three quarters of the way there.
func (s *Sample) leastBandwidth() float64 {
	recorded := s.repeats
	if s.data.Visits == nil { // raters' shifts would hide the unit
		recorded = s.data.W
	}
	if !looksRounded(recorded) {
		return 0
	}
	values := s.work.values[:0]
	for _, repeats := range recorded {
		values = append(values, repeats...)
	}
	s.work.values = values
	slices.Sort(values)
	// Replace each value by the gap up to the next different one.
	next, gap := values[len(values)-1], math.Inf(1)
	for i := len(values) - 1; i >= 0; i-- {
		if values[i] < next {
			next, gap = values[i], next-values[i]
		}
		values[i] = gap
	}
	slices.Sort(values)
	below, _ := slices.BinarySearch(values, math.Inf(1)) // the greatest values have no gap
	return values[below/2] / s.scale / (1.5 * math.Pi)
}

// looksRounded looks for a tie among a few subjects. Rounding coarse enough to
// matter leaves so few distinct values that one is all but certain.
func looksRounded(subjects [][]float64) bool {
	few := subjects[:min(len(subjects), 24)]
	for j, a := range few {
		for _, b := range few[:j] {
			if a[0] == b[0] {
				return true
			}
		}
	}
	return false
}
