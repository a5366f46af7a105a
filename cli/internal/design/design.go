// Package design finds the best way to spend a budget on subjects and repeats,
// by racing replication plans against one another in simulation.
//
// [Planner.Rank] gives each plan as many subjects as the budget pays for, and simulates more
// datasets only for the plans that may yet be the best. Unless the user names the plans, they
// come from a ladder that is climbed as far as more repeats help. [Planner.Cheapest] searches
// over budgets. See docs/design.md.
package design

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

const (
	// maxSubjects bounds the search for what a budget affords. The catalog refuses
	// datasets well below it.
	maxSubjects = 1 << 30
	// minCap is the lowest cap allowed, since the race trusts a normal approximation.
	minCap = 20
)

// Planner holds the model and the costs to plan for, and the settings of the race.
type Planner struct {
	Catalog scenarios.Catalog
	// Grid has one value on each axis, but none for N, and any number of plans in Repeats.
	Grid                         scenarios.Grid
	SubjectCost, MeasurementCost float64
	// VisitCost is paid for each visit, and once for a subject whose plan has no visits.
	VisitCost float64
	// Cap is the most datasets that one plan gets.
	Cap     int
	Seed    uint64
	Workers int
	// Progress, if not nil, is given a line about each round of the race.
	Progress func(string)
}

func (p Planner) check() error {
	g := p.Grid
	longestAxis := max(len(g.Targets), len(g.Curves), len(g.Errors), len(g.NSR), len(g.Estimators), len(g.Bandwidths), len(g.Flaws), len(g.Scores),
		len(g.ErrorSDs), len(g.Reliabilities), len(g.Ranges), len(g.Families), len(g.Noises), len(g.Dispersions))
	validCosts := min(p.SubjectCost, p.VisitCost, p.MeasurementCost) >= 0 && positiveAndFinite(p.unitCost())
	switch {
	case longestAxis > 1:
		return errors.New("design plans for one model, one estimator and one score: only --repeats takes a list")
	case !validCosts:
		return fmt.Errorf("the costs of a subject (%g), a visit (%g) and a measurement (%g) must not be negative, nor all zero", p.SubjectCost, p.VisitCost, p.MeasurementCost)
	case p.Cap < minCap:
		return fmt.Errorf("--datasets is the most that a plan gets, and must be at least %d, not %d", minCap, p.Cap)
	}
	return nil
}

func positiveAndFinite(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

// unitCost returns the cost of a subject measured twice at one visit.
func (p Planner) unitCost() float64 { return p.SubjectCost + p.VisitCost + 2*p.MeasurementCost }

// cost returns the cost of so many subjects under a plan.
func (p Planner) cost(plan sampler.Plan, subjects int) float64 {
	visits, _ := plan.Visits()
	perSubject := p.SubjectCost + p.VisitCost*float64(visits)
	return perSubject*float64(subjects) + p.MeasurementCost*float64(plan.Measurements(subjects))
}

// errLeftOut is wrapped by the error for a plan that the budget leaves with nothing to fit.
var errLeftOut = errors.New("left out")

// entries returns the plans that the race starts with: those that the user named, or else the
// ladder's first rungs. It also says why any plan that the user named is left out.
func (p Planner) entries(budget float64) (entries []*Entry, dropped []string, err error) {
	plans := p.Grid.Repeats
	rungs := make([]rung, len(plans))
	if len(plans) == 0 {
		rungs = p.firstRungs()
		for _, r := range rungs {
			plans = append(plans, r.String())
		}
	}
	for i, text := range plans {
		entry, err := p.entry(text, rungs[i], budget)
		switch {
		case errors.Is(err, errLeftOut):
			dropped = append(dropped, err.Error())
		case err != nil:
			return nil, nil, err
		case !slices.ContainsFunc(entries, entry.sameDesign):
			entries = append(entries, entry)
		}
	}
	if len(entries) == 0 {
		return nil, nil, fmt.Errorf("no plan is possible with a budget of %g (%s)", budget, dropped[len(dropped)-1])
	}
	if len(p.Grid.Repeats) == 0 {
		dropped = nil
	}
	return entries, dropped, nil
}

// entry gives a plan, written as --repeats takes it, as many subjects as the budget affords.
func (p Planner) entry(text string, r rung, budget float64) (*Entry, error) {
	e, err := p.Catalog.Estimator(p.Grid.Estimators[0])
	if err != nil {
		return nil, err
	}
	if e.Reference != nil {
		return nil, fmt.Errorf("%q is a distance, not an estimator to plan for", e.Name)
	}
	plan, err := sampler.ParsePlan(text)
	if err != nil {
		return nil, err
	}
	const tolerance = 1e-12 // so that rounding error never costs a subject
	n := sort.Search(maxSubjects, func(n int) bool { return p.cost(plan, n+1) > budget*(1+tolerance) })
	switch {
	case n < 2:
		return nil, fmt.Errorf("repeats %s is %w: the budget does not pay for 2 subjects", plan, errLeftOut)
	case e.Supports().NeedsRepeats && plan.Pairs(n) == 0:
		need := "measured twice"
		if _, planned := plan.Visits(); planned {
			need = "with two visits"
		}
		return nil, fmt.Errorf("repeats %s is %w: %s needs a subject %s", plan, errLeftOut, e.Name, need)
	}
	cells, err := p.Catalog.Cells(p.Grid.With(scenarios.Grid{N: []int{n}, Repeats: []string{text}}))
	if err != nil {
		return nil, fmt.Errorf("with a budget of %g: %w", budget, err)
	}
	return &Entry{Cost: p.cost(plan, n), cell: cells[0], rung: r}, nil
}
