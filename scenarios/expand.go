package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

// Limits on a study, checked before any work starts.
const (
	maxCells        = 10_000
	maxMeasurements = 10_000_000 // in one dataset
	maxNSR          = 1000
)

// Cells expands grids into their distinct cells, in the order of first mention.
// It refuses unknown names and designs that cannot be run.
func (c Catalog) Cells(grids ...Grid) ([]Cell, error) {
	var cells []Cell
	position := map[string]int{}
	for _, g := range grids {
		expanded, err := c.expand(g.filled())
		if err != nil {
			return nil, err
		}
		for _, cell := range expanded {
			i, seen := position[cell.ID()]
			if !seen {
				i = len(cells)
				position[cell.ID()] = i
				cells = append(cells, cell)
				cells[i].Fits = nil
			}
			for _, f := range cell.Fits {
				same := func(g Fit) bool { return g.Estimator.Name == f.Estimator.Name && g.Rule() == f.Rule() }
				if at := slices.IndexFunc(cells[i].Fits, same); at >= 0 {
					cells[i].Fits[at].addScorers(f.Scorers...)
				} else {
					cells[i].Fits = append(cells[i].Fits, f)
				}
			}
		}
	}
	if len(cells) == 0 {
		return nil, errors.New("the study has no grids")
	}
	return cells, nil
}

// expansion crosses cells with one axis after another, until the first error.
type expansion struct {
	cells []Cell
	err   error
}

func cross[V string | int | float64](x *expansion, axis []V, set func(*Cell, V) error) {
	if x.err != nil || len(axis) == 0 {
		return
	}
	if len(x.cells)*len(axis) > maxCells {
		x.err = fmt.Errorf("the grid has over %d cells; run it in parts", maxCells)
		return
	}
	var crossed []Cell
	for _, cell := range x.cells {
		for _, value := range axis {
			next := cell
			if err := set(&next, value); err != nil {
				x.err = err
				return
			}
			crossed = append(crossed, next)
		}
	}
	x.cells = crossed
}

func (c Catalog) expand(g Grid) ([]Cell, error) {
	x := &expansion{cells: []Cell{{}}}
	cross(x, g.Targets, c.setTarget)
	cross(x, g.Curves, c.setCurve)
	cross(x, g.Errors, c.setError)
	cross(x, g.NSR, setNSR)
	cross(x, g.Flaws, c.setFlaws)
	cross(x, g.N, setSubjects)
	cross(x, g.Repeats, setPlan)
	for i := 0; i < len(x.cells) && x.err == nil; i++ {
		x.err = c.setFits(&x.cells[i], g)
	}
	return x.cells, x.err
}

func (c Catalog) setTarget(cell *Cell, name string) error {
	t, err := find("target", c.Targets, name)
	switch {
	case err != nil:
		return err
	case t.Density == nil:
		return fmt.Errorf("target %q has no Density", name)
	case !(t.Density.Variance() > 0) || math.IsInf(t.Density.Variance(), 0):
		return fmt.Errorf("target %q has the variance %g, so a noise ratio means nothing", name, t.Density.Variance())
	}
	if err := checked(func() error { return checkDensity(t.Density) }); err != nil {
		return fmt.Errorf("target %q: %w", name, err)
	}
	cell.Target, cell.Model.X = name, t.Density
	return setNSR(cell, cmp.Or(t.NSR, 0.25))
}

func (c Catalog) setCurve(cell *Cell, name string) error {
	if name == "" {
		return nil
	}
	curve, err := find("curve", c.Curves, name)
	if err == nil && curve.Response == nil {
		return fmt.Errorf("curve %q has no Response", name)
	}
	cell.Curve, cell.Model.Response = name, curve.Response
	return err
}

func (c Catalog) setError(cell *Cell, name string) error {
	e, err := c.ErrorLaw(name)
	cell.Error, cell.Model.Error = name, e.Law
	return err
}

func setNSR(cell *Cell, nsr float64) error {
	if !(nsr >= 0 && nsr <= maxNSR) {
		return fmt.Errorf("nsr %g is impossible: a ratio of variances is not negative, and here at most %d", nsr, maxNSR)
	}
	cell.Model.NSR = math.Abs(nsr) // −0 is 0
	return nil
}

func setSubjects(cell *Cell, n int) error {
	if n < 2 || n > maxMeasurements {
		return fmt.Errorf("n = %d is out of range: a dataset has 2 to %d subjects", n, maxMeasurements)
	}
	cell.Model.Subjects = n
	return nil
}

func setPlan(cell *Cell, text string) error {
	plan, err := sampler.ParsePlan(text)
	if err != nil {
		return err
	}
	if m := plan.Measurements(cell.Model.Subjects); m > maxMeasurements {
		return fmt.Errorf("n = %d with repeats %s makes %d measurements a dataset; the limit is %d",
			cell.Model.Subjects, plan, m, maxMeasurements)
	}
	cell.Model.Plan = plan
	return nil
}

func (c Catalog) setFits(cell *Cell, g Grid) error {
	m := cell.Model
	for _, name := range g.Estimators {
		if name == "" {
			continue
		}
		for _, rule := range g.Bandwidths {
			fit, err := c.Fit(name, rule, m.Estimand() == estimator.Curve)
			if err == nil {
				err = checked(func() error { return checkFit(cell, fit) })
			}
			if err != nil {
				return err
			}
			if fit.Estimator.Supports().NeedsRepeats && m.Plan.Pairs(m.Subjects) == 0 {
				return fmt.Errorf("estimator %q needs a subject %s, and n = %d with repeats %s has none; "+
					"add repeats, or choose another estimator, such as known", name, twice(m.Plan), m.Subjects, m.Plan)
			}
			cell.Fits = append(cell.Fits, fit)
		}
	}
	for _, text := range g.Scores {
		if err := c.addScorer(cell, text); err != nil {
			return err
		}
	}
	return nil
}

func twice(p sampler.Plan) string {
	if _, planned := p.Visits(); planned {
		return "with two visits"
	}
	return "measured twice"
}
