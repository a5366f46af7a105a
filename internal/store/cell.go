package store

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
)

// Cell describes a cell well enough to report on it without the code behind it.
type Cell struct {
	ID string `json:"id"`
	// Target, Curve and Error are as tables show them: a label, or else a name or a formula.
	Target       string  `json:"target"`
	Curve        string  `json:"curve,omitempty"`
	Error        string  `json:"error"`
	NSR          float64 `json:"nsr"`
	N            int     `json:"n"`
	Repeats      string  `json:"repeats"`
	Measurements int     `json:"measurements"`
	// Probe is a few sums over the cell's first dataset. It changes if the code
	// behind the names does.
	Probe []float64 `json:"probe"`
	// Flaw names the cell's flaws, joined by +. It is empty if there is none.
	Flaw string `json:"flaw,omitempty"`
	// ErrorSD is that of the error before any flaw, for the methods section. Formats 1 and 2 lack it.
	ErrorSD float64 `json:"error_sd,omitempty"`
	Details Details `json:"details,omitzero"`
	// Labelled has the name or formula behind each part that is shown by a label.
	Labelled Parts `json:"labelled,omitzero"`
	// Generated reports that another program draws the data. Target is then its name, as is any Curve, and there is no Error or NSR.
	Generated bool `json:"generated,omitempty"`
	// Drawn reports a problem that was drawn at random, as those of the study stress are. Such cells are reported together.
	Drawn bool `json:"drawn,omitempty"`
}

// Details say how a cell's response is drawn, and where it is scored. They are zero where those are a named curve's own.
type Details struct {
	Family     string  `json:"family,omitempty"`
	Noise      string  `json:"noise,omitempty"`
	Dispersion float64 `json:"dispersion,omitempty"`
	Low        float64 `json:"low,omitempty"`
	High       float64 `json:"high,omitempty"`
}

// RangeOf returns the interval that is scored as the flag --range takes it, or "" if the details give none.
func RangeOf(d Details) string {
	if d.Low == d.High {
		return ""
	}
	return formula.NumberText(d.Low) + ":" + formula.NumberText(d.High)
}

// DispersionOf returns a count's dispersion as text, or "" for any other response.
func DispersionOf(d Details) string {
	if d.Family != law.CountFamily {
		return ""
	}
	return formula.NumberText(d.Dispersion)
}

// EstimandOf returns what the cell estimates.
func EstimandOf(c *Cell) *estimand.Estimand { return estimand.For(c.Curve != "") }

// NoFlaw stands for an empty Flaw in flags, tables and CSV files.
const NoFlaw = "none"

// NSRDigits are shown of a noise ratio. One that comes from a reliability or an SD has twice as many.
const NSRDigits = 6

// NSRText returns the noise ratio for a table.
func NSRText(c *Cell) string {
	if c.Generated {
		return ""
	}
	return strconv.FormatFloat(c.NSR, 'g', NSRDigits, 64)
}

// Model describes the cell in words, apart from its subjects and repeats.
func (c *Cell) Model() string {
	if c.Generated {
		return "model " + c.Target
	}
	parts := []string{c.Target, c.Error + " error", fmt.Sprintf("nsr %.4g", c.NSR)}
	if c.Curve != "" {
		parts[0] = c.Curve + " on " + c.Target
	}
	if c.Flaw != "" {
		parts = append(parts, c.Flaw)
	}
	return strings.Join(append(parts, ListDetails(c.Details, " ")...), ", ")
}

// ListDetails returns what sets the details apart, with the separator between a name and its value. A noise implies its
// family, and a count is Poisson unless it has a dispersion. Cells' IDs are made of these, so they must not change.
func ListDetails(d Details, separator string) (parts []string) {
	if d.Noise != "" {
		parts = append(parts, "noise"+separator+d.Noise)
	} else if d.Family != "" {
		parts = append(parts, d.Family)
	}
	if d.Dispersion > 0 {
		parts = append(parts, "dispersion"+separator+DispersionOf(d))
	}
	if scored := RangeOf(d); scored != "" {
		parts = append(parts, "range"+separator+scored)
	}
	return parts
}

// CompareCells orders cells as tables do. Those of one model are together.
func CompareCells(c, d *Cell) int {
	return cmp.Or(cmp.Compare(c.Curve, d.Curve), cmp.Compare(c.Target, d.Target), compareDetails(c.Details, d.Details), cmp.Compare(c.Error, d.Error),
		cmp.Compare(c.NSR, d.NSR), cmp.Compare(c.Flaw, d.Flaw), c.N-d.N, c.Measurements-d.Measurements, cmp.Compare(c.ID, d.ID))
}

func compareDetails(a, b Details) int {
	return cmp.Or(cmp.Compare(a.Low, b.Low), cmp.Compare(a.High, b.High),
		cmp.Compare(a.Family, b.Family), cmp.Compare(a.Noise, b.Noise), cmp.Compare(a.Dispersion, b.Dispersion))
}

// Same reports whether two cells generate the same data. Their labels may differ.
func (c *Cell) Same(d Cell) bool {
	return CompareCells(Unlabelled(c), Unlabelled(&d)) == 0 && slices.EqualFunc(c.Probe, d.Probe, func(a, b float64) bool { return Close(a, b, 1e-9) })
}
