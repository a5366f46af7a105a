package estimator

import (
	"errors"

	"gonum.org/v1/gonum/floats"
)

// clippingPoints are those on which the area of a clipped density is summed.
const clippingPoints = 1 << 13

// Clipped turns a density estimator into one that gives a true density: it sets
// negative values to zero and rescales the rest to integrate to one. Any band is clipped
// and rescaled likewise. Any [Quantities] are those of the estimate before clipping.
type Clipped struct {
	Estimator Estimator
}

// Supports implements [Supporter]. It passes on all but the estimands.
func (e Clipped) Supports() Support {
	s := SupportOf(e.Estimator)
	if s.Check(Problem{Estimand: Density}) == nil {
		s.Estimands = []Estimand{Density}
	} else {
		s.Estimands = []Estimand{}
	}
	return s
}

// Fit implements [Estimator].
func (e Clipped) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	if s.regression() {
		return nil, errors.New("only a density can be clipped")
	}
	raw, err := e.Estimator.Fit(s, b)
	if err != nil {
		return nil, err
	}
	reach := s.scale/2 + linearMargin*raw.Bandwidth()
	if !finite(reach) { // it has no bandwidth
		reach = 2 * s.scale
	}
	low, high := s.extent(raw, reach)
	x := floats.Span(make([]float64, clippingPoints), low, high)
	values := make([]float64, len(x))
	if err := (clipped{raw, 1}).Eval(values, x); err != nil {
		return nil, err
	}
	area := floats.Sum(values) * (x[1] - x[0])
	return clipped{raw, area}.withIntervals(), nil
}

// clipped is max(f, 0)/area, for an estimate f.
type clipped struct {
	Estimate
	area float64
}

// withIntervals returns c with whichever of Banded and Quantities its estimate has.
func (c clipped) withIntervals() Estimate {
	_, banded := c.Estimate.(Banded)
	quantities, quantified := c.Estimate.(Quantities)
	switch {
	case banded && quantified:
		return struct {
			clippedBand
			Quantities
		}{clippedBand{c}, quantities}
	case quantified:
		return struct {
			clipped
			Quantities
		}{c, quantities}
	case banded:
		return clippedBand{c}
	}
	return c
}

func (c clipped) unwrap() Estimate { return c.Estimate }

func (c clipped) Eval(dst, x []float64) error {
	err := c.Estimate.Eval(dst, x)
	c.clip(dst)
	return err
}

func (c clipped) clip(values []float64) {
	for i, v := range values {
		values[i] = max(v, 0) / c.area
	}
}

// clippedBand is a clipped estimate that was [Banded].
type clippedBand struct{ clipped }

func (c clippedBand) Band(low, high, x []float64, level float64) error {
	err := c.Estimate.(Banded).Band(low, high, x, level)
	c.clip(low)
	c.clip(high)
	return err
}
