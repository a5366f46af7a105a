package report

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/store"
)

// cellColumn is one of the columns that name a cell in a table.
type cellColumn struct {
	name  string
	value func(*store.Cell) string
	// unused is its value in a cell that does not have it. A column that no cell of a run has is left out.
	unused string
}

var allCellColumns = []cellColumn{
	{name: "target", value: func(c *store.Cell) string { return c.Target }},
	{name: "curve", value: func(c *store.Cell) string { return c.Curve }},
	{name: "range", value: func(c *store.Cell) string { return store.RangeOf(c.Details) }},
	{name: "family", value: func(c *store.Cell) string { return c.Details.Family }},
	{name: "noise", value: func(c *store.Cell) string { return c.Details.Noise }},
	{name: "dispersion", value: func(c *store.Cell) string { return store.DispersionOf(c.Details) }},
	{name: "error", value: func(c *store.Cell) string { return c.Error }},
	{name: "nsr", value: store.NSRText},
	{name: "n", value: func(c *store.Cell) string { return strconv.Itoa(c.N) }},
	{name: "repeats", value: func(c *store.Cell) string { return c.Repeats }},
	{name: "flaw", value: flawOf, unused: store.NoFlaw},
}

func flawOf(c *store.Cell) string { return cmp.Or(c.Flaw, store.NoFlaw) }

// definitions returns the run's cells, with those that no estimator can fit.
func (r *run) definitions() (all []*store.Cell) {
	for _, c := range r.cells {
		all = append(all, c.Cell)
	}
	for _, s := range r.inapplicable {
		all = append(all, s.Def)
	}
	return all
}

// cellColumns returns the header of the columns that name the run's cells, and a function that fills them.
func (r *run) cellColumns() (header []string, fill func(*store.Cell) []string) {
	cells := r.definitions()
	var used []cellColumn
	for _, column := range allCellColumns {
		if len(cells) == 0 || slices.ContainsFunc(cells, func(c *store.Cell) bool { return column.value(c) != column.unused }) {
			header, used = append(header, column.name), append(used, column)
		}
	}
	return slices.Clip(header), func(c *store.Cell) []string {
		row := make([]string, len(used))
		for i, column := range used {
			row[i] = column.value(c)
		}
		return row
	}
}

// filters returns the values that the cells have in each column of the tables.
func filters(cells []cell) (all []page.Filter) {
	add := func(column string, value func(*summary) string) {
		f := page.Filter{Column: column}
		for _, c := range cells {
			for _, s := range c.series {
				f.Values = append(f.Values, value(s))
			}
		}
		slices.SortFunc(f.Values, func(a, b string) int {
			x, _ := strconv.ParseFloat(a, 64) // a name counts as zero
			y, _ := strconv.ParseFloat(b, 64)
			return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
		})
		f.Values = slices.Compact(f.Values)
		all = append(all, f)
	}
	for _, column := range allCellColumns {
		add(column.name, func(s *summary) string { return column.value(s.Def) })
	}
	add("estimator", (*summary).title)
	return all
}
