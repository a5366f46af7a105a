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
)

// outlierReach is how far above the highest box a panel of boxplots extends.
const outlierReach = 8

const quartileCaption = "q1, q2 and q3 are the estimates whose ISEs are the three quartiles."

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

// curvePanel draws the truth and the quartile curves of the cell's first estimator.
func curvePanel(c cell, title string) chart.Panel {
	s := estimatorsOf([]cell{c})[0]
	p := chart.Panel{Title: fmt.Sprintf("%s (%s)", title, s.description()), X: chart.Axis{Label: "x"}, Y: chart.Axis{Label: "density f(x)"}}
	if c.Curve != "" {
		p.Y.Label = "regression g(x)"
	}
	curves := s.CurrentCurves()
	if curves == nil {
		p.X.Label = "no curves are stored for these quartiles: finish the run to get them"
		return p
	}
	if s.failed > 0 {
		p.X.Label = fmt.Sprintf("x (quartiles of the %s fits that did not fail, of %s)", texttable.Count(len(s.stood())), texttable.Count(s.datasets))
	}
	line := func(label string, style chart.Style, values []float32) chart.Line {
		l := chart.Line{Label: label, Style: style, X: make([]float64, len(values)), Y: make([]float64, len(values))}
		for i, v := range values {
			l.X[i], l.Y[i] = curves.Low+(curves.High-curves.Low)*float64(i)/float64(len(values)-1), float64(v)
		}
		p.Marks = append(p.Marks, l)
		return l
	}
	truth := line("truth", 0, curves.Truth)
	low, high := floats.Min(truth.Y), floats.Max(truth.Y)
	// An estimate may stray as far again as the truth spans; a pole is cut off.
	reach := cmp.Or(high-low, math.Inf(1))
	floor, ceiling := low-reach, high+reach
	for q, values := range curves.Estimates {
		estimate := line(fmt.Sprint("q", q+1), chart.Style(q+1), values)
		low, high = max(min(low, floats.Min(estimate.Y)), floor), min(max(high, floats.Max(estimate.Y)), ceiling)
	}
	p.X.Min, p.X.Max = curves.Low, curves.High
	p.Y.Min, p.Y.Max = low-0.02*(high-low), high+0.02*(high-low)
	return p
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
