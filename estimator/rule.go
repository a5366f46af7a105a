package estimator

import "fmt"

// NewRule makes a bandwidth rule of a function, which returns h in the units of
// X. It is given the sample and the kernel estimator in hand, which it may fit to
// any sample at [Fixed] bandwidths or by another rule. For [Adaptive] that
// estimator is its kernel part.
func NewRule(name string, choose func(s *Sample, e Estimator) (float64, error)) Bandwidth {
	return Bandwidth{rule: &funcRule{name, choose}}
}

type funcRule struct {
	label string
	f     func(*Sample, Estimator) (float64, error)
}

func (r *funcRule) name() string { return r.label }

func (r *funcRule) choose(d *deconvolution) float64 {
	h, err := r.f(d.sample, d.method)
	if err != nil {
		return d.fail(err)
	} else if !(h > 0) {
		return d.fail(fmt.Errorf("the rule %s gave the bandwidth %g", r.label, h))
	}
	return h / d.unit()
}
