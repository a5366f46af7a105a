// Package design finds the best way to spend a budget on subjects and repeats,
// by racing replication plans against one another in simulation.
package design

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"

	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// maxSubjects bounds the search for what a budget affords. The catalog refuses
// datasets well below it.
const maxSubjects = 1 << 30

// Problem is what to plan for.
type Problem struct {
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

func (p Problem) check() error {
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
func (p Problem) unitCost() float64 { return p.SubjectCost + p.VisitCost + 2*p.MeasurementCost }

// plans returns the plans to compare: those asked for, or else a ladder of equal
// repeats and some partial replication. Dear subjects lengthen the ladder. Visits
// join it where they have a cost, or a flaw might make them worth having.
func (p Problem) plans() []string {
	if len(p.Grid.Repeats) > 0 {
		return p.Grid.Repeats
	}
	plans := []string{"1", "1:0.9+2:0.1", "1:0.75+2:0.25", "1:0.5+2:0.5", "1:0.25+2:0.75", "1:0.75+3:0.25", "1:0.5+3:0.5"}
	for _, repeats := range []int{2, 3, 4, 5, 6, 8, 12, 16, 24, 32} {
		if repeats <= 8 || float64(repeats)*p.MeasurementCost <= 2*(p.SubjectCost+p.VisitCost) {
			plans = append(plans, strconv.Itoa(repeats))
		}
	}
	if p.VisitCost > 0 || slices.ContainsFunc(p.Grid.Flaws, func(flaw string) bool { return flaw != store.NoFlaw }) {
		plans = append(plans, "2x1", "2x2", "2x3", "3x1", "3x2", "4x1")
	}
	return plans
}

func (p Problem) cost(plan sampler.Plan, subjects int) float64 {
	visits, _ := plan.Visits()
	return (p.SubjectCost+p.VisitCost*float64(visits))*float64(subjects) + p.MeasurementCost*float64(plan.Measurements(subjects))
}

// entries gives each plan as many subjects as the budget affords. It leaves out
// those that then cannot be fitted, and says why if they were asked for by name.
func (p Problem) entries(budget float64) (entries []*Entry, dropped []string, err error) {
	e, err := p.Catalog.Estimator(p.Grid.Estimators[0])
	if err != nil {
		return nil, nil, err
	} else if e.Reference != nil {
		return nil, nil, fmt.Errorf("%q is a distance, not an estimator to plan for", e.Name)
	}
	for _, text := range p.plans() {
		plan, err := sampler.ParsePlan(text)
		if err != nil {
			return nil, nil, err
		}
		n := sort.Search(maxSubjects, func(n int) bool { return p.cost(plan, n+1) > budget*(1+1e-12) })
		switch {
		case n < 2:
			dropped = append(dropped, fmt.Sprintf("repeats %s is left out: the budget does not pay for 2 subjects", plan))
		case e.NeedsRepeats && plan.Pairs(n) == 0:
			need := "measured twice"
			if _, planned := plan.Visits(); planned {
				need = "with two visits"
			}
			dropped = append(dropped, fmt.Sprintf("repeats %s is left out: %s needs a subject %s", plan, e.Name, need))
		default:
			cells, err := p.Catalog.Cells(p.Grid.With(scenarios.Grid{N: []int{n}, Repeats: []string{text}}))
			if err != nil {
				return nil, nil, fmt.Errorf("with a budget of %g: %w", budget, err)
			}
			entry := &Entry{cell: cells[0], Cost: p.cost(plan, n)}
			if !slices.ContainsFunc(entries, entry.sameDesign) {
				entries = append(entries, entry)
			}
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
