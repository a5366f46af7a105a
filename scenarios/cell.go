package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
)

// Cell is one way of generating data, with the fits to make on each dataset.
type Cell struct {
	// Target, Curve and Error are the names or the canonical texts of the parts of Model. Curve is empty for a density.
	Target, Curve, Error string
	Model                sampler.Model
	Fits                 []Fit
	// Flaw names the model's flaws, joined by +. It is empty if there is none.
	Flaw string
	// Inapplicable has the fits that were asked for, and cannot be made.
	Inapplicable []Refusal
	// Warnings say how the cell may not be what the user meant.
	Warnings []string

	details  store.Details
	labels   store.Parts
	response response
	// drawn reports a problem that was drawn at random.
	drawn bool
}

// Refusal says why an estimator, with a bandwidth rule, cannot fit a cell.
type Refusal struct {
	Estimator, Rule, Reason string
	// remedy, if it is not empty, goes on from the Reason where the run has nothing else to do.
	remedy string
}

// ID spells out the cell's definition, as in bimodal_laplace_nsr0.25_n100_r2. Any flaws follow, as in …_r2_spread:0.4, and
// then a response and a range that are not a named curve's own, as in …_r2_count_range:-2:2. Labels are no part of it.
// It names the cell in results and keys its random streams.
func (c Cell) ID() string {
	size := fmt.Sprintf("n%d_r%s", c.Model.Subjects, c.Model.Plan)
	if c.generated() {
		return c.Target + "_" + size
	}
	parts := []string{c.Target}
	if c.Curve != "" {
		parts = append(parts, c.Curve)
	}
	parts = append(parts, c.Error, fmt.Sprintf("nsr%g", c.Model.NSR), size)
	if c.Flaw != "" {
		parts = append(parts, c.Flaw)
	}
	return strings.Join(append(parts, store.ListDetails(c.details, ":")...), "_")
}

// Description returns the cell as results hold it and tables show it, but without a Probe. Its type is runner.Cell.
func (c Cell) Description() store.Cell {
	m := c.Model
	d := store.Cell{
		ID: c.ID(), Target: c.Target, Curve: c.Curve, Error: c.Error, NSR: m.NSR, N: m.Subjects, Repeats: m.Plan.String(),
		Measurements: m.Plan.Measurements(m.Subjects), Flaw: c.Flaw, Details: c.details, Generated: c.generated(), Drawn: c.drawn,
	}
	if !d.Generated {
		d.ErrorSD = m.ErrorSD()
	}
	store.Label(&d, c.labels)
	return d
}

// generated reports that another program draws the cell's data, so that only n and the repeats apply to it.
func (c Cell) generated() bool { return law.GeneratorOf(c.Model.X) != nil }

// subject says what the cell estimates, for a message.
func (c Cell) subject() string {
	if c.Model.Estimand() == estimator.Curve {
		return "the curve " + c.Curve
	}
	return "the density " + c.Target
}

// warn leaves alone any other cell that was crossed from the same one.
func (c *Cell) warn(message string) { c.Warnings = append(slices.Clip(c.Warnings), message) }
