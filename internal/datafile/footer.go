package datafile

import (
	"fmt"
	"slices"
	"strings"
)

var (
	// A footer has one of these labels…
	totals = []string{"total", "totals", "grand total", "sum", "mean", "average"}
	// …and perhaps some of these, which alone might be a subject's name.
	statistics = []string{"sd", "s.d", "std", "stdev", "std dev", "se", "sem", "var", "variance", "median", "min", "max", "minimum", "maximum", "n", "count"}
)

// footer watches the rows' first fields for summaries at the end of a table.
type footer struct {
	labels []string // of the summary rows that the table ends with so far
	// ordinary is set once a total's label is seen to be a value of the column.
	ordinary bool
}

func (f *footer) see(field string) {
	label := ""
	if field != "" && field[0] > '9' && len(field) < 16 {
		label = strings.ToLower(strings.TrimRight(field, ":."))
	}
	switch {
	case slices.Contains(f.labels, label):
		f.ordinary = true
	case slices.Contains(totals, label) || slices.Contains(statistics, label):
		f.labels = append(f.labels, label)
	default:
		f.ordinary, f.labels = f.ordinary || f.hasTotal(), f.labels[:0]
	}
}

func (f *footer) hasTotal() bool {
	return slices.ContainsFunc(f.labels, func(label string) bool { return slices.Contains(totals, label) })
}

// remove takes the footer's rows off the table.
func (f *footer) remove(t *Table) {
	if f.ordinary || !f.hasTotal() {
		return
	}
	first := len(t.Lines) - len(f.labels)
	for _, line := range t.Lines[first:] {
		t.Skipped.Add(fmt.Sprintf("a summary at the end (%s)", strings.Join(f.labels, ", ")), int(line))
	}
	t.Keep(func(row int) bool { return row < first })
}
