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
	// Flaw names the model's flaws, joined by +. It is empty if there is none.
	Flaw string
}

// ID spells out the cell's definition, as in bimodal_laplace_nsr0.25_n100_r2.
// Any flaws follow, as in …_r2_spread:0.4. It names the cell in results and keys its random streams.
func (c Cell) ID() string {
	names := []string{c.Target, c.Curve, c.Error}
	if c.Curve == "" {
		names = []string{c.Target, c.Error}
	}
	id := fmt.Sprintf("%s_nsr%g_n%d_r%s", strings.Join(names, "_"), c.Model.NSR, c.Model.Subjects, c.Model.Plan)
	if c.Flaw != "" {
		id += "_" + c.Flaw
	}
	return id
}

// subject says what the cell estimates, for a message.
func (c Cell) subject() string {
	if c.Model.Estimand() == estimator.Curve {
		return "the curve " + c.Curve
	}
	return "the density " + c.Target
}
