package design

import (
	"fmt"
	"slices"

	"example.com/simstudy/internal/glossary"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/shell"
	"example.com/simstudy/internal/version"
)

func (r *Ranking) page(command []string, terms glossary.Glossary) page.Page {
	t, best := r.Table(), r.Entries[0]
	findings := []string{r.Recommendation()}
	for _, e := range r.Entries {
		if r.Tied(e) {
			findings = append(findings, fmt.Sprintf("It may be as good to measure %s (repeats %s), at a cost of %.6g. Its %s is %s, and the difference from the best is within Monte Carlo error.",
				r.describe(e), e.Repeats(), e.Cost, r.criterion(), texttable.Number(e.Value)))
		}
	}
	if findings = append(findings, r.standing()...); r.Source != "" {
		findings = append(findings, r.Source)
	}
	fit, estimand := best.cell.Fits[0], "density of the true values"
	if best.cell.Curve != "" {
		estimand = "regression on the true values"
	}
	key := terms.Explain(glossary.Score, best.scorer().Name)
	if scorer := best.scorer(); scorer.Name == "ise" {
		key = glossary.Glossary{glossary.ISE}
	} else if !scorer.Loss {
		key = append(key, glossary.Term{Name: "RMSE", About: "the root mean squared error of its estimates, so less is better"})
	}
	var plans []string
	for _, e := range r.Entries {
		plans = append(plans, e.Repeats())
	}
	return page.Page{
		Kind: page.Design, Title: "Replication plan", Findings: findings,
		Lead: fmt.Sprintf("How should a budget of %.6g be spent on subjects and on repeated measurements, to estimate the %s? A subject costs %g, a visit %g and a measurement %g. "+
			"Each plan was given as many subjects as the budget pays for, and simulated. Plans are ranked by the %s, for the estimator named “%s”. Its bandwidth (%s) is %s.",
			r.Budget, estimand, r.SubjectCost, r.VisitCost, r.MeasurementCost, r.criterion(), fit.Estimator.Name, fit.Rule(), terms.Rule(fit.Rule())),
		Key: slices.Concat(key, terms.Explain(glossary.Estimator, fit.Estimator.Name), terms.Explain(glossary.Target, best.cell.Target), terms.Explain(glossary.Curve, best.cell.Curve),
			terms.Explain(glossary.Error, best.cell.Error), glossary.Glossary{glossary.NSR}, terms.Explain(glossary.Flaw, best.cell.Flaw), terms.Explain(glossary.Plan, plans...)),
		Tables: []texttable.Table{t}, Figures: []page.Figure{{Figure: r.figure()}}, Commands: []string{shell.Join(command...)},
		Facts: []page.Fact{{Name: "seed", Value: fmt.Sprint(r.Seed)}, {Name: "version", Value: version.String()}, {Name: "CPU path", Value: version.CPU()}},
	}
}
