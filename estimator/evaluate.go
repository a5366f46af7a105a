package estimator

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

var errOverflow = errors.New("the estimate is not finite: the bandwidth is too small for this much error")

func (d *deconvolution) Bandwidth() float64 { return d.given }

func (d *deconvolution) Eval(dst, x []float64) error { return d.EvalRatio(dst, nil, x) }

func (d *deconvolution) EvalRatio(dst, denominator, x []float64) error {
	return d.sums(dst, x, func(i int, numerator, density float64) {
		if denominator != nil {
			denominator[i] = density
		}
		dst[i] = density
		if d.sample.regression() {
			dst[i] = d.sample.meanY + numerator/density
		}
	})
}

// sums passes yield the density at each x[i], and the numerator of a regression
// of the centred responses.
func (d *deconvolution) sums(dst, x []float64, yield func(i int, numerator, density float64)) error {
	s := d.sample
	low, high, err := bounds(dst, x)
	if err != nil || len(x) == 0 {
		return err
	}
	l := d.pointwiseLevel(low, high)
	t, kernel, err := d.smoothed(l, d.h)
	if err != nil {
		return err
	}
	p := s.work.projections(len(kernel))
	for k, weight := range kernel {
		p[k] = vec.Projection{A: scale(weight, t.xy[k]), B: scale(weight, t.x[k])}
	}
	return s.invert(p, l, x, yield)
}

// pointwiseLevel returns the level for values on [low, high]. Where the kernel
// reaches past the cut-off, the jump there leaves ripples that fall only as 1/x,
// and the grid is made up to eight times finer to keep them from wrapping round.
func (d *deconvolution) pointwiseLevel(low, high float64) level {
	l := d.level(d.sample.span(low, high) + linearMargin*d.h)
	count, err := l.count(d.h)
	if err != nil || d.law != nil {
		return l
	}
	if rough := d.ridge > 0 || d.table(l, count).noise.reaches(float64(count)); rough {
		for finer := 0; finer < 3 && count <= maxFrequencies/16 && l < maxLevel; finer++ {
			l, count = l+1, 2*count
		}
	}
	return l
}

func (d *deconvolution) Transform(dst *Transform, low, high float64) error {
	s := d.sample
	l := d.level(s.span(low, high) + linearMargin*d.h)
	t, kernel, err := d.smoothed(l, d.h)
	if err != nil {
		return err
	}
	*dst = Transform{Step: l.step() / s.scale, Center: s.center, Values: reuse.Resize(dst.Values, len(kernel))}
	for k, weight := range kernel {
		dst.Values[k] = scale(weight, t.x[k])
		dst.SquaredNorm += weight * weight * t.power[k]
	}
	dst.SquaredNorm = (dst.SquaredNorm - t.power[0]/2) * dst.Step / math.Pi
	if !finite(dst.SquaredNorm) {
		return errOverflow
	}
	return nil
}

// bounds checks the arguments of Eval and returns the range of x.
func bounds(dst, x []float64) (low, high float64, err error) {
	if len(dst) != len(x) {
		return 0, 0, fmt.Errorf("there is room for %d values and there are %d points", len(dst), len(x))
	}
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if !finite(v) {
			return 0, 0, fmt.Errorf("cannot evaluate at %g", v)
		}
		low, high = min(low, v), max(high, v)
	}
	return low, high, nil
}

// projections returns zeroed scratch for count frequencies, in whole blocks.
func (w *workspace) projections(count int) []vec.Projection {
	w.projection = reuse.Zeroed(w.projection, wholeBlocks(count))
	return w.projection
}

func wholeBlocks(count int) int { return (count + vec.Depth - 1) / vec.Depth * vec.Depth }

// invert takes the inverse Fourier transforms of the A and the B of p, given on
// level l, and passes their values at each x[i] to yield.
func (s *Sample) invert(p []vec.Projection, l level, x []float64, yield func(i int, a, b float64)) error {
	r := s.work.registers
	p[0].A, p[0].B = scale(0.5, p[0].A), scale(0.5, p[0].B)
	unit := l.step() / (math.Pi * s.scale)
	for first := 0; first < len(x); first += vec.Lanes {
		points := x[first:min(first+vec.Lanes, len(x))]
		for i, v := range points {
			r.x[i] = s.standard(v)
		}
		r.point.start(&r.x, len(points), l)
		r.total = vec.Complex{}
		for k := 0; k < len(p); k += vec.Depth {
			vec.Powers(&r.block, &r.point.state, &r.point.step)
			vec.Project(&r.block, (*[vec.Depth]vec.Projection)(p[k:]), &r.none)
			vec.Combine(&r.total, &r.block, (*[vec.Depth]float64)(ones[:]))
		}
		for i := range points {
			a, b := unit*r.total.Re[i], unit*r.total.Im[i]
			if !finite(a + b) {
				return errOverflow
			}
			yield(first+i, a, b)
		}
	}
	return nil
}
