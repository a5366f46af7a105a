// Package report turns stored results into summaries, tables, figures and a web
// page. It needs a run's folder alone, not the code that made it.
package report

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/runner"
)

// Write makes every file of the report in the results' folder, and prints the
// tables to terminal. The results come from package runner.
func Write(results *runner.Results, terminal io.Writer) error {
	r := newRun(results)
	if err := r.writeData(); err != nil {
		return err
	}
	tables, figures, superseded := r.exhibits()
	if err := r.page(tables, figures).Write(results.Dir()); err != nil {
		return err
	}
	if err := chart.Remove(results.Dir(), superseded); err != nil {
		return err
	}
	// The page leads with the most telling table, and a terminal ends with it.
	anyAsked := slices.ContainsFunc(r.all, func(s *summary) bool { return s.Asked })
	for _, t := range slices.Backward(tables) {
		if shown := t.asked(anyAsked); shown.Rows != nil {
			if err := shown.Terminal(terminal); err != nil {
				return err
			}
		}
	}
	_, err := io.WriteString(terminal, r.troubleText())
	return err
}

func (r *run) page(tables []exhibit, figures []page.Figure) page.Page {
	results := r.results
	p := page.Page{
		Kind: page.Run, Title: "Simulation study " + results.Study, Warning: r.partial, Findings: r.findings(), Figures: figures,
		Filters: slices.DeleteFunc(filters(r.cells), func(f page.Filter) bool { return len(f.Values) < 2 }),
		Trouble: r.troubleTable(), Commands: results.Commands(),
		Facts: []page.Fact{
			{Name: "seed", Value: strconv.FormatUint(results.Seed, 10)}, {Name: "version", Value: results.Version}, {Name: "CPU path", Value: results.CPU},
		},
	}
	for _, t := range tables {
		p.Tables = append(p.Tables, t.Table)
	}
	return p
}

// exhibits returns the paper's table and figures where the run has their cells,
// and a figure for each other model. It also names the figures that the run has outgrown.
func (r *run) exhibits() (tables []exhibit, figures []page.Figure, superseded []string) {
	tables, theoryFigures := r.theory()
	if t, ok := r.table1(); ok {
		tables = append(tables, exhibit{Table: t})
	}
	for _, t := range []exhibit{r.flawTable(), r.performanceTable(), r.comparisonTable()} {
		if t.Rows != nil {
			tables = append(tables, t)
		}
	}
	tables = append(tables, r.summaryTable())
	figures = append(r.paperFigures(), theoryFigures...)
	if len(figures) == 0 {
		clear(r.shown)
	}
	flaws := r.flawFigure()
	models, superseded := r.modelFigures()
	pointwise, outgrown := r.pointwiseFigures()
	superseded = append(superseded, outgrown...)
	overview := r.overview()
	if overview == nil && len(r.cells) > overviewCells {
		superseded = append(superseded, overviewName)
	}
	figures = slices.Concat(overview, figures, flaws, models, pointwise)
	for i := range tables {
		tables[i].Warning = r.partial
	}
	for i := range figures {
		figures[i].Heading = strings.TrimSpace(r.partial + " " + figures[i].Heading)
	}
	return tables, figures, superseded
}

// exhibit is a table of the report.
type exhibit struct {
	texttable.Table
	// series has that of each row, in a table with a row for each.
	series []*summary
}

func (e *exhibit) add(s *summary, row []string) {
	e.series, e.Rows = append(e.series, s), append(e.Rows, row)
}

// asked leaves out the rows that earlier commands put in the folder, if the
// present one asked for any.
func (e exhibit) asked(anyAsked bool) texttable.Table {
	t := e.Table
	if !anyAsked || e.series == nil {
		return t
	}
	t.Rows = nil
	for i, s := range e.series {
		if s.Asked {
			t.Rows = append(t.Rows, e.Rows[i])
		}
	}
	if others := len(e.Rows) - len(t.Rows); others > 0 {
		t.Notes = append(slices.Clip(t.Notes), "The files also have "+texttable.Counted(others, "row")+" from earlier commands.")
	}
	return t
}
