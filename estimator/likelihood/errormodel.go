package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// parameter names one of the numbers that describe the error.
type parameter int

const (
	// logSD is that of a reading at the centre of X, outliers aside. To it
	// spread, bend and power add their multiples of the sdTerms.
	logSD parameter = iota
	tails
	// outliers is the log of their share, and outlierSize that of their SD over the others'.
	outliers
	outlierSize
	// shared is the variance of what a visit's readings share, and drift the shift from
	// one reading to the next. Their units are the rough SD's square, and that SD.
	shared
	skew
	spread
	bend
	power
	drift
	parameterCount
)

type parameters [parameterCount]float64

// errorModel gives the likelihood of a subject's readings at each cell.
type errorModel struct {
	*data
	parameters parameters
	// unit is the rough SD.
	unit float64
	law  *law

	grid *grid
	// cells are the grid's, and with visits pad more at each end, as a visit's level may lie off it.
	cells *grid
	pad   int
	terms []sdTerms
	// precision is 1/SD, and free is 0 where that is at its limit, or else 1.
	precision, free []float64
	scratch
}

type scratch struct {
	readings  []reading
	spans     []span
	product   []float64
	positions []float64
	scales    []float64 // the effects of the SD, at each cell
	own       []float64 // precision, for a subject whose SD is known
	visits    visitWork
}

// reading is a value, or the spans that it stands for, less any drift.
type reading struct {
	value float64
	spans []span
	// order counts the subject's readings before it.
	order, visit int
}

func newErrorModel(d *data, g *grid, unit float64, pad int) *errorModel {
	m := &errorModel{data: d, unit: unit, grid: g, cells: g.padded(pad), pad: pad, law: new(law)}
	count := len(m.cells.x)
	m.terms, m.precision, m.free = make([]sdTerms, count), make([]float64, count), make([]float64, count)
	for i, x := range m.cells.x {
		m.terms[i] = d.sdTermsAt(x)
	}
	return m
}

// clone returns a model that can be set apart from m.
func (m *errorModel) clone() *errorModel {
	other := newErrorModel(m.data, m.grid, m.unit, m.pad)
	*other.law = *m.law
	other.setScale(m.parameters)
	return other
}

// tamed is x near the centre, and stays within ±2.5, so that an SD cannot run off in a tail.
func tamed(x float64) float64 { return 2.5 * math.Tanh(x/2.5) }

// sdTerms are those of the log of the error's SD at some x.
type sdTerms struct {
	tamed float64
	// height is the log of the distance above the lowest reading, over that at the centre.
	height float64
}

func (d *data) sdTermsAt(x float64) sdTerms {
	const least = 0.01
	return sdTerms{tamed(x), math.Log((max(x-d.record.Lowest, 0) + least) / (max(-d.record.Lowest, 0) + least))}
}

func (p *parameters) sdAt(l sdTerms) float64 {
	return math.Exp(p[logSD] + l.tamed*(p[spread]+l.tamed*p[bend]) + l.height*p[power])
}

// leastSD is the smallest error that cell i can show.
func (m *errorModel) leastSD(i int) float64 { return m.cells.width[i] * math.Sqrt(m.repeats) / 2 }

// setScale takes up p, but for the law's shape.
func (m *errorModel) setScale(p parameters) {
	m.parameters = p
	for i, terms := range m.terms {
		sd := p.sdAt(terms)
		if m.precision[i], m.free[i] = 1/sd, 1; sd < m.leastSD(i) {
			m.precision[i], m.free[i] = 1/m.leastSD(i), 0
		}
	}
}

func (m *errorModel) set(p parameters) {
	m.setScale(p)
	m.law.set(&p)
}

