package likelihood

import (
	"cmp"
	"math"
	"slices"
)

// recording is how readings were written down, in standard units.
type recording struct {
	// unit is what all were rounded to, or zero.
	unit float64
	// values are the distinct readings, where rounding is to no one unit, as after a logarithm.
	values []tally
	// heaps are where a share of the readings was rounded further, if that is not zero.
	heaps lattice
	share float64
	// lowest is the lowest reading. If many pile up there, as zeros do, floor is that
	// too, and they are taken to be at most that. Otherwise it is −∞.
	lowest, floor float64
}

// lattice is the points origin + k·step.
type lattice struct{ origin, step float64 }

// latticeSlack is the part of a step by which a point may be off, as when a file keeps few digits.
const latticeSlack = 1e-3

func (l lattice) holds(w float64) bool {
	k := (w - l.origin) / l.step
	return math.Abs(k-math.Round(k)) < latticeSlack
}

// tally is a value and the number of readings that have it.
type tally struct{ value, count float64 }

// span is an interval that a reading may have been rounded from, with the chance of such rounding.
type span struct{ low, high, chance float64 }

// farBelow is the lower end of a span that has none.
const farBelow = -1e9

// spans appends what the reading w stands for. It appends nothing for one that
// is rounded to no more than fine, and so is as good as exact.
func (r *recording) spans(dst []span, w, fine float64) []span {
	unit := r.unit
	if r.values != nil {
		unit = gapAt(r.values, w)
	}
	switch {
	case w <= r.floor:
		return append(dst, span{farBelow, w + unit/2, 1})
	case r.share > 0 && r.heaps.holds(w):
		if dst = append(dst, span{w - r.heaps.step/2, w + r.heaps.step/2, r.share}); unit == 0 {
			return dst
		}
	case unit <= fine:
		return dst
	}
	return append(dst, span{w - unit/2, w + unit/2, 1 - r.share})
}

func byCount(a, b tally) int { return cmp.Compare(a.count, b.count) }

// gapAt returns the distance from w to the nearest other value, if several have the value w, or else zero.
func gapAt(values []tally, w float64) float64 {
	i, found := slices.BinarySearchFunc(values, w, func(t tally, w float64) int { return cmp.Compare(t.value, w) })
	if !found || values[i].count < 2 {
		return 0
	}
	gap := math.Inf(1)
	if i > 0 {
		gap = w - values[i-1].value
	}
	if i+1 < len(values) {
		gap = min(gap, values[i+1].value-w)
	}
	return gap
}

// findRecording goes by the ties among readings that are not limits.
func findRecording(d *data) (r recording) {
	values, total := tallies(d)
	r.floor = math.Inf(-1)
	if len(values) < 2 {
		return r
	}
	if r.lowest = values[0].value; piled(values, total) {
		r.floor, total, values = r.lowest, total-values[0].count, values[1:]
	}
	tied := 0.0
	for _, t := range values {
		if t.count > 1 {
			tied += t.count
		}
	}
	if tied == 0 {
		return r
	}
	r.unit = commonUnit(values)
	if r.findHeaps(values, tied, total); r.unit == 0 && r.share == 0 && tied > total/2 {
		r.values = values
	}
	return r
}

// piled reports a lowest value that far more readings have than any of the next few, and no fewer than any other.
func piled(values []tally, total float64) bool {
	const next = 3
	if len(values) < 2*next {
		return false
	}
	pile := values[0].count
	return pile >= max(5, total/200) && pile > 4*slices.MaxFunc(values[1:1+next], byCount).count && pile >= slices.MaxFunc(values, byCount).count
}

// talliedSubjects bounds those whose readings are looked at.
const talliedSubjects = 20_000

func tallies(d *data) (values []tally, total float64) {
	p := d.atMost(talliedSubjects)
	all := make([]float64, 0, p.count()*int(math.Ceil(d.repeats)))
	for s := range p.all {
		for k, w := range d.W[s.index] {
			if !d.isCensored(s.index, k) {
				all = append(all, d.standard(w))
			}
		}
	}
	return tallied(all), float64(len(all))
}

// tallied sorts all, and returns its distinct values.
func tallied(all []float64) []tally {
	slices.Sort(all)
	values := make([]tally, 0, len(all))
	for _, w := range all {
		if len(values) == 0 || w != values[len(values)-1].value {
			values = append(values, tally{value: w})
		}
		values[len(values)-1].count++
	}
	return values
}

// commonUnit returns the commonest gap between readings, if all but a hundredth of them keep to it, or else zero.
func commonUnit(values []tally) float64 {
	gaps := make([]float64, len(values)-1)
	for i := range gaps {
		gaps[i] = values[i+1].value - values[i].value
	}
	slices.Sort(gaps)
	for _, unit := range []float64{gaps[len(gaps)/2], gaps[0]} {
		var kept, total float64
		for i, t := range values {
			// Against a neighbour, so that a slightly wrong unit does not add up.
			before, after := values[(i+len(values)-1)%len(values)], values[(i+1)%len(values)]
			if l := (lattice{t.value, unit}); l.holds(before.value) || l.holds(after.value) {
				kept += t.count
			}
			total += t.count
		}
		if kept >= 0.99*total {
			return unit
		}
	}
	return 0
}
