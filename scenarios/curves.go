package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/sampler"
)

// The setters here give a cell its curve, and the range on which that is scored.

func (c Catalog) setCurve(cell *Cell, value string) error {
	if value == "" {
		return nil
	}
	label, text, err := cutLabel("curve", c.Curves, value)
	if err != nil {
		return err
	}
	cell.labels.Curve = label
	named, err := find("curve", c.Curves, text)
	if err == nil {
		if named.Response == nil {
			return fmt.Errorf("curve %q has no Response", text)
		}
		cell.Curve, cell.Model.Response, cell.response.mean = text, named.Response, named.Response.Mean
		return nil
	}
	written, errFormula := formula.NewCurve(text)
	switch {
	case errFormula != nil && plainName.MatchString(text):
		return fmt.Errorf("%w; or write a formula in x, such as x^2-2*x", err)
	case errFormula != nil:
		return within("curve", errFormula)
	}
	cell.Curve, cell.response.written, cell.response.mean = written.String(), written, written.At
	setRangeTo(cell, middleOf(cell.Model.X))
	return nil
}

type interval = struct{ Low, High float64 }

// middleOf returns the middle 90% of X. It is rounded, since it becomes part of the cell's ID.
func middleOf(x sampler.Density) interval {
	const tail, resolution = 0.05, 1e-3 // the latter as a share of the width
	low, high := sampler.Quantile(x, tail), sampler.Quantile(x, 1-tail)
	step := resolution * (high - low)
	return interval{formula.RoundTo(low, step), formula.RoundTo(high, step)}
}

func setRange(cell *Cell, text string) error {
	if text == "" || cell.Curve == "" {
		return nil
	}
	n, err := formula.Parse(text)
	if err != nil || n.Symbol != formula.Pair {
		return fmt.Errorf("a range is written LOW:HIGH, as in -2:2, and not %q", text)
	}
	var ends [2]float64
	for i, operand := range n.Operands {
		ends[i], err = formula.Constant(operand)
		if err != nil {
			return within("range", err)
		}
	}
	if width := ends[1] - ends[0]; !(width > 0) || math.IsInf(width, 0) {
		return within("range", n.Refuse("LOW must be below HIGH"))
	}
	setRangeTo(cell, interval{ends[0], ends[1]})
	return nil
}

// setRangeTo leaves out a named curve's own range, so that the cell keeps its ID.
func setRangeTo(cell *Cell, r interval) {
	if cell.response.written == nil && r == (interval{0, 1}) {
		r = interval{}
	}
	cell.Model.Range = r
	cell.details.Low, cell.details.High = r.Low, r.High
}

// scoredRange returns where the cell's curve is scored.
func scoredRange(cell *Cell) interval {
	low, high := estimand.All[estimand.Curve].Range(estimand.Model{Scored: cell.Model.Range})
	return interval{low, high}
}

// warnOfRange warns of a curve that is scored where there is little of X to learn it from.
func warnOfRange(cell *Cell) {
	const (
		points = 400
		// An outer quarter of the range should hold this share of X.
		leastAtAnEnd = 0.001
		// A range that the user did not choose should also hold about half of it.
		leastInside = 0.49
	)
	r := scoredRange(cell)
	step := (r.High - r.Low) / points
	var quarters [4]float64
	for i := range points {
		quarters[4*i/points] += step * cell.Model.X.PDF(r.Low+(float64(i)+0.5)*step)
	}
	var has string
	switch inside := floats.Sum(quarters[:]); {
	case inside < leastInside && cell.Model.Range == (interval{}):
		has = fmt.Sprintf("only %.0f%% of X there", 100*inside)
	case min(quarters[0], quarters[3]) < leastAtAnEnd:
		has = "little or none near one of its ends"
	default:
		return
	}
	middle := middleOf(cell.Model.X)
	cell.warn(fmt.Sprintf("the curve %s is scored on [%g, %g], and the target %s has %s; --range %g:%g would score it on the middle 90%% of X",
		cell.Curve, r.Low, r.High, cell.Target, has, middle.Low, middle.High))
}

// domain is where a curve must make sense: where X lies, and where the curve is scored.
type domain struct {
	x      sampler.Density
	scored interval
	// points are many, in order, and cover it.
	points []float64
}

// newDomain crowds some of its points towards the ends of the support, and has some
// cover the bulk of X, which is a small part of the support if its tails are long.
func newDomain(x sampler.Density, scored interval) domain {
	const count, tail = 1001, 0.001
	low, high := x.Support()
	all := floats.Span(make([]float64, count), 0, math.Pi)
	for i, angle := range all {
		all[i] = low + (high-low)*(1-math.Cos(angle))/2
	}
	bulk := floats.Span(make([]float64, count), sampler.Quantile(x, tail), sampler.Quantile(x, 1-tail))
	all = slices.Concat(all, bulk, floats.Span(make([]float64, count), scored.Low, scored.High))
	slices.Sort(all)
	return domain{x, scored, slices.Compact(all)}
}

// has leaves out the very ends of X's support, so that log(x) serves a positive X.
func (d domain) has(x float64) bool {
	low, high := d.x.Support()
	return x >= d.scored.Low && x <= d.scored.High || x > low && x < high && d.x.PDF(x) > 0
}

// worstOutside returns the place where the curve is not from low to high and X is densest, if there is any.
func (d domain) worstOutside(curve func(float64) float64, low, high float64) (at float64, found bool) {
	const rounding = 1e-12
	density := math.Inf(-1)
	for _, x := range d.points {
		if v := curve(x); (v < low-rounding || v > high+rounding) && d.has(x) && d.x.PDF(x) > density {
			at, density, found = x, d.x.PDF(x), true
		}
	}
	return at, found
}

// refuseCurve points at a formula, or names a named curve.
func refuseCurve(cell *Cell, why ...string) error {
	if written := cell.response.written; written != nil {
		return within("curve", written.Refuse(strings.Join(why, "; ")))
	}
	return fmt.Errorf("in the curve %s, %s", cell.Curve, strings.Join(why, "; "))
}
