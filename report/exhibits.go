package report

import (
	"slices"
	"strings"

	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
)

// exhibits are tables and figures, with what they find and the cells that they cover.
type exhibits struct {
	tables   []texttable.Table
	figures  []page.Figure
	findings []string
	cells    []cell
}

// rowTables returns the tables that have a row for each cell or series. They may have none.
func (r *run) rowTables() []texttable.Table {
	tables, rest := r.stress().tables, r.undrawn()
	if rest != r && len(rest.all) == 0 {
		return tables
	}
	return append(tables, rest.flawTable(), rest.performanceTable(), rest.mediansTable(), rest.comparisonTable(), rest.summaryTable())
}

// tables returns those that the run has rows for, the most telling first.
func (r *run) tables() []texttable.Table {
	tables := slices.Concat(r.theory().tables, r.table1().tables, r.rowTables())
	tables = slices.DeleteFunc(tables, func(t texttable.Table) bool { return t.Rows == nil && t.Name != summaryName })
	for i := range tables {
		tables[i].Warning = r.partial
	}
	return tables
}

// figures returns the run's, the most telling first. It also names those that the run has outgrown.
func (r *run) figures() (figures []page.Figure, superseded []string) {
	figures, superseded = r.undrawn().cellFigures()
	figures = append(r.stress().figures, figures...)
	for i := range figures {
		figures[i].Heading = strings.TrimSpace(r.partial + " " + figures[i].Heading)
	}
	return figures, superseded
}

// cellFigures is figures for a run without problems. It has the paper's where the run has their cells, and one for each other model.
func (r *run) cellFigures() (figures []page.Figure, superseded []string) {
	theory, paper := r.theory(), r.paperFigures()
	var covered []cell
	if len(theory.figures)+len(paper.figures) > 0 {
		covered = slices.Concat(theory.cells, paper.cells, r.table1().cells)
	}
	flaws := r.flawFigure()
	models, superseded := r.modelFigures(covered)
	pointwise, outgrown := r.pointwiseFigures()
	superseded = append(superseded, outgrown...)
	overview := r.overview()
	if overview == nil && len(r.cells) > overviewCells {
		superseded = append(superseded, overviewName)
	}
	ranking := r.ranking().figures
	if ranking == nil && len(r.cells) >= leastRaces && len(estimatorsOf(r.cells)) > leastRanked { // a newcomer may lack most cells
		superseded = append(superseded, rankingName)
	}
	return slices.Concat(theory.figures, flaws, ranking, overview, paper.figures, models, r.intervalFigures(), pointwise), superseded
}
