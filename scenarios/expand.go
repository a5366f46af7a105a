package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/internal/store"
)

// Limits on a study, checked before any work starts.
const (
	maxCells        = 10_000
	maxMeasurements = 10_000_000 // in one dataset
	maxNSR          = 1000
)

// Cells expands grids into their distinct cells, in the order of first mention. It refuses bad text and designs
// that cannot be run. An estimator that cannot fit a cell is among its Inapplicable, unless that leaves nothing to fit.
func (c Catalog) Cells(grids ...Grid) ([]Cell, error) {
	var cells []Cell
	position := map[string]int{}
	for _, g := range grids {
		expanded, err := c.expand(g)
		if err != nil {
			return nil, err
		}
		for _, cell := range expanded {
			i, seen := position[cell.ID()]
			if !seen {
				i = len(cells)
				position[cell.ID()] = i
				cells = append(cells, cell)
				cells[i].Fits, cells[i].Inapplicable = nil, nil
			}
			cells[i].mergeFits(cell)
		}
	}
	if len(cells) == 0 {
		return nil, errors.New("the study has no grids")
	}
	if err := cmp.Or(checkResponseAxes(grids, cells), checkLabels(cells), checkSomeFit(cells)); err != nil {
		return nil, err
	}
	return cells, nil
}

func checkLabels(cells []Cell) error {
	described := make([]*store.Cell, len(cells))
	for i, cell := range cells {
		described[i] = new(cell.Description())
	}
	return store.CheckLabels(described)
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

// crossModel is cross, for an axis that does not apply where another program draws the data.
func crossModel[V string | float64](x *expansion, axis []V, set func(*Cell, V) error) {
	cross(x, axis, func(cell *Cell, value V) error {
		if cell.generated() {
			return nil
		}
		return set(cell, value)
	})
}

// each takes a step that makes no new cells.
func (x *expansion) each(step func(*Cell) error) {
	for i := 0; i < len(x.cells) && x.err == nil; i++ {
		x.err = step(&x.cells[i])
	}
}

// expand returns the grid's cells, among which some may be the same.
func (c Catalog) expand(g Grid) (cells []Cell, err error) {
	if g.Problems == 0 {
		return c.crossAxes(g)
	}
	problems, err := g.drawProblems()
	for i, problem := range problems {
		crossed, err := c.crossAxes(problem)
		if err != nil {
			return nil, fmt.Errorf("in problem %d of those drawn, %w", i+1, err)
		}
		cells = append(cells, crossed...)
	}
	return cells, err
}

func (c Catalog) crossAxes(given Grid) ([]Cell, error) {
	if given.errorSizes() > 1 {
		return nil, errTwoSizes
	}
	g, x := given.filled(), &expansion{cells: []Cell{{drawn: given.Problems > 0}}}
	cross(x, g.Targets, c.setTarget)
	x.each(given.warnOfIgnoredAxes)

	crossModel(x, g.Curves, c.setCurve)
	crossModel(x, g.Ranges, setRange)
	crossModel(x, g.Families, setFamily)
	crossModel(x, g.Noises, setNoise)
	crossModel(x, g.Dispersions, setDispersion)
	x.each(buildResponse)
	x.each(checkSquare)

	crossModel(x, g.Errors, c.setError)
	crossModel(x, g.NSR, setNSR)
	crossModel(x, g.ErrorSDs, setErrorSD)
	crossModel(x, g.Reliabilities, setReliability)
	if g.errorSizes() == 0 {
		x.each(warnOfLostScale)
	}
	crossModel(x, g.Flaws, c.setFlaws)
	if len(given.Errors) > 0 && given.Problems == 0 {
		x.each(warnOfReplacedError)
	}

	cross(x, g.N, setSubjects)
	cross(x, g.Repeats, setPlan)
	x.each(func(cell *Cell) error { return c.setFits(cell, g) })
	return x.cells, x.err
}

// warnOfIgnoredAxes warns if the grid says how to draw data that another program draws.
func (g Grid) warnOfIgnoredAxes(cell *Cell) error {
	texts := strings.Join(slices.Concat(g.Curves, g.Ranges, g.Families, g.Noises, g.Errors, g.Flaws), "")
	if cell.generated() && (texts != "" || g.errorSizes()+len(g.Dispersions) > 0) {
		cell.warn(fmt.Sprintf("the model %s draws its own data, so it takes only n and the repeats, and no curve, range, error or flaw", cell.Target))
	}
	return nil
}
