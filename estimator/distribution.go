package estimator

import (
	"fmt"
	"math"
	"math/cmplx"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/search"
)

const (
	// An estimate with no transform is summed on this many bins…
	distributionBins = 4096
	// …which reach this many bandwidths beyond the data, or half their range.
	distributionMargin = 30
)

// Distribution is the distribution function F of a density estimate: its
// integral, negative parts included, divided by its whole area. The zero value
// is empty, and Reset reuses its memory.
type Distribution struct {
	// F is followed from low to high, in so many equal bins.
	low, high float64
	bins      int

	spectral  bool
	transform Transform // with the coefficients of F's Fourier series as its values
	offset    float64
	x, table  []float64
}

// Reset makes d the distribution of e, which was fitted to s.
func (d *Distribution) Reset(s *Sample, e Estimate) error {
	var area float64
	var err error
	if spectral, ok := e.(Spectral); ok {
		area, err = d.integrateSeries(s, spectral)
	} else {
		area, err = d.integrateBins(s, e)
	}
	if err == nil && !(area > 0 && finite(area)) {
		return fmt.Errorf("the estimate's area is %g, so it has no distribution function", area)
	}
	return err
}

// integrateSeries integrates the estimate's Fourier series term by term, over one period.
func (d *Distribution) integrateSeries(s *Sample, e Spectral) (area float64, err error) {
	d.spectral = true
	t := &d.transform
	if err := e.Transform(t, s.center-s.scale/2, s.center+s.scale/2); err != nil || len(t.Values) == 0 {
		return 0, err
	}
	area, t.Values[0] = real(t.Values[0]), 0
	for k := 1; k < len(t.Values); k++ {
		t.Values[k] = scale(1/(math.Pi*float64(k)*area), t.Values[k])
	}
	d.offset = imag(polynomial(t.Values, -1))
	// The shortest wave gets four bins.
	d.low, d.high, d.bins = t.Center-math.Pi/t.Step, t.Center+math.Pi/t.Step, 4*len(t.Values)
	return area, nil
}

func (d *Distribution) integrateBins(s *Sample, e Estimate) (area float64, err error) {
	d.spectral = false
	reach := s.scale
	if h := e.Bandwidth(); finite(h) {
		reach = max(reach, s.scale/2+distributionMargin*h)
	}
	d.low, d.high = s.extent(e, reach)
	d.bins = distributionBins
	d.x, d.table = reuse.Resize(d.x, d.bins), reuse.Zeroed(d.table, d.bins+1)
	for i := range d.x {
		d.x[i] = d.low + (float64(i)+0.5)*d.width()
	}
	if err := e.Eval(d.table[1:], d.x); err != nil {
		return 0, err
	}
	for i := range d.x {
		d.table[i+1] += d.table[i]
	}
	total := d.table[d.bins]
	for i := range d.table {
		d.table[i] /= total
	}
	return total * d.width(), nil
}

// extent returns the interval of e if it is [Truncated], and otherwise so far on each side of the data's center.
func (s *Sample) extent(e Estimate, reach float64) (low, high float64) {
	if truncated, ok := Unwrapped(e).(Truncated); ok {
		low, high, _ = truncated.Interval()
		return low, high
	}
	return s.center - reach, s.center + reach
}

func (d *Distribution) width() float64 { return (d.high - d.low) / float64(d.bins) }

// at returns F at a position counted in bins from low.
func (d *Distribution) at(position float64) float64 {
	switch share := position / float64(d.bins); {
	case share <= 0:
		return 0
	case share >= 1:
		return 1
	case d.spectral:
		return share + d.offset - imag(polynomial(d.transform.Values, cmplx.Rect(1, math.Pi*(1-2*share))))
	}
	whole, part := math.Modf(position)
	return d.table[int(whole)]*(1-part) + d.table[int(whole)+1]*part
}

// Above returns 1 − F(x). Where the estimate is negative in places, that can lie
// a little outside [0, 1].
func (d *Distribution) Above(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return 1 - d.at((x-d.low)/d.width())
}

// Quantile returns the x at which F is p. An F that falls in places may be p at
// several, so it is first rearranged to rise, as Chernozhukov, Fernández-Val and
// Galichon (2010) propose: the result lies as far along as F is below p in all.
func (d *Distribution) Quantile(p float64) float64 {
	length, wasBelow := 0.0, true
	for i := range d.bins {
		from, to := float64(i), float64(i+1)
		below := d.at(to) < p
		if below != wasBelow {
			_, to = search.Bisect(func(position float64) bool { return d.at(position) < p == wasBelow }, from, to, 30)
		}
		if wasBelow {
			length += to - float64(i)
		} else if below {
			length += float64(i+1) - to
		}
		wasBelow = below
	}
	return d.low + length*d.width()
}
