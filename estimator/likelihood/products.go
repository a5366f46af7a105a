package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// products sums the subjects' scores, and their outer products, a block at a time.
type products struct {
	// root is the square root of each lane's weight. per is its weight over its likelihood,
	// which turns a row into posterior masses, and rootPer is root over that likelihood.
	root, per, rootPer vec.Vector
	// scores are the block's, times the likelihood, for the parameters that bear on it. runs says which those are.
	scores  []vec.Vector
	runs    []run
	measure measure
}

// measure is what an objective gives as its information.
type measure int

const (
	// observed is the observed information, by Louis's formula, less its terms that are not
	// positive. Those have mean zero, and without them every step is uphill.
	observed measure = iota
	// outer is the sum of the scores' outer products, by the weights or by their squares.
	outer
	outerBySquares
)

// run is count parameters from first on.
type run struct{ first, count int }

// begin starts on a block whose lanes have those likelihoods.
func (p *products) begin(b *block, likelihood *vec.Vector) {
	p.scores, p.runs = p.scores[:0], p.runs[:0]
	if p.root = b.root; p.measure == outerBySquares {
		p.root = roots(&b.squares)
	}
	floats.DivTo(p.rootPer[:], p.root[:], likelihood[:])
	floats.MulTo(p.per[:], p.root[:], p.rootPer[:])
}

func roots(weights *vec.Vector) (all vec.Vector) {
	for lane, w := range weights {
		all[lane] = math.Sqrt(w)
	}
	return all
}

// project adds the scores Σ column·rows of the parameters from offset on, whose columns those are.
func (p *products) project(b *block, rows []vec.Vector, columns []strip, offset int) {
	r := run{}
	for k, c := range columns {
		if c = c.within(b.first, b.end()); len(c.values) == 0 {
			continue
		}
		if r.count++; r.count == 1 {
			r.first = offset + k
		}
		p.scores = reuse.Resize(p.scores, len(p.scores)+1)
		vec.Blend(&p.scores[len(p.scores)-1], rows[c.first-b.first:c.end()-b.first], c.values)
	}
	p.runs = append(p.runs, r)
}

// end adds the block's scores to the gradient, and their outer products to the information.
func (p *products) end(gradient []float64, information *triangle) {
	vec.Scale(p.scores, p.scores, &p.rootPer)
	at := 0
	for i, r := range p.runs {
		vec.Inner(gradient[r.first:], p.scores[at:at+r.count], &p.root)
		for k := range r.count {
			row, own, from := information.row(r.first+k), &p.scores[at+k], 0
			for _, earlier := range p.runs[:i] {
				vec.Inner(row[earlier.first:], p.scores[from:from+earlier.count], own)
				from += earlier.count
			}
			vec.Inner(row[r.first:], p.scores[at:at+k+1], own)
		}
		at += r.count
	}
}
