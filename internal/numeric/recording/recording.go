// Package recording finds how readings were written down, from the ties among
// them: rounded, heaped on round numbers, or piled up at a floor or a ceiling.
package recording

import (
	"cmp"
	"math"
	"slices"
)

// Pattern is how readings were written down.
type Pattern struct {
	// Unit is what all were rounded to, or zero.
	Unit float64
	// Values are the distinct readings, where rounding is to no one unit, as after a logarithm.
	Values []Tally
	// Heaps are where a Share of the readings was rounded further, if that is not zero.
	Heaps Lattice
	Share float64
	// Lowest is the lowest reading. If many pile up there, as zeros do, Floor is that too. Otherwise it is −∞.
	Lowest, Floor float64
	// Highest and Ceiling are likewise, and the latter may be +∞.
	Highest, Ceiling float64
	// These are the shares of the readings that lie on each.
	FloorShare, CeilingShare float64
	// These are the [Gap] between each and the other readings, or zero.
	FloorGap, CeilingGap float64
}

// Marked says at which ends readings that were marked as limits have been left out, so that the rest may well end abruptly there.
type Marked struct{ Below, Above bool }

// Lattice is the points origin + k·step.
type Lattice struct{ Origin, Step float64 }

// latticeSlack is the part of a step by which a point may be off, as when a file keeps few digits.
const latticeSlack = 1e-3

// Holds reports a point of l.
func (l Lattice) Holds(w float64) bool {
	k := (w - l.Origin) / l.Step
	return math.Abs(k-math.Round(k)) < latticeSlack
}

// Tally is a value and the number of readings that have it.
type Tally struct{ Value, Count float64 }

// ByCount compares tallies by their counts.
func ByCount(a, b Tally) int { return cmp.Compare(a.Count, b.Count) }

// Total returns the number of readings that the tallies count.
func Total(tallies []Tally) (count float64) {
	for _, t := range tallies {
		count += t.Count
	}
	return count
}

// GapAt returns the distance from w to the nearest other value, if several have the value w, or else zero.
func GapAt(values []Tally, w float64) float64 {
	i, found := slices.BinarySearchFunc(values, w, func(t Tally, w float64) int { return cmp.Compare(t.Value, w) })
	if !found || values[i].Count < 2 {
		return 0
	}
	gap := math.Inf(1)
	if i > 0 {
		gap = w - values[i-1].Value
	}
	if i+1 < len(values) {
		gap = min(gap, values[i+1].Value-w)
	}
	return gap
}

// Find is given the tallied readings, and about the standard deviation of the subjects' levels.
func Find(values []Tally, scale float64, marked Marked) (r Pattern) {
	total := Total(values)
	r.Floor, r.Ceiling = math.Inf(-1), math.Inf(1)
	if len(values) < 2 {
		return r
	}
	r.Lowest, r.Highest = values[0].Value, values[len(values)-1].Value
	values = r.findPiles(values, total, marked)
	total = Total(values)
	tied := 0.0
	for _, t := range values {
		if t.Count > 1 {
			tied += t.Count
		}
	}
	if tied == 0 {
		return r
	}
	r.Unit = commonUnit(values)
	r.findHeaps(values, tied, total, scale)
	if r.Unit == 0 && r.Share == 0 && tied > total/2 {
		r.Values = values
	}
	return r
}

// Tallied sorts all, and returns its distinct values.
func Tallied(all []float64) []Tally {
	slices.Sort(all)
	values := make([]Tally, 0, len(all))
	for _, w := range all {
		if len(values) == 0 || w != values[len(values)-1].Value {
			values = append(values, Tally{Value: w})
		}
		values[len(values)-1].Count++
	}
	return values
}

// commonUnit returns the commonest gap between readings, if all but a hundredth of them keep to it, or else zero.
func commonUnit(values []Tally) float64 {
	gaps := make([]float64, len(values)-1)
	for i := range gaps {
		gaps[i] = values[i+1].Value - values[i].Value
	}
	slices.Sort(gaps)
	for _, unit := range []float64{gaps[len(gaps)/2], gaps[0]} {
		kept := 0.0
		for i, t := range values {
			// Against a neighbour, so that a slightly wrong unit does not add up.
			before, after := values[(i+len(values)-1)%len(values)], values[(i+1)%len(values)]
			if l := (Lattice{t.Value, unit}); l.Holds(before.Value) || l.Holds(after.Value) {
				kept += t.Count
			}
		}
		if kept >= 0.99*Total(values) {
			return unit
		}
	}
	return 0
}
