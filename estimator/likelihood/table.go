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
	// size is the sum of the weights. A row is a likelihood over a factor, and logFactor is the sum of their logs, by the weights.
	size, logFactor float64
	merged          bool

	waiting []entry
	merger  merger
	logs    vec.Vector
}

// block is a lane for each of some neighbouring subjects, and a row for each cell near them.
type block struct {
	// A lane with no subject has no weight. root is its square root, and squares the sum of squared weights, where subjects are merged.
	weight, root, squares, y vec.Vector
	first                    int
	rows                     []vec.Vector
}

func (b *block) end() int { return b.first + len(b.rows) }

// entry is a subject, or several that are alike.
type entry struct {
	row                strip
	weight, squares, y float64
}

// mergeFrom is the number of subjects above which those that are alike are merged.
const mergeFrom = 2000

// leastInRow is the least that is kept at the ends of a row that adds to one.
const leastInRow = negligible / 100

// fill sets t to the likelihoods of the part, and any responses. Unless it is told to heed those, it merges subjects whatever they are.
func (t *table) fill(m *errorModel, p part, responses bool) {
	t.blocks, t.waiting, t.size, t.logFactor = t.blocks[:0], t.waiting[:0], 0, 0
	t.merged = p.count() > mergeFrom
	for s := range p.all {
		row, logFactor := m.likelihood(s.index)
		row, weight := m.onGrid(row), p.weight(s.index)
		t.logFactor += weight * (logFactor + rescale(row.values))
		e := entry{row: row.trimmed(leastInRow), weight: weight, squares: weight * weight}
		if t.size += weight; responses || p.Y != nil && !t.merged {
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
	return strip{b.first, dst}.trimmed(leastInRow)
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
	b.root, t.waiting = roots(&b.weight), t.waiting[:0]
}

// logSum returns Σ weight·log v over a block's lanes.
func (t *table) logSum(b *block, v *vec.Vector) float64 {
	vec.Log(t.logs[:], v[:])
	return floats.Dot(b.weight[:], t.logs[:])
}
