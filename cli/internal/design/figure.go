package design

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
)

// figure plots each plan's value with its 95% interval, in order of the mean number of repeats.
func (r *Ranking) figure() chart.Figure {
	entries := slices.SortedFunc(slices.Values(r.Entries), func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.meanRepeats(), b.meanRepeats()), cmp.Compare(a.Repeats(), b.Repeats()))
	})
	panel := chart.Panel{
		Title: fmt.Sprintf("Budget %.6g: %s", r.Budget, r.setting()),
		X:     chart.Axis{Label: "plan: subjects × repeats"},
		Y:     chart.Axis{Label: r.criterion() + ", with 95% interval", Log: true},
	}
	marks := map[verdict]*chart.Points{
		verdictBest:  {Label: "best", Style: 1},
		verdictTied:  {Label: "cannot be told from the best", Style: 2},
		verdictWorse: {Label: "worse", Style: 0},
	}
	for i, e := range entries {
		panel.X.Categories = append(panel.X.Categories, e.axisLabel())
		if !e.simple() {
			panel.X.Label = "plan: subjects × repeats, or × (plan, as --repeats takes it)"
		}
		factor := math.Exp(stats.Z95 * e.SE / e.Value) // the interval is symmetric on the log scale
		m := marks[r.verdict(e)]
		m.X = append(m.X, float64(i))
		m.Y = append(m.Y, e.Value)
		m.Low = append(m.Low, e.Value/factor)
		m.High = append(m.High, e.Value*factor)
	}
	for _, v := range []verdict{verdictBest, verdictTied, verdictWorse} {
		if m := marks[v]; len(m.X) > 0 {
			panel.Marks = append(panel.Marks, *m)
		}
	}

	// The width leaves room for the axis and each plan's label, and for the title in a browser's fallback font.
	const minWidth, axisWidth, planWidth, letterWidth = 400, 80, 40, 5.5
	width := max(minWidth, axisWidth+planWidth*float64(len(entries)), math.Floor(letterWidth*float64(len(panel.Title))))
	return chart.Figure{
		Name: "design", Panels: []chart.Panel{panel}, Width: width, Height: 300,
		Caption: "The " + r.criterion() + " of each plan. Plans that were ruled out early have fewer datasets, and so wider intervals.",
	}
}

// axisLabel returns a line of subjects × repeats for each group of a simple plan, and spells out any other plan.
func (e *Entry) axisLabel() string {
	if !e.simple() {
		return fmt.Sprintf("%d×\n(%s)", e.N(), e.Repeats())
	}
	var lines []string
	for _, g := range e.groups() {
		lines = append(lines, fmt.Sprintf("%d×%d", g.Subjects, g.Repeats))
	}
	return strings.Join(lines, "\n")
}
