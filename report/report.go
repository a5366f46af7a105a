// Package report turns stored results into summaries, tables, figures and a web
// page. It needs a run's folder alone, not the code that made it.
package report

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/screen"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/runner"
)

// Write makes every file of the report in the results' folder, and prints the
// tables to terminal; or their digest, if it is a real terminal. The results come from package runner.
func Write(results *runner.Results, terminal io.Writer) error {
	return newRun(results).report(terminal, false)
}

// Update is [Write], but leaves the files alone if this program made them from these results, and none has changed since.
func Update(results *runner.Results, terminal io.Writer) error {
	return newRun(results).report(terminal, true)
}

func (r *run) report(terminal io.Writer, keepCurrent bool) error {
	tables := r.tables()
	if source := r.source(); !keepCurrent || !r.current(source) {
		if err := r.stamped(source, func() ([]string, error) { return r.write(tables) }); err != nil {
			return err
		}
	}
	return r.print(screen.Of(terminal), tables)
}

// write returns the names of the files.
func (r *run) write(tables []texttable.Table) ([]string, error) {
	figures, superseded := r.figures()
	p, dir := r.page(tables, figures), r.results.Dir()
	var group errgroup.Group
	group.Go(r.writeData)
	group.Go(func() error { return p.Write(dir) })
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return r.files(p), chart.Remove(dir, superseded)
}

func (r *run) page(tables []texttable.Table, figures []page.Figure) page.Page {
	results, findings, methods := r.results, r.findings(), r.methods()
	return page.Page{
		Kind: page.Run, Title: "Simulation study “" + results.Study + "”", Warning: r.partial, Findings: findings, Tables: tables, Figures: figures,
		Lead: methods.Sections[0].Paragraphs[0].Text, Key: key(methods, strings.Join(findings, " ")), Methods: methods,
		Filters: slices.DeleteFunc(filters(r.undrawn().cells), func(f page.Filter) bool { return len(f.Values) < 2 }),
		Trouble: r.troubleTable(), Commands: results.Commands(),
		Facts: []page.Fact{
			{Name: "seed", Value: strconv.FormatUint(results.Seed, 10)}, {Name: "version", Value: results.Version}, {Name: "CPU path", Value: results.CPU},
		},
	}
}
