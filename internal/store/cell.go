package store

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/simstudy/internal/estimand"
)

// Cell describes a cell well enough to report on it without the code behind it.
type Cell struct {
	ID           string  `json:"id"`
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
}

// EstimandOf returns what the cell estimates.
func EstimandOf(c *Cell) *estimand.Estimand { return estimand.For(c.Curve != "") }

// NoFlaw stands for an empty Flaw in flags, tables and CSV files.
const NoFlaw = "none"

// Model describes the cell in words, apart from its subjects and repeats.
func (c *Cell) Model() string {
	name := c.Target
	if c.Curve != "" {
		name = c.Curve + " on " + c.Target
	}
	name = fmt.Sprintf("%s, %s error, nsr %.4g", name, c.Error, c.NSR)
	if c.Flaw != "" {
		name += ", " + c.Flaw
	}
	return name
}

func (c *Cell) compare(d *Cell) int {
	return cmp.Or(cmp.Compare(c.Curve, d.Curve), cmp.Compare(c.Target, d.Target), cmp.Compare(c.Error, d.Error),
		cmp.Compare(c.NSR, d.NSR), cmp.Compare(c.Flaw, d.Flaw), c.N-d.N, c.Measurements-d.Measurements, cmp.Compare(c.ID, d.ID))
}

// Same reports whether two cells generate the same data.
func (c *Cell) Same(d Cell) bool {
	return c.compare(&d) == 0 && slices.EqualFunc(c.Probe, d.Probe, func(a, b float64) bool { return Close(a, b, 1e-9) })
}
