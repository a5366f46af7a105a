package report

import (
	"fmt"
	"slices"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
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
		p := logPanel(cells[0].Model(), "median ISE")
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
