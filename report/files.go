package report

import (
	"slices"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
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
	figures, superseded := r.figures()
	return slices.Concat(r.files(r.page(r.tables(), figures)), chart.Files(superseded...), []string{stampName})
}

func (r *run) files(p page.Page) []string {
	names := p.Files(r.results.Dir())
	for _, f := range r.dataFiles() {
		names = append(names, f.name)
	}
	return names
}
