package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/store"
)

const (
	overviewName = "overview"
	// A study of more cells than this gets an overview.
	overviewCells = 20
	// maxOverviewPanels keeps the image to a size that viewers can open.
	maxOverviewPanels = 120
)

// overview has a small panel for each model, with every cell's median ISE.
func (r *run) overview() []page.Figure {
	models := r.byModel()
	if len(r.cells)-len(r.crowded) <= overviewCells || len(models) > maxOverviewPanels {
		return nil
	}
	f := chart.Figure{
		Name: overviewName, Caption: "Every cell's median ISE against the number of subjects. Each model has its own scale." + missingMedians(r.cells),
		Columns: 4, Width: 190, Height: 150, SharedLegend: true,
	}
	var labels []string // a label's position is its style, in every panel
	for _, cells := range models {
		p := logPanel(r.shortModel(cells[0].Cell), "median ISE")
		for _, line := range overviewLines(cells) {
			if !slices.Contains(labels, line.Label) {
				labels = append(labels, line.Label)
			}
			line.Style = chart.Style(1 + slices.Index(labels, line.Label))
			p.Marks, p.X.Ticks = append(p.Marks, line), append(p.X.Ticks, line.X...)
		}
		slices.Sort(p.X.Ticks)
		p.X.Ticks = slices.Compact(p.X.Ticks)
		if len(p.X.Ticks) > 4 {
			p.X.Ticks = nil
		}
		f.Panels = append(f.Panels, p)
	}
	return []page.Figure{{Figure: f}}
}

// shortModel names a model in the little room that a panel has. If formulas make any name of the
// run's too long for that, it gives just the parts that differ between its models, and cuts each short.
func (r *run) shortModel(c *store.Cell) string {
	const room, longestPart = 50, 20 // in characters
	long := func(c cell) bool { return len(c.Model())-len(c.Flaw) > room }
	if !slices.ContainsFunc(r.cells, long) {
		return c.Model()
	}
	var parts []string
	for _, column := range allCellColumns {
		value := []rune(column.value(c))
		varies := slices.ContainsFunc(r.cells, func(d cell) bool { return column.value(d.Cell) != string(value) })
		if !varies || len(value) == 0 || column.name == "n" || column.name == "repeats" {
			continue
		}
		if len(value) > longestPart {
			value = slices.Concat(value[:longestPart/2], []rune("…"), value[len(value)-longestPart/2:])
		}
		if _, err := strconv.ParseFloat(string(value), 64); err == nil { // a number does not say what it is
			value = []rune(column.name + " " + string(value))
		}
		parts = append(parts, string(value))
	}
	return cmp.Or(strings.Join(parts, ", "), c.Model())
}

// missingMedians ends the caption of a figure of medians, if some are infinite.
func missingMedians(cells []cell) string {
	if anySeries(cells, (*summary).mostlyFailed) {
		return " A median is missing where half or more of the fits failed."
	}
	return ""
}

// overviewLines returns a line for each estimator and plan.
func overviewLines(cells []cell) []chart.Line {
	var lines []chart.Line
	for _, first := range estimatorsOf(cells) {
		for _, c := range cells {
			s := c.find(first.Label)
			if s == nil {
				continue
			}
			label := fmt.Sprintf("%s, repeats %s", s.title(), c.Repeats)
			i := slices.IndexFunc(lines, func(l chart.Line) bool { return l.Label == label })
			if i < 0 {
				i, lines = len(lines), append(lines, chart.Line{Label: label, Marked: true})
			}
			lines[i].X, lines[i].Y = append(lines[i].X, float64(c.N)), append(lines[i].Y, s.ise.Median())
		}
	}
	return lines
}
