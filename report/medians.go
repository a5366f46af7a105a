package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

const (
	mediansName = "medians"
	// mostColumns is the number of medians that fit across a page.
	mostColumns = 8
)

// best returns the estimator whose median ISE is clearly below each other's, or nil. That the least beats
// every other at the 5% level, two-sided, has no more than that chance where it is not truly the least.
func (c cell) best() *summary {
	estimators := estimatorsOf([]cell{c})
	if len(estimators) < 2 || slices.ContainsFunc(estimators, func(s *summary) bool { return s.datasets == 0 }) {
		return nil
	}
	least := slices.MinFunc(estimators, func(a, b *summary) int { return cmp.Compare(a.ise.Median(), b.ise.Median()) })
	if slices.ContainsFunc(estimators, func(s *summary) bool { return s != least && !compare(least, s).clearlyBetter() }) {
		return nil
	}
	return least
}

// clearlyBetter asks it of the share of datasets won too, since with few datasets the ratio's interval can be too short.
func (c comparison) clearlyBetter() bool {
	_, high := c.ratio.Interval()
	return (high < 1 || c.ratio.Value == 0) && c.won > 0.5+(stats.Z95*math.Sqrt(float64(c.pairs))+1)/2/float64(c.pairs)
}

// pivot says which of a series' labels go across the table.
type pivot struct {
	columns []string
	across  func(*summary) string
	// without names the columns of labels that across stands for.
	without []string
	note    string
}

func size(c *store.Cell) string {
	if strings.ContainsAny(c.Repeats, ":x") {
		return fmt.Sprintf("%d×(%s)", c.N, c.Repeats)
	}
	return fmt.Sprintf("%d×%s", c.N, c.Repeats)
}

// pivots returns the ways to lay the table out, Table 1's first.
func (r *run) pivots() []pivot {
	sizes := pivot{across: func(s *summary) string { return size(s.Def) }, without: []string{"n", "repeats"}, note: "Columns are subjects × repeats."}
	for _, c := range slices.SortedStableFunc(slices.Values(r.definitions()), func(a, b *store.Cell) int { return cmp.Or(a.N-b.N, a.Measurements-b.Measurements) }) {
		sizes.columns = appendNew(sizes.columns, size(c))
	}
	estimators := pivot{across: (*summary).title, without: []string{"estimator"}, note: "Columns are estimators."}
	for _, s := range r.mediansShown() {
		estimators.columns = appendNew(estimators.columns, s.title())
	}
	return []pivot{sizes, estimators, {columns: []string{"median"}, across: func(*summary) string { return "median" }}}
}

// mediansShown returns the series that have an entry in the table.
func (r *run) mediansShown() (shown []*summary) {
	for _, c := range r.cells {
		shown = append(shown, estimatorsOf([]cell{c})...)
	}
	return r.withInapplicable(shown)
}

func appendNew[E comparable](list []E, e E) []E {
	if slices.Contains(list, e) {
		return list
	}
	return append(list, e)
}

// mediansTable is laid out as Table 1 is, unless that would be too wide, or over twice as long as need be.
func (r *run) mediansTable() texttable.Table {
	var t texttable.Table
	best, scales := map[*summary]bool{}, r.scales()
	for _, c := range r.cells {
		best[c.best()] = true
	}
	for _, p := range r.pivots() {
		if len(p.columns) > mostColumns {
			continue
		}
		if next := r.pivoted(p, best, scales); t.Rows == nil || 2*len(next.Rows) < len(t.Rows) {
			t = next
		}
	}
	if len(t.Best) > 0 {
		t.Notes = append(t.Notes, "A cell's best is marked if it is so beyond Monte Carlo error (5% level).")
	} else if len(r.comparisons) > 0 {
		t.Notes = append(t.Notes, "In no cell is one estimator the best beyond Monte Carlo error (5% level).")
	}
	if slices.ContainsFunc(estimatorsOf(r.cells), (*summary).isGap) {
		t.Notes = append(t.Notes, gapNote)
	}
	t.Notes = slices.Concat(t.Notes, failureNote(r.cells), r.advantages(), r.inapplicableNotes())
	return t.Condensed(page.CellColumn)
}

func (r *run) pivoted(p pivot, best map[*summary]bool, scales map[design]float64) texttable.Table {
	header, name := r.cellColumns()
	header = append(header, "estimator", "scale")
	times := "times the scale"
	if all := slices.Compact(slices.Sorted(maps.Values(scales))); len(all) == 1 {
		times, p.without = "× "+powerText(all[0]), append(p.without, "scale")
	}
	down := func(labels []string) (kept []string) {
		for k, label := range labels {
			if !slices.Contains(p.without, header[k]) {
				kept = append(kept, label)
			}
		}
		return kept
	}
	t := texttable.Table{
		Name: mediansName, Title: strings.TrimSpace("Median ISE " + times + ", ± its standard error. " + p.note),
		Header: append(down(header), p.columns...), Labels: len(down(header)), Pivoted: true, Best: map[texttable.Position]bool{},
	}
	rows := map[string]int{}
	for _, s := range r.mediansShown() {
		scale := cmp.Or(scales[truthOf(s.Def)], 1)
		labels := down(append(name(s.Def), s.title(), powerText(scale)))
		key := strings.Join(labels, "\n")
		if _, seen := rows[key]; !seen {
			rows[key], t.Rows = len(t.Rows), append(t.Rows, append(labels, slices.Repeat([]string{"–"}, len(p.columns))...))
		}
		at := texttable.Position{Row: rows[key], Value: slices.Index(p.columns, p.across(s))}
		t.Rows[at.Row][t.Labels+at.Value] = medianEntry(scale*s.ise.Median(), scale*s.ise.MedianSE())
		if s.whyNot != "" {
			t.Rows[at.Row][t.Labels+at.Value] = notApplicable
		} else if best[s] {
			t.Best[at] = true
		}
	}
	return t
}

// truthOf returns the part of a cell's design that says what is estimated, and where.
func truthOf(c *store.Cell) design {
	return design{target: c.Target, curve: c.Curve, details: store.Details{Low: c.Details.Low, High: c.Details.High}}
}

// scales returns, for each density and curve, the power of ten that puts its typical median from 0.5 to 5.
func (r *run) scales() map[design]float64 {
	medians, scales := map[design][]float64{}, map[design]float64{}
	for _, c := range r.cells {
		scales[truthOf(c.Cell)] = 1
		for _, s := range estimatorsOf([]cell{c}) {
			if median := s.ise.Median(); median > 0 && median < math.Inf(1) {
				medians[truthOf(c.Cell)] = append(medians[truthOf(c.Cell)], median)
			}
		}
	}
	for d, values := range medians {
		scales[d] = math.Pow10(-int(math.Floor(math.Log10(2 * stats.Sort(values).Median()))))
	}
	return scales
}

// medianEntry has two decimals, as Table 1 has, unless that leaves too few digits or too many.
func medianEntry(median, se float64) string {
	switch {
	case !(median >= 0.1 && median < 100 && se < 100):
		return plusMinus(median, se)
	case median >= 10 && se >= 0.05:
		return fmt.Sprintf("%.1f ± %.1f", median, se)
	case se < 0.005:
		return fmt.Sprintf("%.2f ± %.1g", median, se)
	}
	return fmt.Sprintf("%.2f ± %.2f", median, se)
}

// powerText spells a power of ten in at most five characters.
func powerText(scale float64) string {
	if scale < 0.001 || scale > 10000 {
		return fmt.Sprintf("1e%.0f", math.Log10(scale))
	}
	return fmt.Sprint(scale)
}
