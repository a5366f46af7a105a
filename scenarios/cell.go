package scenarios

import (
	"fmt"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

// Cell is one way of generating data, with the fits to make on each dataset.
type Cell struct {
	// Target, Curve and Error name the parts of Model. Curve is empty for a density.
	Target, Curve, Error string
	Model                sampler.Model
	Fits                 []Fit
}

// ID spells out the cell's definition, as in bimodal_laplace_nsr0.25_n100_r2.
// It names the cell in results and keys its random streams.
func (c Cell) ID() string {
	names := []string{c.Target, c.Curve, c.Error}
	if c.Curve == "" {
		names = []string{c.Target, c.Error}
	}
	return fmt.Sprintf("%s_nsr%g_n%d_r%s", strings.Join(names, "_"), c.Model.NSR, c.Model.Subjects, c.Model.Plan)
}

// Fit is an estimator with a way to choose its bandwidth.
type Fit struct {
	Estimator Estimator
	Bandwidth estimator.Bandwidth
	// Oracle replaces Bandwidth by the one with the least ISE on each dataset.
	Oracle bool
}

// Rule returns the bandwidth as the --bandwidth flag spells it.
func (f Fit) Rule() string {
	if f.Oracle {
		return "oracle"
	}
	return f.Bandwidth.String()
}

func newFit(e Estimator, rule string, regression bool) (Fit, error) {
	switch {
	case rule == "oracle":
		return Fit{Estimator: e, Oracle: true}, nil
	case rule == "":
		return Fit{Estimator: e, Bandwidth: estimator.DefaultBandwidth(regression)}, nil
	}
	b, err := estimator.ParseBandwidth(rule)
	if err != nil {
		return Fit{}, fmt.Errorf("there is no bandwidth %q; choose from plugin, cv, cv-binned, oracle or a positive number", rule)
	}
	return Fit{Estimator: e, Bandwidth: b}, nil
}
