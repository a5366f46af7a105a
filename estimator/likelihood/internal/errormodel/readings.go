package errormodel

import (
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/internal/numeric/recording"
)

// subject is the one that was loaded last, and the memory for working on it.
type subject struct {
	readings []reading
	visits   []visit
	blur     blur

	intervals []errorlaw.Interval

	// These hold a value for each of some bins.
	likelihood, knownPrecision, positions, byLogSD, visitMass []float64
}

// reading is one of a subject's, in standard units and less any drift.
type reading struct {
	value float64
	// intervals are what it stands for, widest first. An exact reading has none.
	intervals []errorlaw.Interval
	// order counts the subject's readings before it.
	order int
	visit int
}

// load makes row j of the data the present subject.
func (m *Model) load(j int) {
	d, s := m.data, &m.subject
	s.readings = s.readings[:0]
	s.intervals = slices.Grow(s.intervals[:0], 2*len(d.W[j])) // a reading has at most two
	for k, original := range d.W[j] {
		w := d.Standard(original)
		first := len(s.intervals)
		if d.IsCensored(j, k) {
			s.intervals = append(s.intervals, atMost(w))
		} else {
			s.intervals = m.appendIntervals(s.intervals, w)
		}
		shift := float64(k) * m.parameters[drift] * m.initialSD
		r := reading{value: w - shift, intervals: s.intervals[first:], order: k}
		for i := range r.intervals {
			r.intervals[i].Low -= shift
			r.intervals[i].High -= shift
		}
		if m.hasVisits() {
			r.visit = d.Visits[j][k]
		}
		s.readings = append(s.readings, r)
	}
}

// fineRounding is the unit, in initial SDs, up to which a rounded reading is taken
// to be exact. Such rounding adds under 1% to the error's variance.
const fineRounding = 0.3

// appendIntervals appends what the reading w stands for, given how readings were recorded.
func (m *Model) appendIntervals(dst []errorlaw.Interval, w float64) []errorlaw.Interval {
	r := &m.data.Recording
	unit := r.Unit
	if r.Values != nil {
		unit = recording.GapAt(r.Values, w)
	}
	switch {
	case w <= r.Floor:
		return append(dst, atMost(w+unit/2))
	case w >= r.Ceiling:
		return append(dst, atLeast(w-unit/2))
	case r.Share > 0 && r.Heaps.Holds(w):
		dst = append(dst, around(w, r.Heaps.Step, r.Share))
		if unit == 0 {
			return dst
		}
	case unit <= fineRounding*m.initialSD:
		return dst
	}
	return append(dst, around(w, unit, 1-r.Share))
}

// around returns the values that round to w in that unit.
func around(w, unit, chance float64) errorlaw.Interval {
	return errorlaw.Interval{Low: w - unit/2, High: w + unit/2, Chance: chance}
}

// far stands for ∞, which has no position in the law's tables.
const far = 1e9

// atMost returns the values up to a limit, and atLeast those from one on.
func atMost(limit float64) errorlaw.Interval {
	return errorlaw.Interval{Low: -far, High: limit, Chance: 1}
}
func atLeast(limit float64) errorlaw.Interval {
	return errorlaw.Interval{Low: limit, High: far, Chance: 1}
}
