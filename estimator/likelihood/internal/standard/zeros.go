package standard

import (
	"slices"

	"example.com/simstudy/estimator"
)

// WithoutZeros returns the data without their zeros, for readings that are zero with a chance P which does not depend on X.
// A zero then says nothing of X, and the other readings have the mean X/(1 − P). So those are multiplied
// by 1 − P, where P is the share of zeros. A subject who has only zeros keeps them, and loses its weight.
func (d *Data) WithoutZeros() estimator.Data {
	var zeros, all float64
	for _, s := range d.Subjects {
		for _, w := range d.W[s.Index] {
			all += d.Weight(s.Index)
			if w == 0 {
				zeros += d.Weight(s.Index)
			}
		}
	}
	rest := d.Data
	rest.W, rest.Visits, rest.Weights = slices.Clone(d.W), slices.Clone(d.Visits), make([]float64, len(d.W))
	for j, readings := range d.W {
		var kept []float64
		var visits []int
		for k, w := range readings {
			if w == 0 {
				continue
			}
			kept = append(kept, w*(1-zeros/all))
			if d.Visits != nil {
				visits = append(visits, d.Visits[j][k])
			}
		}
		if kept == nil {
			continue
		}
		rest.W[j], rest.Weights[j] = kept, d.Weight(j)
		if d.Visits != nil {
			rest.Visits[j] = visits
		}
	}
	return rest
}
