package curve

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// form is the shape of an atom, which is one of the simple functions that a prior builds the curve
// from. Each is scaled by the gap between atoms, so that with independent standard normal
// coefficients they add up to the process named here. v is the distance from the atom's centre, in widths.
type form int

const (
	peak  form = iota // exp(−v²), which gives a stationary process of variance 1
	rise              // erf(v), which gives a Brownian motion
	hinge             // |v|, which gives the integral of a Brownian motion
)

// evaluate replaces each v by the atom's value there.
func (f form) evaluate(values []float64, width, gap float64) {
	size := math.Sqrt(gap) / 2
	for i, v := range values {
		switch f {
		case peak:
			values[i] = -v * v // the exponentials are taken together, below
		case rise:
			values[i] = math.Erf(v) * size
		case hinge:
			values[i] = math.Abs(v) * width * size
		}
	}
	if f != peak {
		return
	}
	const cutoff = -20 // the exponent under which a peak is zero, so that products of its tails are not subnormal
	vec.Exp(values)
	size = math.Sqrt(gap / width * math.Sqrt(2/math.Pi))
	least := math.Exp(cutoff)
	for i, height := range values {
		values[i] = height * size
		if height < least {
			values[i] = 0
		}
	}
}

// Every dictionary starts with the two atoms of a line.
const (
	constantAtom = iota
	slopeAtom
	lineAtoms
)

// atomSpacing is the gap between atoms, in widths. It is near enough for their sum to be smooth.
const atomSpacing = 0.8

// dictionary is a line, and then atoms of one form and width side by side in the grid's coordinate t.
// They are the columns of a matrix A, and the coefficients c of the atoms give those of the spline as θ = A·c.
type dictionary struct {
	atoms [][]float64
	// lanes is A laid out for package vec, in blocks with an atom to each lane.
	lanes [][]vec.Vector
	// The log-likelihood of c is linear·c − cᵀ·information·c/2. resistant is linear with less sway from wild responses.
	linear, resistant []float64
	information       linalg.Symmetric
}

// reset lays out the atoms across the spline. They are no closer than its knots.
func (d *dictionary) reset(s *grid.Spline, f form, width float64) {
	knots := s.T
	gap := max(atomSpacing*width, knots[1]-knots[0])
	low, high := knots[1], knots[len(knots)-2] // the ends of the grid
	if f == peak {
		low, high = low-width/2, high+width/2
	}
	first, last := math.Ceil(low/gap), math.Floor(high/gap)
	count := lineAtoms + int(last-first) + 1
	d.atoms = reuse.Resize(d.atoms, count)
	d.lanes = reuse.Resize(d.lanes, (count+vec.Lanes-1)/vec.Lanes)
	for i := range d.lanes {
		d.lanes[i] = reuse.Zeroed(d.lanes[i], len(knots))
	}
	for a := range d.atoms {
		atom := reuse.Resize(d.atoms[a], len(knots))
		d.atoms[a] = atom
		switch a {
		case constantAtom:
			clear(atom)
			floats.AddConst(1, atom)
		case slopeAtom:
			copy(atom, s.X)
		default:
			center := (first + float64(a-lineAtoms)) * gap
			for k, t := range knots {
				atom[k] = (t - center) / width
			}
			f.evaluate(atom, width, gap)
		}
		for k, v := range atom {
			d.lanes[a/vec.Lanes][k][a%vec.Lanes] = v
		}
	}
}

// project is given the log-likelihood linear·θ − θᵀ·I·θ/2, with I as its rows. It sets
// the dictionary's own to Aᵀ·linear and Aᵀ·I·A, and likewise resistant. work must have one entry more than θ.
func (d *dictionary) project(linear, resistant []float64, rows []linalg.Strip, work []vec.Vector) {
	d.information.Reset(len(d.atoms))
	d.linear = reuse.Resize(d.linear, len(d.atoms))
	d.resistant = reuse.Resize(d.resistant, len(d.atoms))
	sum, product := &work[0], work[1:]
	for i, lanes := range d.lanes {
		first := i * vec.Lanes
		for k, row := range rows {
			vec.Blend(&product[k], lanes, row.Values)
		}
		for a := first; a < len(d.atoms); a++ {
			vec.Blend(sum, product, d.atoms[a])
			copy(d.information.Row(a)[first:], sum[:])
		}
		vec.Blend(sum, lanes, linear)
		copy(d.linear[first:], sum[:])
		vec.Blend(sum, lanes, resistant)
		copy(d.resistant[first:], sum[:])
	}
}
