package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

const robustnessName = "robustness"

// unflawed returns the design of c without its flaws.
func unflawed(c cell) design {
	d := designOf(c.Cell)
	d.flaw = ""
	return d
}

// flawCost is a flawed series' median ISE over that of the same without the flaw.
// The two have independent datasets.
type flawCost struct {
	*summary
	stats.Ratio
}

func (c flawCost) String() string {
	if se := c.Value * c.LogSE; !math.IsNaN(se) {
		return twoPlaces(c.Value) + " ± " + twoPlaces(se)
	}
	return twoPlaces(c.Value)
}

func (r *run) flawCosts(c cell) (costs []flawCost) {
	if c.Flaw == "" {
		return nil
	}
	twin, ok := r.pick(unflawed(c))
	if !ok {
		return nil
	}
	for _, s := range c.series {
		for _, without := range twin[0].series {
			if a, b := s.median(), without.median(); s.title() == without.title() && !s.isGap() && a.Value > 0 && b.Value > 0 && !math.IsInf(b.Value, 1) {
				costs = append(costs, flawCost{s, stats.Ratio{Value: a.Value / b.Value, LogSE: math.Hypot(a.LogSE, b.LogSE)}})
			}
		}
	}
	return costs
}

func (r *run) flawTable() texttable.Table {
	cells := slices.DeleteFunc(slices.Clone(r.cells), func(c cell) bool { return len(c.costs) == 0 })
	header, name := r.cellColumns()
	t := texttable.Table{
		Name: robustnessName, Title: "What each flaw costs: the median ISE over that without the flaw, ± its standard error.",
		Header: header, Labels: len(header), Pivoted: true,
	}
	for _, s := range estimatorsOf(cells) {
		if !slices.Contains(t.Header[len(header):], s.title()) {
			t.Header = append(t.Header, s.title())
		}
	}
	for _, c := range cells {
		row := append(name(c.Cell), slices.Repeat([]string{"–"}, len(t.Header)-len(header))...)
		for _, cost := range c.costs {
			row[len(header)+slices.Index(t.Header[len(header):], cost.title())] = cost.String()
		}
		t.Rows = append(t.Rows, row)
	}
	t.Notes = failureNote(cells)
	return t
}

func (r *run) flawFinding() []string {
	var costs []flawCost
	for _, c := range r.cells {
		costs = append(costs, c.costs...)
	}
	if costs == nil {
		return nil
	}
	worst := slices.MaxFunc(costs, func(a, b flawCost) int { return cmp.Compare(a.Value, b.Value) })
	if math.IsInf(worst.Value, 1) {
		return []string{fmt.Sprintf("The worst that a flaw does is to make half or more of the fits fail, for %s on %s.", worst.title(), worst.Def.Model())}
	}
	return []string{fmt.Sprintf("The most that a flaw multiplies a median ISE by is %s (95%% interval %s), for %s on %s.",
		texttable.Number(worst.Value), interval(worst.Ratio), worst.title(), worst.Def.Model())}
}

// sweep is cells that differ only in the strength of their one flaw, weakest
// first, after the cell without it if the run has that.
type sweep struct {
	design
	name  string
	cells []cell
}

// strength splits a lone flaw from its number.
func strength(c cell) (name string, value float64, ok bool) {
	name, number, _ := strings.Cut(c.Flaw, ":")
	value, err := strconv.ParseFloat(number, 64)
	return name, value, err == nil && !strings.Contains(name, "+")
}

// sweeps returns those with two strengths or more, densities first.
func (r *run) sweeps() []sweep {
	var all []sweep
	for _, c := range r.cells {
		name, _, ok := strength(c)
		if !ok {
			continue
		}
		i := slices.IndexFunc(all, func(s sweep) bool { return s.design == unflawed(c) && s.name == name })
		if i < 0 {
			i, all = len(all), append(all, sweep{design: unflawed(c), name: name})
		}
		all[i].cells = append(all[i].cells, c)
	}
	all = slices.DeleteFunc(all, func(s sweep) bool { return len(s.cells) < 2 })
	for i, s := range all {
		slices.SortFunc(s.cells, func(a, b cell) int {
			_, x, _ := strength(a)
			_, y, _ := strength(b)
			return cmp.Compare(x, y)
		})
		twin, _ := r.pick(s.design)
		all[i].cells = slices.Concat(twin, s.cells)
	}
	return all
}

