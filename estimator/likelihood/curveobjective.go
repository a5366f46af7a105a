package likelihood

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// channel is a function on the cells that is linear in some of the parameters.
type channel struct {
	offset  int
	columns []strip
	values  []float64
}

// term is a part of the response's law, at each cell, as polynomials in y.
type term struct {
	// exponent is the log of its density, times the cell's mass.
	exponent []vec.Quadratic
	// scores are the derivatives of that by each channel.
	scores [][]vec.Quadratic
	// expected is the information on the curve if X were seen.
	expected []float64

	joint   [][]vec.Vector // for each block, the table's rows times exp(exponent)
	moments [3][]float64   // sums over subjects of the posterior mass times 1, y and y²
}

// response is a law of Y given X.
type response interface {
	terms() int
	// describe sets the terms at cell i, from the channels' values there. The first channel is the curve.
	describe(terms []term, i int, channels []channel)
}

// curveObjective is the log-likelihood of the responses, given the table and the density of X.
type curveObjective struct {
	table    *table
	logMass  []float64
	response response
	channels []channel

	terms                []term
	likelihoods          []vec.Vector
	rows                 []vec.Vector
	ones, work, weighted []float64
	lane                 vec.Vector
	products             products
}

// setChannels gives the parameters to channels with those columns, in order.
func (o *curveObjective) setChannels(columns ...[]strip) {
	o.channels = reuse.Resize(o.channels, len(columns))
	offset := 0
	for k, c := range columns {
		o.channels[k].offset, o.channels[k].columns = offset, c
		offset += len(c)
	}
}

func (o *curveObjective) describe(theta []float64) {
	cells := len(o.logMass)
	for k := range o.channels {
		c := &o.channels[k]
		c.values = reuse.Zeroed(c.values, cells)
		addCombination(c.values, c.columns, theta[c.offset:])
	}
	o.terms = reuse.Resize(o.terms, o.response.terms())
	for k := range o.terms {
		t := &o.terms[k]
		t.exponent, t.expected = reuse.Resize(t.exponent, cells), reuse.Resize(t.expected, cells)
		t.scores, t.joint = reuse.Resize(t.scores, len(o.channels)), reuse.Resize(t.joint, len(o.table.blocks))
		for c := range t.scores {
			t.scores[c] = reuse.Resize(t.scores[c], cells)
		}
	}
	for i, logMass := range o.logMass {
		o.response.describe(o.terms, i, o.channels)
		for k := range o.terms {
			o.terms[k].exponent[i][0] += logMass
		}
	}
}

// leastExponent keeps every response, and every cell, possible.
const leastExponent = -200

func (o *curveObjective) value(theta []float64) (sum float64) {
	o.describe(theta)
	for len(o.ones) < len(o.logMass) {
		o.ones = append(o.ones, 1)
	}
	o.likelihoods = reuse.Zeroed(o.likelihoods, len(o.table.blocks))
	for i := range o.table.blocks {
		b := &o.table.blocks[i]
		for k := range o.terms {
			t := &o.terms[k]
			t.joint[i] = reuse.Resize(t.joint[i], len(b.rows))
			vec.ExpQuadratic(t.joint[i], b.rows, &b.y, t.exponent[b.first:], leastExponent)
			vec.Blend(&o.lane, t.joint[i], o.ones)
			floats.Add(o.likelihoods[i][:], o.lane[:])
		}
		sum += o.table.logSum(b, &o.likelihoods[i])
	}
	return sum
}

func (o *curveObjective) slope(gradient []float64, information *triangle) {
	for k := range o.terms {
		for power := range o.terms[k].moments {
			o.terms[k].moments[power] = reuse.Zeroed(o.terms[k].moments[power], len(o.logMass))
		}
	}
	for i := range o.table.blocks {
		b := &o.table.blocks[i]
		o.products.begin(b, &o.likelihoods[i])
		for c, channel := range o.channels {
			o.rows = reuse.Zeroed(o.rows, len(b.rows))
			for _, t := range o.terms {
				vec.AddQuadratic(o.rows, t.joint[i], &b.y, t.scores[c][b.first:])
			}
			o.products.project(b, o.rows, channel.columns, channel.offset)
		}
		o.products.end(gradient, information)
		o.lane = o.products.per
		for power := range 3 {
			for _, t := range o.terms {
				vec.Inner(t.moments[power][b.first:], t.joint[i], &o.lane)
			}
			floats.Mul(o.lane[:], b.y[:])
		}
	}
	if o.products.measure == observed {
		o.addCurvature(information)
	}
}

// addCurvature adds the rest of Louis's formula for the curve: the posterior mean of −ℓ″ − ℓ′² at each cell, where that is positive.
func (o *curveObjective) addCurvature(information *triangle) {
	o.work = reuse.Zeroed(o.work, len(o.logMass))
	for _, t := range o.terms {
		for i, u := range t.scores[0] {
			m0, m1, m2 := t.moments[0][i], t.moments[1][i], t.moments[2][i]
			o.work[i] += t.expected[i]*m0 - u[0]*u[0]*m0 - 2*u[0]*u[1]*m1 - u[1]*u[1]*m2
		}
	}
	// It swings from cell to cell, so it is smoothed first, or its positive part would be far too large.
	for range 8 {
		before := o.work[0]
		for i, v := range o.work {
			o.work[i], before = (before+v+o.work[min(i+1, len(o.work)-1)])/3, v
		}
	}
	for i, v := range o.work {
		o.work[i] = max(v, 0)
	}
	o.weighted = reuse.Resize(o.weighted, len(o.work))
	addCurvature(information, o.channels[0].columns, o.work, o.weighted)
}