// load reads subject j, and returns the precision of its readings at each cell.
func (m *errorModel) load(j int) (precision []float64) {
	m.readings, m.spans = m.readings[:0], slices.Grow(m.spans[:0], 2*len(m.W[j]))
	for k, raw := range m.W[j] {
		w, shift, first := m.standard(raw), float64(k)*m.parameters[drift]*m.unit, len(m.spans)
		if m.isCensored(j, k) {
			m.spans = append(m.spans, span{farBelow, w, 1})
		} else {
			m.spans = m.record.spans(m.spans, w, 0.3*m.unit)
		}
		r := reading{value: w - shift, spans: m.spans[first:], order: k}
		for i := range r.spans {
			r.spans[i].low, r.spans[i].high = r.spans[i].low-shift, r.spans[i].high-shift
		}
		if m.pad > 0 {
			r.visit = m.Visits[j][k]
		}
		m.readings = append(m.readings, r)
	}
	if m.ErrorSD == nil {
		return m.precision
	}
	m.own = reuse.Resize(m.own, len(m.precision))
	for i := range m.own {
		m.own[i] = 1 / max(m.ErrorSD[j]/m.scale, m.leastSD(i))
	}
	return m.own
}

// window returns the cells at which the loaded readings are not negligible. Some are the grid's own.
func (m *errorModel) window(precision []float64) (first, end int) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, r := range m.readings {
		if len(r.spans) == 0 {
			low, high = min(low, r.value), max(high, r.value)
		} else { // the first is the widest
			low, high = min(low, r.spans[0].low), max(high, r.spans[0].high)
		}
	}
	x, reach := m.cells.x, m.law.reach[min(len(m.readings), len(m.law.reach))-1]
	margin := 4 * m.unit * math.Sqrt(m.parameters[shared])
	low, high = min(low, x[len(x)-m.pad-1])-margin, max(high, x[m.pad])+margin
	first = m.cells.above(low)
	end = first + 1
	for end < len(x) && x[end-1] < high {
		end++
	}
	for first > 0 && (low-x[first])*precision[first] < reach {
		first--
	}
	for end < len(x) && (x[end-1]-high)*precision[end-1] < reach {
		end++
	}
	return first, end
}

// likelihood returns subject j's, on cells that include the padding, and the log of the factor
// that it was divided by. The result lasts until the next call.
func (m *errorModel) likelihood(j int) (row strip, logFactor float64) {
	precision := m.load(j)
	first, end := m.window(precision)
	m.product = reuse.Resize(m.product, end-first)
	row = strip{first, m.product}
	if m.pad > 0 {
		return row, m.multiplyVisits(row, precision)
	}
	return row, m.multiply(row, m.readings, precision)
}

// onGrid returns a row's part on the grid proper, counted in the grid's cells.
func (m *errorModel) onGrid(row strip) strip {
	row = row.within(m.pad, len(m.cells.x)-m.pad)
	row.first -= m.pad
	return row
}

// multiply sets row to the product of the readings' likelihoods, over a factor whose log it returns.
func (m *errorModel) multiply(row strip, readings []reading, precision []float64) (logFactor float64) {
	values := row.values
	x, precision := row.of(m.cells.x)[:len(values)], row.of(precision)[:len(values)]
	for i := range values {
		values[i] = 1
	}
	for k, r := range readings {
		if len(r.spans) == 0 {
			m.law.multiply(values, m.locateAll(r.value, x, precision), precision)
		} else {
			for i, p := range precision {
				values[i] *= m.law.chance(r.spans, x[i], p)
			}
		}
		if k%6 == 5 {
			logFactor += rescale(values)
		}
	}
	return logFactor
}

// locateAll returns the position of the reading w in the law's tables, at each x and precision. It lasts until the next call.
func (m *errorModel) locateAll(w float64, x, precision []float64) []float64 {
	m.positions = reuse.Resize(m.positions, len(x))
	vec.Squash(m.positions, x, precision, w, lawBend, lawNodes/2)
	return m.positions
}

// rescale divides values by their sum, lest they underflow, and returns its log.
func rescale(values []float64) float64 {
	sum := floats.Sum(values)
	floats.Scale(1/sum, values)
	return math.Log(sum)
}

// chance returns that of a reading in the spans, given x.
func (l *law) chance(spans []span, x, precision float64) float64 {
	sum := 1e-14 // which outweighs the rounding of a difference
	for _, s := range spans {
		sum += s.chance * (l.cumulative.at((s.high-x)*precision) - l.cumulative.at((s.low-x)*precision))
	}
	return sum
}
