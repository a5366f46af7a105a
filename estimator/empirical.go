package estimator

import (
	"errors"
	"math"
)

var errNoRepeats = errors.New("no subject was measured twice, so the error law cannot be estimated")

const (
	// defaultFloor is in units of N^(−1/2), the size of the noise in a mean of N
	// cosines. A tenth of that stops just short of a zero, and no sooner.
	defaultFloor = 0.1
	// steep is how many steps before the cut-off 1/φ² may change too fast for
	// its value at a node to stand for the bin around it.
	steep = 2
)

// empirical is the error's characteristic function as [Unknown] estimates it,
// on one level. Positions u are frequencies counted in that level's steps.
type empirical struct {
	sample       *Sample
	level        level
	floor, ridge float64
	a, b         float64 // the tail is (1 + a·t²)^(−b)

	norm    []float64
	scanned int     // the last position searched for the cut-off
	cutoff  float64 // infinite until found
}

func newEmpirical(s *Sample, l level, floor, ridge float64) empirical {
	if floor == 0 {
		floor = defaultFloor
	}
	e := empirical{sample: s, level: l, floor: floor / math.Sqrt(s.pairs), ridge: ridge, b: 1, cutoff: math.Inf(1)}
	if inverseB := s.ErrorKurtosis()/3 - 1; inverseB > 0 {
		e.b = 1 / inverseB
	}
	e.a = s.m2 / (2 * e.b)
	return e
}

// node returns the mean of cos(tD) over pairs at a whole position. A subject's
// pairs add up to (|Z_j|² − N_j)/2.
func (e *empirical) node(k int) float64 {
	s := e.sample
	k = max(k, -k)
	if k >= len(e.norm) {
		e.norm = s.spectrum(&s.groups(allRepeats)[0], e.level, k+1).norm
	}
	return (e.norm[k] - float64(s.measurements)) / (2 * s.pairs)
}

// square is node at any position, by cubic interpolation.
func (e *empirical) square(u float64) float64 {
	k := int(u)
	f := u - float64(k)
	if f == 0 {
		return e.node(k)
	}
	outer := (2-f)*e.node(k-1) + (1+f)*e.node(k+2)
	inner := (1-f)*e.node(k) + f*e.node(k+1)
	return inner*(1+f)*(2-f)/2 - outer*f*(1-f)/6
}

// scan looks for the cut-off as far as position u. It places it between nodes,
// so that it moves smoothly with the grid.
func (e *empirical) scan(u float64) {
	for math.IsInf(e.cutoff, 1) && float64(e.scanned) < u+0.5 {
		e.scanned++
		k := e.scanned
		before, here := e.node(k-1), e.node(k)
		if here <= e.floor {
			e.cutoff = float64(k - 1)
			for i := 0; i < 3 && before > here; i++ {
				e.cutoff = min(max(e.cutoff+(e.square(e.cutoff)-e.floor)/(before-here), float64(k-1)), float64(k))
			}
		} else if after := e.node(k + 1); after > here {
			e.cutoff = float64(k) + (before-after)/(2*(before-2*here+after))
		}
	}
}

// reaches reports whether the cut-off lies before position u.
func (e *empirical) reaches(u float64) bool {
	e.scan(u)
	return e.cutoff < u
}

func (e *empirical) tail(u float64) float64 {
	t := u * e.level.step()
	if e.b == 1 {
		return 1 / (1 + e.a*t*t)
	}
	return math.Exp(-e.b * math.Log1p(e.a*t*t))
}

// at returns the φ that stands for the bin of the given width around u.
//
// Close to the cut-off 1/φ soars and then jumps, and its value at a node would
// make results depend on where nodes happen to fall. There 1/phi is the mean of
// 1/φ over the bin, and inflation/phi² the mean of 1/φ². Elsewhere inflation is 1.
func (e *empirical) at(u, width float64) (phi, inflation float64) {
	if e.ridge > 0 {
		return math.Sqrt(math.Abs(e.square(u))) + e.ridge, 1
	}
	from, to := u-width/2, u+width/2
	e.scan(to + steep)
	switch {
	case u == 0:
		return 1, 1
	case from >= e.cutoff:
		return e.tail(u), 1
	case to+steep <= e.cutoff:
		return math.Sqrt(e.floored(u)), 1
	}
	end := min(to, e.cutoff)
	var first, second float64 // integrals of 1/φ and 1/φ², with φ² linear on each half
	middle := e.floored((from + end) / 2)
	for _, edge := range [2]float64{e.floored(from), e.floored(end)} {
		first += (end - from) / (math.Sqrt(edge) + math.Sqrt(middle))
		second += (end - from) / 2 * meanInverse(edge, middle)
	}
	if end < to {
		tail := e.tail((end + to) / 2)
		first += (to - end) / tail
		second += (to - end) / (tail * tail)
	}
	return width / first, width * second / (first * first)
}

func (e *empirical) floored(u float64) float64 { return max(e.square(u), e.floor) }

// meanInverse returns the mean of 1/v as v goes linearly from a to b.
func meanInverse(a, b float64) float64 {
	if math.Abs(a-b) < 1e-6*a {
		return 2 / (a + b)
	}
	return math.Log(a/b) / (a - b)
}
