package design

import (
	"fmt"
	"strings"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

// Recommendation returns the advice in one sentence.
func (r *Ranking) Recommendation() string {
	best := r.best()
	opening := "Measure"
	if r.Wanted > 0 {
		opening = fmt.Sprintf("To reach a median ISE of %g most cheaply, measure", r.Wanted)
	}
	caveat := ""
	if percent := 100 * best.Failed / best.Datasets; percent > 0 {
		caveat = fmt.Sprintf(", but expect the fit to fail %d%% of the time", percent)
	}
	if r.edge() != nil {
		caveat += "; more repeats than were tried may be better"
	}
	outcome := "a " + r.criterion() + " of " + texttable.Number(best.Value)
	if scorer := best.scorer(); !scorer.Loss {
		outcome = "an RMSE of " + texttable.Number(best.Value) + " in " + scorer.Name
	}
	low := max(best.Value-stats.Z95*best.SE, 0)
	high := best.Value + stats.Z95*best.SE
	return fmt.Sprintf("%s %s, at a cost of %.6g, for %s (95%% interval %s to %s)%s.",
		opening, r.describe(best), best.Cost, outcome, texttable.Number(low), texttable.Number(high), caveat)
}

// describe puts a plan into words.
func (r *Ranking) describe(e *Entry) string {
	plan, groups := e.cell.Model.Plan, e.groups()
	if visits, planned := plan.Visits(); planned && visits > 1 {
		return fmt.Sprintf("%s %s at each of %d visits", texttable.Counted(e.N(), "subject"), howOften(groups[0].Repeats/visits), visits)
	}
	var parts []string
	for _, g := range groups {
		parts = append(parts, texttable.Counted(g.Subjects, "subject")+" "+howOften(g.Repeats))
	}
	text := strings.Join(parts, " and ")
	if plan.Selective() && len(groups) > 1 {
		text = fmt.Sprintf("%s once, and again the %s whose readings are highest", texttable.Counted(e.N(), "subject"), texttable.Count(groups[0].Subjects))
	}
	if r.VisitCost > 0 {
		text += ", in one visit each"
	}
	return text
}

// howOften puts a number of times into words.
func howOften(times int) string {
	switch times {
	case 1:
		return "once"
	case 2:
		return "twice"
	}
	return fmt.Sprint(times, " times")
}
