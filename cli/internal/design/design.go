// Package design finds the best way to spend a budget on subjects and repeats,
// by racing replication plans against one another in simulation.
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

// maxSubjects bounds the search for what a budget affords. The catalog refuses
// datasets well below it.
const maxSubjects = 1 << 30

// Planner holds the model and the costs to plan for, and the settings of the race.
type Planner struct {
	Catalog scenarios.Catalog
	// Grid has one value on each axis, but none for N, and any plans in Repeats.
	Grid                         scenarios.Grid
	SubjectCost, MeasurementCost float64
	// VisitCost is paid once for a subject whose plan has no visits.
	VisitCost float64
	// Cap is the most datasets that one plan gets.
	Cap     int
	Seed    uint64
	Workers int
	// Progress, if not nil, is told of each round.
	Progress func(string)
}

func (p Planner) check() error {
	g := p.Grid
	switch {
	case max(len(g.Targets), len(g.Curves), len(g.Errors), len(g.NSR), len(g.Estimators), len(g.Bandwidths), len(g.Flaws), len(g.Scores)) > 1:
		return errors.New("design plans for one model, one estimator and one score: only --repeats takes a list")
	case !(min(p.SubjectCost, p.VisitCost, p.MeasurementCost) >= 0 && p.unitCost() > 0) || math.IsInf(p.unitCost(), 0):
		return fmt.Errorf("the costs of a subject (%g), a visit (%g) and a measurement (%g) must not be negative, nor all zero", p.SubjectCost, p.VisitCost, p.MeasurementCost)
	case p.Cap < 20:
		return fmt.Errorf("--datasets is the most that a plan gets, and must be at least 20, not %d", p.Cap)
	}
	return nil
}

// unitCost is that of a subject measured twice at one visit.
func (p Planner) unitCost() float64 { return p.SubjectCost + p.VisitCost + 2*p.MeasurementCost }

func (p Planner) cost(plan sampler.Plan, subjects int) float64 {
	visits, _ := plan.Visits()
	return (p.SubjectCost+p.VisitCost*float64(visits))*float64(subjects) + p.MeasurementCost*float64(plan.Measurements(subjects))
}

// unaffordable says why the budget leaves a plan with nothing to fit.
type unaffordable struct{ error }

// entries returns the plans that the race starts with: those asked for, or else the
// ladder's first rungs. It says why any that was asked for by name is left out.
func (p Planner) entries(budget float64) (entries []*Entry, dropped []string, err error) {
	plans, rungs := p.Grid.Repeats, make([]rung, len(p.Grid.Repeats))
	if len(plans) == 0 {
		rungs = p.firstRungs()
		for _, r := range rungs {
			plans = append(plans, r.String())
		}
	}
	for i, text := range plans {
		entry, err := p.entry(text, budget)
		if _, leftOut := errors.AsType[unaffordable](err); leftOut {
			dropped = append(dropped, err.Error())
		} else if err != nil {
			return nil, nil, err
		} else if entry.rung = rungs[i]; !slices.ContainsFunc(entries, entry.sameDesign) {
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

// entry gives a plan as many subjects as the budget affords.
func (p Planner) entry(text string, budget float64) (*Entry, error) {
	e, err := p.Catalog.Estimator(p.Grid.Estimators[0])
	if err != nil {
		return nil, err
	} else if e.Reference != nil {
		return nil, fmt.Errorf("%q is a distance, not an estimator to plan for", e.Name)
	}
	plan, err := sampler.ParsePlan(text)
	if err != nil {
		return nil, err
	}
	n := sort.Search(maxSubjects, func(n int) bool { return p.cost(plan, n+1) > budget*(1+1e-12) })
	switch {
	case n < 2:
		return nil, unaffordable{fmt.Errorf("repeats %s is left out: the budget does not pay for 2 subjects", plan)}
	case e.NeedsRepeats && plan.Pairs(n) == 0:
		need := "measured twice"
		if _, planned := plan.Visits(); planned {
			need = "with two visits"
		}
		return nil, unaffordable{fmt.Errorf("repeats %s is left out: %s needs a subject %s", plan, e.Name, need)}
	}
	cells, err := p.Catalog.Cells(p.Grid.With(scenarios.Grid{N: []int{n}, Repeats: []string{text}}))
	if err != nil {
		return nil, fmt.Errorf("with a budget of %g: %w", budget, err)
	}
	return &Entry{cell: cells[0], Cost: p.cost(plan, n)}, nil
}
