// Package table holds the likelihood L[j][g] of each subject j's readings, were X in bin g.
//
// The error model fills the table. The density and the curve see the readings only
// through it: if X has the masses p, the log-likelihood is
//
//	Σⱼ wⱼ·log Σ_g L[j][g]·p[g].
//
// The subjects come in order of level, and are stored in blocks of neighbours, one to each
// lane of a [vec.Vector]. So a block needs only the few bins that are near its subjects.
package table

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// Table is the likelihoods. It is filled by Reset, then Add for each subject, then Finish, and reuses its memory.
type Table struct {
	Blocks []Block
	// Size is the sum of the weights.
	Size float64
	// LogFactor is Σ wⱼ·log cⱼ, where subject j's likelihood was divided by cⱼ to add to one.
	LogFactor float64
	// Merged reports that subjects which are alike share a lane.
	Merged bool

	waiting []entry // those that are not yet in a block
	merger  merger
	logs    vec.Vector
}

// Block is the likelihoods of some neighbouring subjects.
type Block struct {
	// Rows[i] holds each lane's likelihood in the bin First + i.
	Rows  []vec.Vector
	First int
	// Y is each lane's response.
	Y vec.Vector

	// A lane without a subject has no Weight. SquaredWeight is summed over a lane's subjects.
	Weight, SquaredWeight vec.Vector

	rootWeight vec.Vector
}

// Subject is what a table is told of one.
type Subject struct {
	// Likelihood has been divided by exp(LogFactor). Add overwrites it.
	Likelihood linalg.Strip
	LogFactor  float64
	Weight, Y  float64
	// Bin is that of the subject's level. Only a table that merges needs it.
	Bin int
}

// entry is one lane: a subject, or several that are alike. Its likelihood adds to one.
type entry struct {
	likelihood               linalg.Strip
	weight, squaredWeight, y float64
}

// negligible is the value under which the ends of such a likelihood are cut off, to save work.
const negligible = 1e-6

// Reset empties the table, for likelihoods on that many bins.
func (t *Table) Reset(bins int, merge bool) {
	t.Blocks = t.Blocks[:0]
	t.waiting = t.waiting[:0]
	t.Size, t.LogFactor = 0, 0
	t.Merged = merge
	t.merger.bins = bins
}

// Add adds the next subject.
func (t *Table) Add(s Subject) {
	t.Size += s.Weight
	t.LogFactor += s.Weight * (s.LogFactor + prob.Normalise(s.Likelihood.Values))
	e := entry{s.Likelihood.Trimmed(negligible), s.Weight, s.Weight * s.Weight, s.Y}
	if t.Merged {
		t.merger.add(e, s.Bin, t.addLane)
	} else {
		t.addLane(e)
	}
}

// Finish makes the table ready for use.
func (t *Table) Finish() {
	t.merger.flush(t.addLane)
	if len(t.waiting) > 0 {
		t.pack()
	}
}

// addLane keeps a copy of e until a block is full.
func (t *Table) addLane(e entry) {
	t.waiting = reuse.Resize(t.waiting, len(t.waiting)+1)
	last := &t.waiting[len(t.waiting)-1]
	e.likelihood.Values = append(last.likelihood.Values[:0], e.likelihood.Values...)
	*last = e
	if len(t.waiting) == vec.Lanes {
		t.pack()
	}
}

// pack makes a block of the waiting entries.
func (t *Table) pack() {
	first, end := math.MaxInt, 0
	for _, e := range t.waiting {
		first, end = min(first, e.likelihood.First), max(end, e.likelihood.End())
	}
	t.Blocks = reuse.Resize(t.Blocks, len(t.Blocks)+1)
	b := &t.Blocks[len(t.Blocks)-1]
	*b = Block{First: first, Rows: reuse.Zeroed(b.Rows, end-first)}
	for lane := range vec.Lanes {
		// Spare lanes repeat the last entry, so that their likelihood has a logarithm.
		e := t.waiting[min(lane, len(t.waiting)-1)]
		b.Y[lane] = e.y
		if lane < len(t.waiting) {
			b.Weight[lane] = e.weight
			b.rootWeight[lane] = math.Sqrt(e.weight)
			b.SquaredWeight[lane] = e.squaredWeight
		}
		rows := b.Rows[e.likelihood.First-first:][:len(e.likelihood.Values)]
		for i, v := range e.likelihood.Values {
			rows[i][lane] = v
		}
	}
	t.waiting = t.waiting[:0]
}

// Likelihood returns that of the i-th subject added, in the memory of dst. The table must not be merged.
func (t *Table) Likelihood(dst []float64, i int) linalg.Strip {
	b := &t.Blocks[i/vec.Lanes]
	dst = reuse.Resize(dst, len(b.Rows))
	for k := range dst {
		dst[k] = b.Rows[k][i%vec.Lanes]
	}
	return linalg.Strip{First: b.First, Values: dst}.Trimmed(negligible)
}

// SumLogs returns Σ weight·log v over the lanes of a block.
func (t *Table) SumLogs(b *Block, v *vec.Vector) float64 {
	vec.Log(t.logs[:], v[:])
	return floats.Dot(b.Weight[:], t.logs[:])
}
