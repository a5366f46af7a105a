package store

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"example.com/simstudy/internal/render/texttable"
)

// CellCSV writes cells in the rows of a CSV file. Files of cells that have no Details are without those columns.
type CellCSV struct{ details bool }

// NewCellCSV returns the layout that serves all those cells.
func NewCellCSV(cells []*Cell) CellCSV {
	return CellCSV{slices.ContainsFunc(cells, func(c *Cell) bool { return c.Details != Details{} })}
}

// Header returns the columns that Start writes, then those given, and then those that Finish writes.
func (f CellCSV) Header(columns ...string) []string {
	header := slices.Concat([]string{"cell", "target", "curve", "error", "nsr", "n", "repeats"}, columns, []string{"flaw"})
	if f.details {
		header = append(header, "family", "noise", "dispersion", "range_low", "range_high")
	}
	return header
}

// Start writes the fields that open a cell's row.
func (CellCSV) Start(out *texttable.CSV, c *Cell) *texttable.CSV {
	nsr := c.NSR
	if c.Generated {
		nsr = math.NaN()
	}
	return out.Text(c.ID, c.Target, c.Curve, c.Error).Float(nsr).Int(c.N).Text(c.Repeats)
}

// Finish writes the fields that close it.
func (f CellCSV) Finish(out *texttable.CSV, c *Cell) *texttable.CSV {
	out.Text(cmp.Or(c.Flaw, NoFlaw))
	if !f.details {
		return out
	}
	d := c.Details
	if d.Low == d.High {
		d.Low, d.High = math.NaN(), math.NaN()
	}
	return out.Text(d.Family, d.Noise, DispersionOf(d)).Float(d.Low, d.High)
}

// FlagsOf returns the grid flags that give the cell, but for those of any program or pilot behind it.
func FlagsOf(labelled *Cell) (flags []string) {
	add := func(flag, value string) {
		if value != "" {
			flags = append(flags, flag, value)
		}
	}
	c := Unlabelled(labelled)
	add("--target", c.Target)
	if !c.Generated {
		add("--curve", c.Curve)
		add("--range", RangeOf(c.Details))
		add("--family", c.Details.Family)
		add("--noise", c.Details.Noise)
		add("--dispersion", DispersionOf(c.Details))
		add("--error", c.Error)
		add("--nsr", strconv.FormatFloat(c.NSR, 'g', -1, 64))
	}
	add("--n", strconv.Itoa(c.N))
	add("--repeats", c.Repeats)
	return flags
}
