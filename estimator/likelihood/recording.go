package likelihood

import (
	"math"

	"example.com/simstudy/internal/numeric/recording"
)

// record is how readings were written down, in standard units.
type record struct{ recording.Pattern }

// span is an interval that a reading may have been rounded from, with the chance of such rounding.
type span struct{ low, high, chance float64 }

// farBelow is the lower end of a span that has none.
const farBelow = -1e9

// spans appends what the reading w stands for. It appends nothing for one that
// is rounded to no more than fine, and so is as good as exact.
func (r *record) spans(dst []span, w, fine float64) []span {
	unit := r.Unit
	if r.Values != nil {
		unit = recording.GapAt(r.Values, w)
	}
	switch {
	case w <= r.Floor: // which is taken to be at most that
		return append(dst, span{farBelow, w + unit/2, 1})
	case r.Share > 0 && r.Heaps.Holds(w):
		if dst = append(dst, span{w - r.Heaps.Step/2, w + r.Heaps.Step/2, r.Share}); unit == 0 {
			return dst
		}
	case unit <= fine:
		return dst
	}
	return append(dst, span{w - unit/2, w + unit/2, 1 - r.Share})
}

// findRecord goes by the readings that are not limits.
func findRecord(d *data) record {
	const talliedSubjects = 20_000
	p := d.atMost(talliedSubjects)
	all := make([]float64, 0, p.count()*int(math.Ceil(d.repeats)))
	for s := range p.all {
		for k, w := range d.W[s.index] {
			if !d.isCensored(s.index, k) {
				all = append(all, d.standard(w))
			}
		}
	}
	return record{recording.Find(recording.Tallied(all), 1)}
}