// title names the sweep's model by what sets it apart from the others'.
func (s sweep) title(all []sweep) string {
	parts := func(d design) []string {
		return []string{d.target, d.law, fmt.Sprintf("nsr %.*g", store.NSRDigits, d.nsr), fmt.Sprint("n = ", d.n), "repeats " + d.repeats,
			cmp.Or(d.details.Noise, d.details.Family), fmt.Sprint("dispersion ", d.details.Dispersion), "range " + store.RangeOf(d.details)}
	}
	name := cmp.Or(s.curve, s.target)
	title := []string{name}
	for i, part := range parts(s.design) {
		if slices.ContainsFunc(all, func(t sweep) bool { return cmp.Or(t.curve, t.target) == name && parts(t.design)[i] != part }) {
			title = append(title, part)
		}
	}
	return strings.Join(title, ", ")
}

// flawFigure has a panel for each sweep. Those of one model share their scale,
// so that the flaws that matter stand out.
func (r *run) flawFigure() []page.Figure {
	sweeps := r.sweeps()
	if len(sweeps) == 0 || len(sweeps) > maxOverviewPanels {
		return nil
	}
	var cells []cell
	var models []string
	for _, s := range sweeps {
		cells = append(cells, s.cells...)
		model := *s.cells[0].Cell
		model.Flaw = ""
		if text := fmt.Sprintf("%s, n = %d", model.Model(), model.N); !slices.Contains(models, text) {
			models = append(models, text)
		}
	}
	f := chart.Figure{
		Name: robustnessName, Columns: 4, Width: 190, Height: 165, SharedLegend: true,
		Caption: "Median ISE, with its 95% interval, against the strength of each flaw: " + strings.Join(models, "; ") + "." + missingMedians(cells),
	}
	if len(sweeps) <= 2 {
		f.Width, f.Height = 0, 0
	}
	estimators := estimatorsOf(cells)
	for _, s := range sweeps {
		p := s.panel(estimators)
		p.Title = s.name + ": " + s.title(sweeps)
		p.Y.Min, p.Y.Max = medianRange(slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return c.Target != s.target || c.Curve != s.curve }))
		f.Panels = append(f.Panels, p)
	}
	if len(r.cells) > overviewCells {
		for _, c := range cells {
			r.crowded[c.Cell] = true
		}
	}
	return []page.Figure{{Figure: f}}
}

func (s sweep) panel(estimators []*summary) chart.Panel {
	p := chart.Panel{X: chart.Axis{Label: "strength of the flaw"}, Y: chart.Axis{Label: "median ISE", Log: true}}
	for _, c := range s.cells {
		p.X.Categories = append(p.X.Categories, strings.TrimPrefix(flawOf(c.Cell), s.name+":"))
	}
	for i, first := range estimators {
		var medians trend
		for at, c := range s.cells {
			if series := c.find(first.Label); series != nil {
				medians.add(at, series.median())
			}
		}
		if points := medians.points("", chart.Style(i+1)); points.X != nil {
			p.Marks = append(p.Marks, points, chart.Line{Label: first.title(), Style: points.Style, X: points.X, Y: points.Y, Marked: true})
		}
	}
	return p
}

// medianRange returns limits for a log axis that shows the cells' median ISEs.
func medianRange(cells []cell) (low, high float64) {
	low = math.Inf(1)
	for _, c := range cells {
		for _, s := range estimatorsOf([]cell{c}) {
			if median := s.ise.Median(); median > 0 && !math.IsInf(median, 1) {
				low, high = min(low, median), max(high, median)
			}
		}
	}
	return low / 1.25, high * 1.25
}
