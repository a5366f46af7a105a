package estimator

import (
	"errors"

	"gonum.org/v1/gonum/floats"
)

// Clipped turns a density estimator into one that gives a true density: it sets
// negative values to zero and rescales the rest to integrate to one.
type Clipped struct {
	Estimator Estimator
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
	x := floats.Span(make([]float64, 1<<13), low, high)
	values := make([]float64, len(x))
	if err := (clipped{raw, 1}).Eval(values, x); err != nil {
		return nil, err
	}
	return clipped{raw, floats.Sum(values) * (x[1] - x[0])}, nil
}

type clipped struct {
	Estimate
	mass float64
}

func (c clipped) unwrap() Estimate { return c.Estimate }

func (c clipped) Eval(dst, x []float64) error {
	err := c.Estimate.Eval(dst, x)
	for i, v := range dst {
		dst[i] = max(v, 0) / c.mass
	}
	return err
}
