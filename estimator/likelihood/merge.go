package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
)

// merger averages the likelihoods of subjects that are alike, so that a table's
// size does not grow with n. That is to know their data a little more coarsely.
// Subjects come lowest first, and only those whose levels share a cell are merged.
type merger struct {
	cell    int
	entries []entry
	index   map[likeness]int
}

// likeness is a row's mean, to a third of its SD; that SD, to 15%; and the response, to a twentieth of its own.
type likeness struct{ mean, sd, y int32 }

func likenessOf(e entry) likeness {
	var mean, square float64
	for i, v := range e.row.values {
		mean, square = mean+v*float64(i), square+v*float64(i*i)
	}
	sd := math.Round(math.Log(square-mean*mean+0.25) / 0.3)
	return likeness{int32(3 * (float64(e.row.first) + mean) * math.Exp(-0.15*sd)), int32(sd), int32(math.Round(20 * e.y))}
}

// add takes a subject whose level is at that position of so many cells.
func (m *merger) add(e entry, position float64, cells int, emit func(entry)) {
	if cell := int(position); cell != m.cell {
		m.flush(emit)
		m.cell = cell
	}
	if m.index == nil {
		m.index = map[likeness]int{}
	}
	key := likenessOf(e)
	i, found := m.index[key]
	if !found {
		i, m.index[key] = len(m.entries), len(m.entries)
		m.entries = reuse.Resize(m.entries, i+1)
		m.entries[i] = entry{row: strip{values: reuse.Zeroed(m.entries[i].row.values, cells)}}
	}
	sum := &m.entries[i]
	floats.AddScaled(e.row.of(sum.row.values), e.weight, e.row.values)
	sum.weight, sum.squares, sum.y = sum.weight+e.weight, sum.squares+e.squares, sum.y+e.weight*e.y
}

func (m *merger) flush(emit func(entry)) {
	for _, e := range m.entries {
		rescale(e.row.values)
		e.row, e.y = e.row.trimmed(leastInRow), e.y/e.weight
		emit(e)
	}
	m.entries = m.entries[:0]
	clear(m.index)
}
