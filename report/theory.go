package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
)

// A ladder needs so many sizes, over so wide a range, to say anything of rates.
const (
	ladderRungs = 3
	ladderRange = 30
)

// ladder is cells that differ only in n, in increasing order.
type ladder []cell

func (s *summary) isGap() bool { return s.Estimator == "gap" }

func (l ladder) name() string { return fmt.Sprintf("%s, repeats %s", l[0].Model(), l[0].Repeats) }

func (r *run) ladders() []ladder {
	var all []ladder
	for _, c := range r.cells {
		i := slices.IndexFunc(all, func(l ladder) bool { return modelOf(l[0]) == modelOf(c) && l[0].Repeats == c.Repeats })
		if i < 0 {
			i, all = len(all), append(all, nil)
		}
		all[i] = append(all[i], c)
	}
	return slices.DeleteFunc(all, func(l ladder) bool { return len(l) < ladderRungs || l[len(l)-1].N < ladderRange*l[0].N })
}

// theory returns the exhibits on Section 3, for a run that has ladders of sizes.
func (r *run) theory() *exhibits {
	ladders := r.ladders()
	e := &exhibits{cells: slices.Concat(ladders...)}
	for _, build := range []func([]ladder) (texttable.Table, chart.Figure){e.rates, e.gaps, r.replication} {
		if t, f := build(ladders); t.Rows != nil {
			f.Name, f.Caption = t.Name, t.Title
			if anyFailed(e.cells) {
				t.Notes = append(t.Notes, "Some fits failed. Each counts as the worst, and no slope uses a size at which half or more did.")
			}
			e.tables, e.figures = append(e.tables, t), append(e.figures, page.Figure{Figure: f})
		}
	}
	return e
}

func (e *exhibits) rates(ladders []ladder) (texttable.Table, chart.Figure) {
	t := texttable.Table{
		Name: "theory-rates", Title: "Rates: the slope of log median ISE against log n, with its standard error.",
		Header: []string{"model", "estimator", "all sizes", "the largest three"}, Labels: 2,
	}
	var f chart.Figure
	var slopes []float64
	for _, l := range ladders {
		p := logPanel(l.name(), "median ISE")
		for i, first := range estimatorsOf(l) {
			var medians trend
			for _, c := range l {
				if s := c.find(first.Label); s != nil {
					medians.add(c.N, s.median())
				}
			}
			if len(medians.n) >= ladderRungs {
				t.Rows = append(t.Rows, append([]string{l.name(), first.title()}, medians.slopes()...))
				_, slope, _ := medians.slope(0)
				slopes = append(slopes, slope)
				p.Marks = append(p.Marks, medians.marks(first.title(), chart.Style(i+1))...)
			}
		}
		f.Panels = append(f.Panels, p)
	}
	if slopes != nil {
		e.findings = append(e.findings, fmt.Sprintf("Median ISE goes as n to a power from %.2f to %.2f, by model and estimator.", slices.Min(slopes), slices.Max(slopes)))
	}
	return t, f
}

func (e *exhibits) gaps(ladders []ladder) (texttable.Table, chart.Figure) {
	t := texttable.Table{
		Name:   "theory-gap",
		Title:  "The price of not knowing the error: the median of ∫(unknown − known)² over the median ISE of known. It should vanish (Theorems 3.2, 3.5 and 3.6).",
		Header: []string{"model", "at the least n", "at the greatest n", "slope, all sizes", "the largest three"}, Labels: 1,
	}
	var f chart.Figure
	for _, l := range ladders {
		var shares trend
		for _, c := range l {
			gap := c.find("gap")
			if gap == nil {
				continue
			}
			if i := slices.IndexFunc(c.series, func(s *summary) bool { return s.Estimator == "known" && s.Bandwidth == gap.Bandwidth }); i >= 0 {
				shares.add(c.N, stats.MedianRatio(paired(gap, c.series[i])))
			}
		}
		if last := len(shares.n) - 1; last+1 >= ladderRungs {
			t.Rows = append(t.Rows, append([]string{l.name(), texttable.Number(shares.values[0].Value), texttable.Number(shares.values[last].Value)}, shares.slopes()...))
			e.findings = append(e.findings, fmt.Sprintf("For %s, the gap between unknown and known is %.2g%% of the ISE at n = %.0f and %.2g%% at n = %.0f.",
				l.name(), 100*shares.values[0].Value, shares.n[0], 100*shares.values[last].Value, shares.n[last]))
			p := logPanel(l.name(), "gap / ISE")
			p.Marks = shares.marks("ratio of medians", 1)
			f.Panels = append(f.Panels, p)
		}
	}
	return t, f
}

func (r *run) replication(ladders []ladder) (texttable.Table, chart.Figure) {
	t := texttable.Table{
		Name:   "theory-replication",
		Title:  "Repeats against M unreplicated values with known error: by claim (3.14) the ratios tend to 1.",
		Header: []string{"model", "n", "M", "mean ISE", "unreplicated", "ratio", "95% interval", "exact MISE", "unreplicated", "ratio"}, Labels: 1,
		Notes: []string{"Mean ISE is that of unknown. Exact MISE is that of known at its best fixed bandwidth, from Theorem 3.4."},
	}
	var f chart.Figure
	for _, l := range ladders {
		var simulated trend
		exact := chart.Line{Label: "exact MISE, known", Style: 2}
		for _, c := range l {
			twin := designOf(c.Cell)
			twin.n, twin.repeats = c.Measurements, "1"
			cells, ok := r.pick(twin)
			if !ok || c.Repeats == "1" || c.Flaw != "" || c.find("unknown") == nil || cells[0].find("known") == nil {
				continue
			}
			with, without := c.find("unknown"), cells[0].find("known")
			a, b := with.meanAgainst(without), without.meanAgainst(with)
			ratio := stats.Ratio{Value: a.Value / b.Value, LogSE: math.Hypot(a.SE/a.Value, b.SE/b.Value)}
			simulated.add(c.N, ratio)
			exact.X, exact.Y = append(exact.X, float64(c.N)), append(exact.Y, with.mise()/without.mise())
			t.Rows = append(t.Rows, []string{
				l.name(), texttable.Count(c.N), texttable.Count(c.Measurements), texttable.Number(a.Value), texttable.Number(b.Value), texttable.Number(ratio.Value), interval(ratio),
				texttable.Number(with.mise()), texttable.Number(without.mise()), texttable.Number(with.mise() / without.mise()),
			})
		}
		if exact.X != nil {
			p := logPanel(l.name(), "with repeats / without")
			p.Marks = []chart.Mark{
				chart.Line{X: exact.X, Y: slices.Repeat([]float64{1}, len(exact.X))}, exact, simulated.points("mean ISE, unknown", 1),
			}
			f.Panels = append(f.Panels, p)
		}
	}
	return t, f
}

// meanAgainst returns the mean ISE, with the largest of either series in the place of each failed fit.
func (s *summary) meanAgainst(other *summary) stats.Measure {
	mean := func(values []float64) (m stats.Measure) {
		m.Value, m.SE = stats.Mean(values)
		return m
	}
	return stats.Penalised(mean, s.stood(), s.failed, max(floats.Norm(s.stood(), math.Inf(1)), floats.Norm(other.stood(), math.Inf(1))))
}

// mise is NaN where the exact MISE is not known.
func (s *summary) mise() float64 {
	if s.Curves == nil || s.Curves.MISE == 0 {
		return math.NaN()
	}
	return s.Curves.MISE
}
