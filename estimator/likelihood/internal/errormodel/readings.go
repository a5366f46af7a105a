package errormodel

import (
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/reuse"
)

// subject is the one that was loaded last, and the memory for working on it.
type subject struct {
	readings []reading
	visits   []visit
	blur     blur
	pieces   pieces
	// logJacobian is that of the change from the readings to their values, under serial correlation.
	logJacobian float64

	intervals []errorlaw.Interval

	// These hold a value for each of some bins.
	likelihood, ofClass, part, precision, positions, byLogSD, ownByLogSD, visitMass []float64
}

// reading is one of a subject's, in standard units and less any drift and rater's shift.
type reading struct {
	value float64
	// intervals are what it stands for, widest first. An exact reading has none.
	intervals []errorlaw.Interval
	// steps is how many times the drift was taken off.
	steps        float64
	visit, rater int

	knownSD            float64
	hasKnownSD, isZero bool
	// Under serial correlation its precision is multiplied by serialFactor, unless that is zero. bySerial is the derivative of its value.
	serialFactor, bySerial float64

	// shiftScore is the derivative of the subject's log-likelihood by its value, once the subject has been scored.
	shiftScore float64
}

// load makes row j of the data the present subject.
func (m *Model) load(j int) {
	d, s := m.data, &m.subject
	s.readings, s.logJacobian = s.readings[:0], 0
	s.intervals = slices.Grow(s.intervals[:0], 2*len(d.W[j])) // a reading has at most two
	if d.Usual {
		m.loadAmounts(j)
		return
	}
	s.readings = reuse.Zeroed(s.readings, len(d.W[j]))
	for k, original := range d.Recorded[j] {
		w, r := d.Standard(original), &s.readings[k]
		first := len(s.intervals)
		switch {
		case d.IsLowerLimit(j, k):
			s.intervals = append(s.intervals, atMost(m.boundary(w, d.Recording.Lowest, 1)))
		case d.IsUpperLimit(j, k):
			s.intervals = append(s.intervals, atLeast(m.boundary(w, d.Recording.Highest, -1)))
		default:
			s.intervals = m.appendIntervals(s.intervals, w)
		}
		r.steps = float64(d.Place(j, k))
		shift := r.steps * m.parameters[drift] * m.initialSD
		if d.Raters != nil {
			r.rater = d.Raters[j][k]
			shift += d.Shifts.Of[r.rater] / d.Scale
		}
		r.value, r.intervals = w-shift, s.intervals[first:]
		for i := range r.intervals {
			r.intervals[i].Low -= shift
			r.intervals[i].High -= shift
		}
		if m.hasVisits() {
			r.visit = d.Visits[j][k]
		}
		if d.HasKnownSDs() {
			r.knownSD, r.hasKnownSD = d.KnownSD(j, k), true
		}
	}
	if m.detailed || m.parameters[serial] != 0 {
		s.whiten(m.parameters[serial])
	}
}

// whiten makes the errors independent, if each has the correlation R with the one before. The readings
// must be exact, unless R is zero. Each but the first becomes
//
//	(w − R·the one before)/(1 − R),
//
// which lies about x too, with √((1 + R)/(1 − R)) times the SD.
func (s *subject) whiten(correlation float64) {
	rest := 1 - correlation
	for k := len(s.readings) - 1; k > 0; k-- {
		r, before := &s.readings[k], &s.readings[k-1]
		r.bySerial = (r.value - before.value) / (rest * rest)
		r.value = (r.value - correlation*before.value) / rest
		r.steps = (r.steps - correlation*before.steps) / rest
		r.serialFactor = math.Sqrt(rest / (1 + correlation))
	}
	s.logJacobian = -float64(len(s.readings)-1) * math.Log(rest)
}

// A rounded reading is taken to be exact if the unit is under fineRounding initial SDs, which adds under 1% to the
// error's variance. Serial correlation needs exact readings, and for that the unit may be up to mildRounding, which adds 5%.
const fineRounding, mildRounding = 0.3, 0.75

// mayTakeAsExact reports readings that are at most mildly rounded, and neither heaped nor cut off.
func (m *Model) mayTakeAsExact() bool {
	r := &m.data.Recording
	return r.Unit <= mildRounding*m.initialSD && r.Values == nil && r.Share == 0 && m.data.CutOffShare() == 0
}

// HasRounding reports that the error's SD has the rounding in it, since that is too coarse to ignore but readings are taken as exact.
func (m *Model) HasRounding() bool {
	return m.exact && m.data.Recording.Unit > fineRounding*m.initialSD
}

// unitAt returns that to which a reading of w was rounded, or zero.
func (m *Model) unitAt(w float64) float64 {
	if values := m.data.Recording.Values; values != nil {
		return recording.GapAt(values, w)
	}
	return m.data.Recording.Unit
}

// boundary returns where a marked limit lies among values that are not yet rounded. nearest is the exact reading at that end, which
// lies in that direction from it. On a scale of whole numbers whose exact readings start at 2, a limit at 1 has all that is under 1.5.
func (m *Model) boundary(limit, nearest, direction float64) float64 {
	const slack = 1.001
	unit := m.unitAt(nearest)
	if distance := direction * (nearest - limit); distance > unit/2 && distance < slack*unit {
		return nearest - direction*unit/2
	}
	return limit
}

// appendIntervals appends what the reading w stands for, given how readings were recorded.
func (m *Model) appendIntervals(dst []errorlaw.Interval, w float64) []errorlaw.Interval {
	r, unit := &m.data.Recording, m.unitAt(w)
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
	case unit <= fineRounding*m.initialSD || m.exact:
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
