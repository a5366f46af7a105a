package scenarios

import (
	"fmt"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

// setFits gives the cell each of the grid's fits that can be made on it, and the reason for each that cannot.
func (c Catalog) setFits(cell *Cell, g Grid) error {
	names := slices.DeleteFunc(slices.Clone(g.Estimators), func(name string) bool { return name == "" })
	if len(names) == 0 {
		return c.addScorers(cell, g)
	}
	var problem *estimator.Problem // nil if the model panics, which the fits will record
	_ = checked(func() error {
		problem = new(cell.Model.Problem())
		if cell.Curve != "" && !cell.generated() {
			warnOfRange(cell)
		}
		return nil
	})
	c = c.forCell(*cell)
	for _, name := range names {
		for _, rule := range g.Bandwidths {
			if err := c.addFit(cell, problem, name, rule); err != nil {
				return err
			}
		}
	}
	return c.addScorers(cell, g)
}

// forCell returns the catalog in which each estimator that has a ForCell is the one for this cell.
func (c Catalog) forCell(cell Cell) Catalog {
	for _, e := range c.Estimators {
		if e.ForCell != nil {
			e.New = Always(e.ForCell(cell))
			c = c.With(Catalog{Estimators: []Estimator{e}})
		}
	}
	return c
}

// addFit returns an error only for a fit that could be made on no cell.
func (c Catalog) addFit(cell *Cell, problem *estimator.Problem, name, rule string) error {
	regression := cell.Model.Estimand() == estimator.Curve
	fit, err := c.Fit(name, rule, regression)
	if err != nil {
		other, errOther := c.Fit(name, rule, !regression)
		if errOther != nil {
			return err
		}
		if rule == "" {
			other.Bandwidth = estimator.DefaultBandwidth(regression)
		}
		cell.Inapplicable = append(cell.Inapplicable, Refusal{Estimator: other.Estimator.Name, Rule: other.Rule(), Reason: reasonIn(err)})
		return nil
	}
	support := fit.Estimator.Supports()
	if err := checked(func() error { return estimator.CheckKernel(support.Kernel, fit.Bandwidth) }); err != nil {
		return estimatorError{fit.Estimator.Name, err}
	}
	if reason, remedy := whyNot(support, cell.Model, problem); reason != "" {
		cell.Inapplicable = append(cell.Inapplicable, Refusal{fit.Estimator.Name, fit.Rule(), reason, remedy})
	} else {
		cell.Fits = append(cell.Fits, fit)
	}
	return nil
}

// whyNot returns the reason that an estimator cannot fit the model's data, or "" if it can.
func whyNot(s estimator.Support, m sampler.Model, problem *estimator.Problem) (reason, remedy string) {
	if problem != nil {
		if err := s.Check(*problem); err != nil {
			return err.Error(), ""
		}
	}
	if s.NeedsLaw && m.Error == nil {
		return "it must be told the true error, which a model in R or Python does not give", ""
	}
	if !s.NeedsRepeats || m.Plan.Pairs(m.Subjects) > 0 {
		return "", ""
	}
	reason = "it needs a subject measured twice"
	if _, planned := m.Plan.Visits(); planned {
		reason = "it needs a subject with two visits"
	}
	return reason, fmt.Sprintf(", and n = %d with repeats %s has none; add repeats, or choose another estimator, such as known", m.Subjects, m.Plan)
}

// mergeFits adds the fits, scores and refusals of another expansion of the same cell.
func (c *Cell) mergeFits(other Cell) {
	for _, f := range other.Fits {
		same := func(g Fit) bool { return g.Estimator.Name == f.Estimator.Name && g.Rule() == f.Rule() }
		if at := slices.IndexFunc(c.Fits, same); at >= 0 {
			c.Fits[at].addScorers(f.Scorers...)
		} else {
			c.Fits = append(c.Fits, f)
		}
	}
	for _, r := range other.Inapplicable {
		if !slices.Contains(c.Inapplicable, r) {
			c.Inapplicable = append(c.Inapplicable, r)
		}
	}
}

// checkSomeFit gives the first refusal as an error, if fits were asked for and none can be made.
func checkSomeFit(cells []Cell) error {
	if slices.ContainsFunc(cells, func(c Cell) bool { return len(c.Fits) > 0 }) {
		return nil
	}
	for _, c := range cells {
		if len(c.Inapplicable) > 0 {
			r := c.Inapplicable[0]
			return fmt.Errorf("estimator %s: %s%s", r.Estimator, r.Reason, r.remedy)
		}
	}
	return nil
}
