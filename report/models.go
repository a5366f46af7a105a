package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
)

// cellsPerFigure keeps a figure, and its panel of boxplots, readable.
const cellsPerFigure = 6

// modelFigures returns a figure for each family of cells that differ only in
// n and repeats, unless the paper's exhibits show the whole family. It also names
// the figures left out so, which the folder may hold from when it had fewer cells.
func (r *run) modelFigures() (figures []page.Figure, superseded []string) {
	names := figureNames{}
	var shown [][]cell
	for _, all := range r.families() {
		if !slices.ContainsFunc(all, func(c cell) bool { return !r.shown[c.Cell] && !r.crowded[c.Cell] }) {
			shown = slices.AppendSeq(shown, slices.Chunk(all, cellsPerFigure))
			continue
		}
		for cells := range slices.Chunk(all, cellsPerFigure) {
			figures = append(figures, page.Figure{Figure: modelFigure(names.next("figure", cells[0]), cells), Shows: filters(cells)})
		}
	}
	for _, cells := range shown {
		superseded = append(superseded, names.next("figure", cells[0]))
	}
	return figures, superseded
}

// families groups the cells, which are in order, by model.
func (r *run) families() [][]cell {
	var all [][]cell
	for i, c := range r.cells {
		if i == 0 || family(c) != family(r.cells[i-1]) {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], c)
	}
	return all
}

func family(c cell) design {
	return design{target: c.Target, curve: c.Curve, law: c.Error, nsr: c.NSR, flaw: c.Flaw}
}

var notInFileNames = regexp.MustCompile(`[^a-z0-9]+`)

// figureNames holds the file names given out so far.
type figureNames map[string]bool

// next returns a new name for a figure of c's family.
func (used figureNames) next(kind string, c cell) string {
	parts := []string{kind, c.Target, c.Curve, c.Error}
	if c.Flaw != "" {
		parts = append(parts, c.Flaw)
	}
	name := notInFileNames.ReplaceAllString(strings.ToLower(strings.Join(parts, "-")), "-")
	name = name[:min(len(name), 100)]
	for base, i := name, 2; used[name]; i++ {
		name = fmt.Sprint(base, "-", i)
	}
	used[name] = true
	return name
}

func modelFigure(name string, cells []cell) chart.Figure {
	title := cells[0].Model()
	f := chart.Figure{Name: name, Heading: title, Caption: title + ". " + quartileCaption}
	for _, c := range cells {
		f.Panels = append(f.Panels, curvePanel(c, fmt.Sprintf("n = %d, repeats %s", c.N, c.Repeats)))
	}
	shareVerticalAxis(f.Panels)
	f.Panels = append(f.Panels, boxPanel(cells, "ISE of each estimator", "subjects (above) and repeats (below)", func(c cell) string {
		return subjects(c) + "\n" + strings.ReplaceAll(c.Repeats, "+", "\n")
	}))
	if len(f.Panels) == 3 {
		f.Columns = 3
	}
	return f
}
