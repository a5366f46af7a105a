package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// table holds every subject's likelihood at every cell, laid out for the kernels.
type table struct {
	blocks []block
	// size is the sum of the weights.
	size float64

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
	row                band
	weight, squares, y float64
}

// mergeFrom is the number of subjects above which those that are alike are merged.
const mergeFrom = 2000

// fill sets t to the likelihoods of the part, with the responses if it is told to.
func (t *table) fill(m *errorModel, p part, responses bool) {
	t.blocks, t.waiting, t.size = t.blocks[:0], t.waiting[:0], 0
	merging := p.count() > mergeFrom
	for s := range p.all {
		row, _ := m.likelihood(s.index)
		weight := p.weight(s.index)
		e := entry{row: trimmed(m.onGrid(row)), weight: weight, squares: weight * weight}
		if t.size += weight; responses {
			e.y = p.response.standard(p.Y[s.index])
		}
		if merging {
			t.merger.add(e, m.cells.position(s.level), len(m.cells.x), t.add)
		} else {
			t.add(e)
		}
	}
	t.merger.flush(t.add)
	t.pack()
}

// trimmed scales a row to add to one, and cuts off its negligible ends.
func trimmed(row band) band {
	floats.Scale(1/floats.Sum(row.values), row.values)
	first, end := 0, len(row.values)
	for row.values[first] < negligible/100 {
		first++
	}
	for row.values[end-1] < negligible/100 {
		end--
	}
	return band{row.first + first, row.values[first:end]}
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
