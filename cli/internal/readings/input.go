// Package readings reads a user's file into subjects and their measurements.
package readings

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/render/texttable"
)

// Layout says which columns of a file hold what. Each field is a flag.
type Layout struct {
	W, Y []string
	// ID, if given, makes rows with the same value one subject.
	ID string
	// Where keeps the rows that meet every condition, NAME=VALUE or NAME!=VALUE.
	Where []string
	Log   bool
	// AllowWild lets values through that are far enough out to be mistakes.
	AllowWild bool
	datafile.Options
}

// Input is a user's data, with an account of how it was read.
type Input struct {
	estimator.Data
	// XLabel and YLabel name the measurements and the response.
	XLabel, YLabel string
	Skipped        datafile.Tally
	// Missing counts the empty measurements in the rows that were used.
	Missing int
	// RowNames reports that each row's first field was taken as its name.
	RowNames bool
	Warnings []string

	// Names and Columns are the measurements as the file has them, unless it has one column and an id.
	Names   []string
	Columns [][]float64
}

// Read reads a wide or a long table.
func Read(r io.Reader, l Layout) (*Input, error) {
	conditions, err := parseConditions(l.Where)
	if err != nil {
		return nil, err
	}
	if len(l.W) == 0 {
		return nil, errors.New("name the columns of measurements with --w")
	}
	numeric := len(l.W) + len(l.Y)
	names := slices.Concat(l.W, l.Y)
	if l.ID != "" {
		names = append(names, l.ID)
	}
	distinct := len(names)
	for _, c := range conditions {
		names = append(names, c.name)
	}
	t, err := datafile.Read(r, names, l.Options)
	if err != nil {
		return nil, err
	}
	for i, name := range t.Names[:distinct] {
		if slices.Contains(t.Names[:i], name) {
			return nil, fmt.Errorf("column %q is given twice among --w, --y and --id", name)
		}
	}
	for i, c := range conditions {
		if err := c.apply(t, distinct+i); err != nil {
			return nil, err
		}
	}
	columns, err := t.Numbers(0, numeric)
	if err != nil {
		return nil, err
	}
	in := &Input{XLabel: Label(t.Names[:len(l.W)]), YLabel: Label(t.Names[len(l.W):numeric]), Skipped: t.Skipped, RowNames: t.RowNames}
	if err := in.check(t, columns, l); err != nil {
		return nil, err
	}
	subjects := in.identify(t, numeric, l.ID != "")
	in.gather(t, subjects, columns[:len(l.W)], columns[len(l.W):])
	if len(in.W) < 2 {
		return nil, fmt.Errorf("at least 2 subjects are needed, and %d could be read%s", len(in.W), DescribeSkipped(in.Skipped))
	}
	return in, nil
}

// Label lists names, or the first and last of many.
func Label(names []string) string {
	if len(names) > 4 {
		return names[0] + " … " + names[len(names)-1]
	}
	return strings.Join(names, ", ")
}

// Warn adds a warning, unless it is empty.
func (in *Input) Warn(message string) {
	if message != "" {
		in.Warnings = append(in.Warnings, message)
	}
}

// check takes logarithms if asked, and looks for values that cannot be meant.
func (in *Input) check(t *datafile.Table, columns [][]float64, l Layout) error {
	w := columns[:len(l.W)]
	if l.Log {
		in.XLabel = "log(" + in.XLabel + ")"
		if err := takeLogs(t, w); err != nil {
			return err
		}
	}
	for c, column := range columns {
		if !slices.ContainsFunc(column, present) {
			in.Warn(fmt.Sprintf("column %q has no values", t.Names[c]))
		}
	}
	if t.Short > 0 {
		in.Warn("the last columns were taken as missing in " + texttable.Counted(t.Short, "short row"))
	}
	if l.ID == "" || len(w) > 1 {
		in.Names, in.Columns = t.Names, w
	}
	return cmp.Or(in.checkWild(t, w, 0, l), in.checkWild(t, columns[len(w):], len(w), l))
}

func takeLogs(t *datafile.Table, columns [][]float64) error {
	for row := range t.Lines {
		for c, column := range columns {
			if column[row] <= 0 {
				return fmt.Errorf("%s: --log needs positive values, and this is %g", t.Place(row, c), column[row])
			}
			column[row] = math.Log(column[row])
		}
	}
	return nil
}

func present(v float64) bool { return !math.IsNaN(v) }

// DescribeSkipped describes the counts, each after a semicolon.
func DescribeSkipped(skipped datafile.Tally) string {
	var out strings.Builder
	for _, c := range skipped {
		fmt.Fprintf(&out, "; skipped %d (%s, first on line %d)", c.Count, c.Reason, c.First)
	}
	return out.String()
}
