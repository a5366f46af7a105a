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

// figure puts plans in order of their mean number of repeats.
func (r *Ranking) figure() chart.Figure {
	entries := slices.SortedFunc(slices.Values(r.Entries), func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.effort(), b.effort()), cmp.Compare(a.Repeats(), b.Repeats()))
	})
	p := chart.Panel{
		Title: fmt.Sprintf("Budget %.6g: %s", r.Budget, r.subject()),
		X:     chart.Axis{Label: "plan: subjects × repeats"}, Y: chart.Axis{Label: r.criterion() + ", with 95% interval", Log: true},
	}
	marks := []chart.Points{{Label: "best", Style: 1}, {Label: "tied", Style: 2}, {Label: "worse", Style: 0}}
	for i, e := range entries {
		var lines []string
		for _, g := range e.groups() {
			lines = append(lines, fmt.Sprintf("%d×%d", g.Subjects, g.Repeats))
		}
		if !e.plain() {
			lines = []string{fmt.Sprint(e.N(), "×"), "(" + e.Repeats() + ")"}
			p.X.Label = "plan: subjects × repeats, or × (plan, as --repeats takes it)"
		}
		p.X.Categories = append(p.X.Categories, strings.Join(lines, "\n"))
		m := &marks[slices.IndexFunc(marks, func(m chart.Points) bool { return m.Label == r.verdict(e) })]
		reach := math.Exp(stats.Z95 * e.SE / e.Value)
		m.X, m.Y = append(m.X, float64(i)), append(m.Y, e.Value)
		m.Low, m.High = append(m.Low, e.Value/reach), append(m.High, e.Value*reach)
	}
	marks[1].Label = "cannot be told from the best"
	for _, m := range marks {
		if m.X != nil {
			p.Marks = append(p.Marks, m)
		}
	}
	title := 11 * len(p.Title) / 2
	return chart.Figure{
		Name: "design", Panels: []chart.Panel{p}, Width: float64(max(400, 80+40*len(entries), title)), Height: 300,
		Caption: "The " + r.criterion() + " of each plan. Plans that were ruled out early have fewer datasets, and so wider intervals.",
	}
}
