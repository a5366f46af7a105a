package likelihood

import (
	"math"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// table holds every subject's likelihood at every cell, laid out for the kernels.
type table struct {
	blocks []block
	// size is the sum of the weights. A row is a likelihood over a factor, and logFactor is the sum of their logs, by the weights.
	size, logFactor float64
	merged          bool

	waiting []entry
	merger  merger
}

// block is a lane for each of some neighbouring subjects, and a row for each cell near them.
type block struct {
	// A lane with no subject has no weight. squares is the sum of squared weights, where subjects are merged.
	weight, squares, y vec.Vector
	first              int
	rows               []vec.Vector
}

func (b *block) end() int { return b.first + len(b.rows) }

// entry is a subject, or several that are alike.
type entry struct {
	row                strip
	weight, squares, y float64
}

// mergeFrom is the number of subjects above which those that are alike are merged.
const mergeFrom = 2000

// fill sets t to the likelihoods of the part, with the responses if it is told to.
func (t *table) fill(m *errorModel, p part, responses bool) {
	t.blocks, t.waiting, t.size, t.logFactor = t.blocks[:0], t.waiting[:0], 0, 0
	t.merged = p.count() > mergeFrom
	for s := range p.all {
		row, logFactor := m.likelihood(s.index)
		row, weight := m.onGrid(row), p.weight(s.index)
		t.logFactor += weight * (logFactor + rescale(row.values))
		e := entry{row: trimmed(row), weight: weight, squares: weight * weight}
		if t.size += weight; responses {
			e.y = p.response.standard(p.Y[s.index])
		}
		if t.merged {
			t.merger.add(e, m.cells.position(s.level), len(m.cells.x), t.add)
		} else {
			t.add(e)
		}
	}
	t.merger.flush(t.add)
	t.pack()
}

// row returns that of the i-th subject of a table that is not merged, in dst.
func (t *table) row(dst []float64, i int) strip {
	b := &t.blocks[i/vec.Lanes]
	dst = reuse.Resize(dst, len(b.rows))
	for k := range dst {
		dst[k] = b.rows[k][i%vec.Lanes]
	}
	return trimmed(strip{b.first, dst})
}

// trimmed cuts off the negligible ends of a row that adds to one.
func trimmed(row strip) strip {
	first, end := 0, len(row.values)
	for row.values[first] < negligible/100 {
		first++
	}
	for row.values[end-1] < negligible/100 {
		end--
	}
	return strip{row.first + first, row.values[first:end]}
}

func (t *table) add(e entry) {
	t.waiting = reuse.Resize(t.waiting, len(t.waiting)+1)
	last := &t.waiting[len(t.waiting)-1]
	e.row.values = append(last.row.values[:0], e.row.values...)
	if *last = e; len(t.waiting) == vec.Lanes {
		t.pack()
	}
}

// pack makes a block of the waiting entries.
func (t *table) pack() {
	if len(t.waiting) == 0 {
		return
	}
	first, end := math.MaxInt, 0
	for _, e := range t.waiting {
		first, end = min(first, e.row.first), max(end, e.row.end())
	}
	t.blocks = reuse.Resize(t.blocks, len(t.blocks)+1)
	b := &t.blocks[len(t.blocks)-1]
	*b = block{first: first, rows: reuse.Zeroed(b.rows, end-first)}
	for lane := range vec.Lanes {
		e := t.waiting[min(lane, len(t.waiting)-1)]
		if b.y[lane] = e.y; lane < len(t.waiting) {
			b.weight[lane], b.squares[lane] = e.weight, e.squares
		}
		rows := b.rows[e.row.first-first:][:len(e.row.values)]
		for i, v := range e.row.values {
			rows[i][lane] = v
		}
	}
	t.waiting = t.waiting[:0]
}

// logSum returns Σ weight·log v over a block's lanes.
func (b *block) logSum(v *vec.Vector) (sum float64) {
	// Lanes of equal weight share a logarithm.
	product := 1.0
	for lane, w := range b.weight {
		product *= v[lane]
		if lane == vec.Lanes-1 || b.weight[lane+1] != w || product < 1e-100 {
			sum, product = sum+w*math.Log(product), 1
		}
	}
	return sum
}
