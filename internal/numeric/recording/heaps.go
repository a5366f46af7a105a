package recording

import (
	"math"
	"slices"
)

const (
	// Heaps are looked for at the spacings of so many of the commonest values.
	heapCandidates = 6
	// They must hold this share more readings than their neighbours do, by so many standard errors.
	heapExcess, heapEvidence = 0.2, 4
	// They are at most so many SDs of the levels apart, or half as far among rounded readings, where peaks of X could pass for heaps.
	widestHeap = 3
	// Heaps do no harm if they are closer than narrowestHeap of those SDs, or hold under leastHeaped of the readings.
	// Readings that are written to so many significant digits have such heaps, since their unit changes at each power of ten.
	narrowestHeap, leastHeaped = 0.05, 0.02
)

// findHeaps is given the number of readings that are tied, and of all.
func (r *Pattern) findHeaps(values []Tally, tied, total, scale float64) {
	common := slices.Clone(values)
	slices.SortStableFunc(common, func(a, b Tally) int { return ByCount(b, a) })
	common = common[:min(len(common), heapCandidates)]
	best, widest := float64(heapEvidence), widestHeap*scale
	if r.Unit > 0 {
		widest /= 2
	}
	for i, a := range common {
		for _, b := range common[:i] {
			l := Lattice{b.Value, math.Abs(a.Value - b.Value)}
			if a.Count < 2 || l.Step > widest || l.Step < max(1.5*r.Unit, narrowestHeap*scale) {
				continue
			}
			if isTwoPiles(l, values, b, a) {
				continue
			}
			// Where nothing else is rounded, heaps must explain most ties.
			if excess, z := r.excessOn(l, values, total); z > best*(1+1e-9) && excess > leastHeaped*total && (r.Unit > 0 || excess > 0.7*tied) {
				best, r.Heaps, r.Share = z, l, min(excess/total, 0.99)
			}
		}
	}
}

// isTwoPiles reports that the lattice through two common values has no third heap, and that one of the two
// is at an end of the readings. They are then likelier to have been filled in for the limits of two batches.
func isTwoPiles(l Lattice, values []Tally, first, second Tally) bool {
	const leastThird = 0.25 // of the second's count
	isEnd := func(t Tally) bool { return t == values[0] || t == values[len(values)-1] }
	isThird := func(t Tally) bool {
		return t != first && t != second && l.Holds(t.Value) && t.Count >= leastThird*second.Count
	}
	return (isEnd(first) || isEnd(second)) && !slices.ContainsFunc(values, isThird)
}

// excessOn returns how many more readings lie on l than one unit to either side, and the evidence for that. The
// evidence sets each heap against its larger neighbour, and leaves out the one at the origin, since one spike is no heaping.
func (r *Pattern) excessOn(l Lattice, values []Tally, total float64) (excess, z float64) {
	on, beside := 0.0, 0.1
	if r.Unit == 0 {
		beside += 2 * latticeSlack * total // which is what chance puts on it
	}
	for i, t := range values {
		if !l.Holds(t.Value) {
			continue
		}
		var below, above float64
		if i > 0 && t.Value-values[i-1].Value < 1.5*r.Unit {
			below = values[i-1].Count
		}
		if i+1 < len(values) && values[i+1].Value-t.Value < 1.5*r.Unit {
			above = values[i+1].Count
		}
		excess += t.Count - (below+above)/2
		if t.Value != l.Origin {
			on, beside = on+t.Count, beside+max(below, above)
		}
	}
	// Where readings are sparse, most lie beside points of l that have none, which the loop has not seen.
	if flanking := r.flanking(l, values); flanking > beside {
		excess, beside = excess-(flanking-beside), flanking
	}
	switch {
	case on <= (1+heapExcess)*beside:
		return excess, 0
	case r.Unit > 0: // two counts are compared
		return excess, (on - beside) / math.Sqrt(on+beside)
	}
	return excess, math.Sqrt(2 * (on*math.Log(on/beside) - on + beside)) // the root of a Poisson deviance
}

// flanking returns the readings one unit to a side of l, but for its origin, as the mean of the two sides.
func (r *Pattern) flanking(l Lattice, values []Tally) (count float64) {
	for i := 0; i < len(values) && r.Unit > 0; i++ {
		for _, point := range []float64{values[i].Value - r.Unit, values[i].Value + r.Unit} {
			if l.Holds(point) && math.Abs(point-l.Origin) > r.Unit/2 {
				count += values[i].Count / 2
			}
		}
	}
	return count
}
