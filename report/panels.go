package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

// outlierReach is how far above the highest box a panel of boxplots extends.
const outlierReach = 8

const quartileCaption = "q1, q2 and q3 are the estimates from the datasets at the three quartiles of that estimator's ISE."

// estimatorsOf returns one series for each label that the cells have, with
// unknown first, as in the paper's boxplots.
func estimatorsOf(cells []cell) []*summary {
	var list []*summary
	for _, c := range cells {
		for _, s := range c.series {
			if (!s.isGap() || !slices.ContainsFunc(c.series, func(t *summary) bool { return !t.isGap() })) && !slices.ContainsFunc(list, func(t *summary) bool { return t.Label == s.Label }) {
				list = append(list, s)
			}
		}
	}
	rank := func(s *summary) int { return -slices.Index([]string{"known", "unknown"}, s.Estimator) }
	slices.SortStableFunc(list, func(a, b *summary) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Label, b.Label)) })
	return list
}

// description is title, in words where the name alone would puzzle.
func (s *summary) description() string {
	if name := s.title(); name == "known" || name == "unknown" {
		return name + " error"
	}
	return s.title()
}

func subjects(c cell) string { return strconv.Itoa(c.N) }

// curvePanels draws the quartile curves of each of the cell's estimators.
func curvePanels(c cell, title string) (panels []chart.Panel) {
	for _, s := range estimatorsOf([]cell{c}) {
		panels = append(panels, s.curvePanel(title+": "+s.description()))
	}
	return panels
}

// curveAxes returns an empty panel for the series' density or curve.
func (s *summary) curveAxes(title string) chart.Panel {
	return chart.Panel{Title: title, X: chart.Axis{Label: "x"}, Y: chart.Axis{Label: s.estimand().Axis}}
}

func (s *summary) curvePanel(title string) chart.Panel {
	p, curves := s.curveAxes(title), s.CurrentCurves()
	switch {
	case s.whyNot != "":
		p.X.Label = "not applicable"
		return p
	case curves == nil && s.datasets > 0 && s.failed == s.datasets:
		p.X.Label = "every fit failed"
		return p
	case curves == nil:
		p.X.Label = "no curves are stored: finish the run"
		return p
	case s.failed > 0:
		p.X.Label = fmt.Sprintf("x (of the %s fits in %s that did not fail)", texttable.Count(len(s.stood())), texttable.Count(s.datasets))
	}
	lines := []chart.Line{storedLine(curves, curves.Truth, "truth", 0)}
	for q, values := range curves.Estimates {
		lines = append(lines, storedLine(curves, values, fmt.Sprint("q", q+1), chart.Style(q+1)))
	}
	for _, l := range lines {
		p.Marks = append(p.Marks, l)
	}
	frame(&p, lines[0], lines[1:]...)
	return p
}

func storedLine(curves *store.Curves, values []float32, label string, style chart.Style) chart.Line {
	l := chart.Line{Label: label, Style: style, X: floats.Span(make([]float64, len(values)), curves.Low, curves.High), Y: make([]float64, len(values))}
	for i, v := range values {
		l.Y[i] = float64(v)
	}
	return l
}

// frame sets the axes. An estimate may stray as far again as the truth spans; a pole is cut off.
func frame(p *chart.Panel, truth chart.Line, estimates ...chart.Line) {
	low, high := floats.Min(truth.Y), floats.Max(truth.Y)
	reach := cmp.Or(high-low, math.Inf(1))
	floor, ceiling := low-reach, high+reach
	for _, e := range estimates {
		low, high = max(min(low, floats.Min(e.Y)), floor), min(max(high, floats.Max(e.Y)), ceiling)
	}
	p.X.Min, p.X.Max = truth.X[0], truth.X[len(truth.X)-1]
	p.Y.Min, p.Y.Max = low-0.02*(high-low), high+0.02*(high-low)
}

// curveFigure lays out panels of curves, so many for each cell, on one scale. Boxplots, if there are any, go beside two and under more.
func curveFigure(curves []chart.Panel, perCell int, boxes *chart.Panel) chart.Figure {
	const most = 4 // in a row
	shareVerticalAxis(curves)
	if len(curves) <= 2 {
		if boxes != nil {
			curves = append(curves, *boxes)
		}
		return chart.Figure{Panels: curves, Columns: len(curves), Width: min(290, 780/float64(len(curves))), Height: 230}
	}
	// A cell's panels are kept to one row, and rows are made alike.
	unit := 1
	if perCell <= most {
		unit = perCell
	}
	units := (len(curves) + unit - 1) / unit
	rows := (units + most/unit - 1) / (most / unit)
	columns := unit * ((units + rows - 1) / rows)
	if len(curves) == most && perCell <= 2 {
		columns = 2
	}
	return chart.Figure{Panels: curves, Foot: boxes, SharedLegend: true, Columns: columns, Width: min(290, 780/float64(columns)), Height: 155 + 20*float64(most-columns)}
}

func shareVerticalAxis(panels []chart.Panel) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range panels {
		if p.Y.Min < p.Y.Max {
			low, high = min(low, p.Y.Min), max(high, p.Y.Max)
		}
	}
	for i := range panels {
		panels[i].Y.Min, panels[i].Y.Max = low, high
	}
}

// boxPanel draws a group of boxplots for each cell, one for each estimator.
func boxPanel(cells []cell, title, axis string, name func(cell) string) chart.Panel {
	p := chart.Panel{Title: title, X: chart.Axis{Label: axis}, Y: chart.Axis{Label: "ISE (log scale)", Log: true}}
	for _, c := range cells {
		p.X.Categories = append(p.X.Categories, name(c))
	}
	estimators := estimatorsOf(cells)
	low, high, boxBottom, boxTop := math.Inf(1), 0.0, math.Inf(1), 0.0
	for i, first := range estimators {
		boxes := chart.Boxes{Label: first.title(), Style: chart.Style(i + 1), Index: i, Count: len(estimators), Samples: make([]stats.Sorted, len(cells))}
		for at, c := range cells {
			if s := c.find(first.Label); s != nil && len(s.ise) > 0 {
				boxes.Samples[at] = s.ise
				if stood := s.stood(); len(stood) > 0 {
					low, high = min(low, stood[0]), max(high, stood.Quantile(1))
					boxBottom, boxTop = min(boxBottom, stood.Quantile(0.25)), max(boxTop, stood.Quantile(0.75))
				}
			}
		}
		p.Marks = append(p.Marks, boxes)
	}
	// A few huge ISEs would flatten the boxes, so the axis stops short of them.
	if high > outlierReach*boxTop {
		high, p.Y.Label = outlierReach*boxTop, "ISE (log scale; +k lie above)"
	}
	if anyFailed(cells) {
		p.Y.Label = "ISE (log scale; +k fail or lie above)"
	}
	if low > high { // every fit failed
		low, high, boxBottom = 1, 10, 1
	}
	// Rounding can take an ISE to zero, which a log axis cannot show.
	low, high = max(low, boxBottom/1e4, 1e-40)/1.05, min(high, 1e200)
	p.Y.Min, p.Y.Max = low, high*math.Pow(high/low, 0.1)
	return p
}
