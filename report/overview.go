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
	name := r.modelNamer()
	for _, cells := range models {
		p := logPanel(name(cells[0].Cell), "median ISE")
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

// modelNamer returns a function that names a model in the little room that a panel has. If formulas make
// any name of the run's too long for that, it gives just the parts that differ between the models.
func (r *run) modelNamer() func(*store.Cell) string {
	const room = 50 // in characters
	if !slices.ContainsFunc(r.cells, func(c cell) bool { return len(c.Model())-len(c.Flaw) > room }) {
		return (*store.Cell).Model
	}
	var telling []cellColumn
	for _, column := range allCellColumns {
		first := column.value(r.cells[0].Cell)
		varies := slices.ContainsFunc(r.cells, func(c cell) bool { return column.value(c.Cell) != first })
		if varies && column.name != "n" && column.name != "repeats" {
			telling = append(telling, column)
		}
	}
	return func(c *store.Cell) string { return cmp.Or(shortName(c, telling), c.Model()) }
}

// shortName joins the cell's values in those columns, and cuts each short.
func shortName(c *store.Cell, columns []cellColumn) string {
	const longestPart = 20 // in characters
	var parts []string
	for _, column := range columns {
		part := column.value(c)
		if letters := []rune(part); len(letters) > longestPart {
			part = string(letters[:longestPart/2]) + "…" + string(letters[len(letters)-longestPart/2:])
		}
		if _, err := strconv.ParseFloat(part, 64); err == nil { // a number does not say what it is
			part = column.name + " " + part
		}
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ", ")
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
