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
	return r.print(terminal, tables)
}

// print leaves out the rows that earlier commands put in the folder, if the present
// one asked for any. Those tables are made afresh, so that their notes describe the rows shown.
func (r *run) print(terminal io.Writer, tables []texttable.Table) error {
	asked := r.asked()
	shown := asked.rowTables()
	// The page leads with the most telling table, and a terminal ends with it.
	for _, t := range slices.Backward(tables) {
		if i := slices.IndexFunc(shown, func(s texttable.Table) bool { return s.Name == t.Name }); i >= 0 {
			others := len(t.Rows) - len(shown[i].Rows)
			t = shown[i]
			if t.Warning = r.partial; others > 0 {
				t.Notes = append(t.Notes, "The files also have "+texttable.Counted(others, "row")+" from earlier commands.")
			}
		}
		if t.Rows == nil {
			continue
		}
		if err := t.Terminal(terminal); err != nil {
			return err
		}
	}
	_, err := io.WriteString(terminal, asked.troubleText())
	return err
}

// rowTables returns the tables that have a row for each cell or series. They may have none.
func (r *run) rowTables() []texttable.Table {
	return []texttable.Table{r.flawTable(), r.performanceTable(), r.comparisonTable(), r.summaryTable()}
}

func (r *run) page(tables []texttable.Table, figures []page.Figure) page.Page {
	results := r.results
	return page.Page{
		Kind: page.Run, Title: "Simulation study " + results.Study, Warning: r.partial, Findings: r.findings(), Tables: tables, Figures: figures,
		Filters: slices.DeleteFunc(filters(r.cells), func(f page.Filter) bool { return len(f.Values) < 2 }),
		Trouble: r.troubleTable(), Commands: results.Commands(),
		Facts: []page.Fact{
			{Name: "seed", Value: strconv.FormatUint(results.Seed, 10)}, {Name: "version", Value: results.Version}, {Name: "CPU path", Value: results.CPU},
		},
	}
}

// exhibits returns the paper's table and figures where the run has their cells,
// and a figure for each other model. It also names the figures that the run has outgrown.
func (r *run) exhibits() (tables []texttable.Table, figures []page.Figure, superseded []string) {
	tables, theoryFigures := r.theory()
	if t, ok := r.table1(); ok {
		tables = append(tables, t)
	}
	tables = slices.DeleteFunc(append(tables, r.rowTables()...), func(t texttable.Table) bool { return t.Rows == nil && t.Name != "summary" })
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
