package likelihood

import (
	"math"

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

// at returns the atom at u widths from its centre. gap is the distance between atoms. With unit
// variances, peaks add up to a curve of unit variance, rises to a Brownian motion, and hinges to its integral.
func (f form) at(u, width, gap float64) float64 {
	switch {
	case f == hinge:
		return math.Abs(u) * width / 2 * math.Sqrt(gap)
	case f == rise:
		return math.Erf(u) / 2 * math.Sqrt(gap)
	case u*u > 20:
		return 0
	}
	return math.Exp(-u*u) * math.Sqrt(gap/width*math.Sqrt(2/math.Pi))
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
		for k, t := range s.peaks {
			switch a {
			case 0:
				values[k] = 1
			case 1:
				values[k] = s.x[k]
			default:
				values[k] = f.at((t-center)/width, width, gap)
			}
			d.lanes[a/vec.Lanes][k][a%vec.Lanes] = values[k]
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
