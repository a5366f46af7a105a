package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// form is the shape of an atom.
type form int

const (
	peak form = iota
	rise
	hinge
)

// atomSpacing is the distance between atoms, in widths.
const atomSpacing = 0.8

// at replaces each u by the atom at u widths from its centre. gap is the distance between atoms. With unit
// variances, peaks add up to a curve of unit variance, rises to a Brownian motion, and hinges to its integral.
func (f form) at(values []float64, width, gap float64) {
	const farthest = 20 // the u² beyond which a peak is zero
	size := math.Sqrt(gap) / 2
	for i, u := range values {
		switch f {
		case hinge:
			values[i] = math.Abs(u) * width * size
		case rise:
			values[i] = math.Erf(u) * size
		case peak:
			values[i] = -u * u
		}
	}
	if f != peak {
		return
	}
	vec.Exp(values)
	size = math.Sqrt(gap / width * math.Sqrt(2/math.Pi))
	least := math.Exp(-farthest)
	for i, v := range values {
		if values[i] = v * size; v < least {
			values[i] = 0
		}
	}
}

// dictionary is atoms of one form and width side by side, as coefficients of the spline. A constant and X come first.
type dictionary struct {
	atoms []strip
	// lanes is the same, with an atom to a lane and a row for each coefficient.
	lanes [][]vec.Vector
	// gram and moments are the information and the working response, seen through the atoms.
	gram    triangle
	moments []float64
}

// lineAtoms is the number that come first.
const lineAtoms = 2

func (d *dictionary) lay(s *spline, f form, width float64) {
	gap, low, high := max(atomSpacing*width, s.peaks[1]-s.peaks[0]), s.peaks[1], s.peaks[len(s.peaks)-2]
	if f == peak {
		low, high = low-width/2, high+width/2
	}
	first, last := math.Ceil(low/gap), math.Floor(high/gap)
	d.atoms = reuse.Resize(d.atoms, lineAtoms+int(last-first)+1)
	d.lanes = reuse.Resize(d.lanes, (len(d.atoms)+vec.Lanes-1)/vec.Lanes)
	for i := range d.lanes {
		d.lanes[i] = reuse.Zeroed(d.lanes[i], len(s.peaks))
	}
	for a := range d.atoms {
		values, center := reuse.Resize(d.atoms[a].values, len(s.peaks)), (first+float64(a-lineAtoms))*gap
		switch a {
		case 0:
			clear(values)
			floats.AddConst(1, values)
		case 1:
			copy(values, s.x)
		default:
			for k, t := range s.peaks {
				values[k] = (t - center) / width
			}
			f.at(values, width, gap)
		}
		for k, v := range values {
			d.lanes[a/vec.Lanes][k][a%vec.Lanes] = v
		}
		d.atoms[a].values = values
	}
}

// see takes the log-likelihood to be response·θ − θᵀ·information·θ/2. work has a row more than θ has entries.
func (d *dictionary) see(information []strip, response []float64, work []vec.Vector) {
	d.gram.reset(len(d.atoms))
	d.moments = reuse.Resize(d.moments, len(d.atoms))
	sum, product := &work[0], work[1:]
	for i, lanes := range d.lanes {
		first := i * vec.Lanes
		for k, row := range information {
			vec.Blend(&product[k], lanes, row.values)
		}
		for a := first; a < len(d.atoms); a++ {
			vec.Blend(sum, product, d.atoms[a].values)
			copy(d.gram.row(a)[first:], sum[:])
		}
		vec.Blend(sum, lanes, response)
		copy(d.moments[first:], sum[:])
	}
}
