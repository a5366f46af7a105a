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
	"example.com/simstudy/internal/render/screen"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/runner"
)

// Write makes every file of the report in the results' folder, and prints the
// tables to terminal; or their digest, if it is a real terminal. The results come from package runner.
func Write(results *runner.Results, terminal io.Writer) error {
	r := newRun(results)
	if err := r.writeData(); err != nil {
		return err
	}
	tables := r.tables()
	figures, superseded := r.figures()
	if err := r.page(tables, figures).Write(results.Dir()); err != nil {
		return err
	}
	if err := chart.Remove(results.Dir(), superseded); err != nil {
		return err
	}
	return r.print(screen.Of(terminal))
}

func (r *run) page(tables []texttable.Table, figures []page.Figure) page.Page {
	results, findings, methods := r.results, r.findings(), r.methods()
	return page.Page{
		Kind: page.Run, Title: "Simulation study “" + results.Study + "”", Warning: r.partial, Findings: findings, Tables: tables, Figures: figures,
		Lead: methods.Sections[0].Paragraphs[0].Text, Key: key(methods, strings.Join(findings, " ")), Methods: methods,
		Filters: slices.DeleteFunc(filters(r.cells), func(f page.Filter) bool { return len(f.Values) < 2 }),
		Trouble: r.troubleTable(), Commands: results.Commands(),
		Facts: []page.Fact{
			{Name: "seed", Value: strconv.FormatUint(results.Seed, 10)}, {Name: "version", Value: results.Version}, {Name: "CPU path", Value: results.CPU},
		},
	}
}
