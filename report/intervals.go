package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/store"
)

const (
	// drawnIntervals is the number that a panel has room for.
	drawnIntervals  = 100
	panelsPerFigure = 12
)

// intervalFigures sets intervals and bands against the truth, in a figure for each model that has any.
func (r *run) intervalFigures() (figures []page.Figure) {
	names := figureNames{}
	for _, cells := range r.byModel() {
		var panels []chart.Panel
		for _, p := range r.scored {
			if modelOf(cell{Cell: p.of.Def}) != modelOf(cells[0]) {
				continue
			}
			if !math.IsNaN(p.coverage.Value) {
				panels = append(panels, p.intervalPanel())
			} else if p.score.Name == store.BandScore {
				panels = append(panels, p.bandPanel())
			}
		}
		for some := range slices.Chunk(panels, panelsPerFigure) {
			figures = append(figures, page.Figure{Shows: filters(cells), Figure: chart.Figure{
				Name: names.next("intervals", cells[0]), Heading: cells[0].Model(), Panels: some, SharedLegend: true, Columns: 3, Width: 260, Height: 190,
				Caption: fmt.Sprintf("%s. 95%% intervals and bands against the truth. Intervals are those of the first %d datasets that gave one, in order of their estimates; "+
					"a band is that of the dataset with the median ISE. The coverage under each panel is of all datasets.", cells[0].Model(), drawnIntervals),
			}})
		}
	}
	return figures
}

func (p *performance) title() string {
	return cell{Cell: p.of.Def}.sizeText() + ": " + p.of.description()
}

func (p *performance) intervalPanel() chart.Panel {
	var rows []store.ScoreRow
	for _, row := range p.score.Rows() {
		if !row.Status.Failed() && !math.IsNaN(row.Low) {
			rows = append(rows, row)
			if len(rows) == drawnIntervals {
				break
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b store.ScoreRow) int { return cmp.Compare(a.Estimate, b.Estimate) })
	truth := p.score.Truth
	held, missed := chart.Points{Label: "holds the truth", Style: 1, Radius: 0.9}, chart.Points{Label: "misses it", Style: 2, Radius: 2}
	for i, row := range rows {
		m := &missed
		if covers(row, truth) {
			m = &held
		}
		m.X, m.Y, m.Low, m.High = append(m.X, float64(i+1)), append(m.Y, row.Estimate), append(m.Low, row.Low), append(m.High, row.High)
	}
	return chart.Panel{
		Title: p.title(), X: chart.Axis{Label: "datasets; coverage " + plusMinus(p.fullCoverage.Value, p.fullCoverage.SE)}, Y: chart.Axis{Label: p.score.Name},
		Marks: []chart.Mark{held, missed, chart.Line{Label: "truth", X: []float64{0, float64(len(rows) + 1)}, Y: []float64{truth, truth}}},
	}
}

func (p *performance) bandPanel() chart.Panel {
	panel, curves := p.of.curveAxes(p.title()), p.of.CurrentCurves()
	if curves == nil || curves.Band == nil {
		panel.X.Label = "no band is stored for the median fit"
		return panel
	}
	truth, low, high := storedLine(curves, curves.Truth, "truth", 0), storedLine(curves, curves.Band[0], "", 0), storedLine(curves, curves.Band[1], "", 0)
	// A fit that failed holds the truth nowhere.
	shares := make([]float64, 0, p.datasets)
	for _, row := range p.score.Rows() {
		if row.Status.Failed() {
			row.Estimate = 0
		}
		shares = append(shares, row.Estimate)
	}
	panel.X.Label = "x; mean coverage " + plusMinus(stats.Mean(shares))
	panel.Marks = []chart.Mark{chart.Band{Label: "band", Style: 1, X: low.X, Low: low.Y, High: high.Y}, storedLine(curves, curves.Estimates[1], "estimate", 1), truth}
	frame(&panel, truth, low, high)
	return panel
}
