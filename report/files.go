package report

import (
	"slices"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/runner"
)

const (
	// ISEFile is the file that has a row for every fit.
	ISEFile = "ise.csv"
	// ScoresFile has a row for every fit and score, if any score was asked for.
	ScoresFile = "scores.csv"
)

// Files names the files that [Write] makes for these results, or made before they last grew.
func Files(results *runner.Results) []string {
	r := newRun(results)
	tables := r.tables()
	figures, superseded := r.figures()
	names := slices.Concat(r.page(tables, figures).Files(results.Dir()), chart.Files(superseded...))
	for _, f := range r.dataFiles() {
		names = append(names, f.name)
	}
	return names
}
