package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

const (
	summaryName = "summary"
	gapNote     = "gap is not an ISE: it is the integrated squared difference of unknown and known at the bandwidth of known."
)

// run is a set of results with the summary of each series.
type run struct {
	results     *store.Results
	all         []*summary
	cells       []cell
	comparisons []comparison
	scored      []*performance
	// verdicts are those on the cells that are problems, worst first.
	verdicts verdicts
	// inapplicable has a summary, without rows, for each estimator and cell that it cannot fit. They are in no other field.
	inapplicable []*summary
	layout       store.CellCSV
	// partial is the warning that every exhibit of an unfinished run carries.
	partial string
	// crowded marks those of a large run that the figure on flaws covers. They get no other.
	crowded map[*store.Cell]bool
}

// cell is a cell with the summaries of its series.
type cell struct {
	*store.Cell
	series []*summary
	// costs is nil unless the cell has a flaw, and the run has it without.
	costs []flawCost
}

// summary describes one series, always from its raw rows.
type summary struct {
	*store.Series
	datasets, failed, flagged int
	// ise is infinite for a fit that failed, so that failing never helps an estimator.
	ise stats.Sorted
	// whyNot is empty unless the estimator cannot fit the cell.
	whyNot string
}

func newRun(results *store.Results) *run {
	r := &run{results: results, crowded: map[*store.Cell]bool{}}
	for _, series := range results.All() {
		s := summarise(series)
		if len(r.cells) == 0 || r.cells[len(r.cells)-1].Cell != s.Def {
			r.cells = append(r.cells, cell{Cell: s.Def})
		}
		last := &r.cells[len(r.cells)-1]
		r.all, last.series = append(r.all, s), append(last.series, s)
	}
	r.inapplicable = inapplicableOf(results)
	for i, c := range r.cells {
		r.comparisons, r.scored = append(r.comparisons, c.compare()...), append(r.scored, c.perform()...)
		r.cells[i].costs = r.flawCosts(c)
		if c.Drawn {
			r.verdicts = append(r.verdicts, c.judge()...)
		}
	}
	slices.SortStableFunc(r.verdicts, worseFirst)
	r.layout = store.NewCellCSV(r.definitions())
	if done, wanted := results.Progress(); done < wanted {
		r.partial = fmt.Sprintf("PARTIAL RUN: %s of %s fits are done.", texttable.Count(done), texttable.Count(wanted))
	}
	return r
}

func summarise(series *store.Series) *summary {
	s, scores := &summary{Series: series}, series.Scores()
	for _, row := range series.Rows() {
		s.datasets++
		if row.Status.Flagged() {
			s.flagged++
		}
	}
	s.failed = s.datasets - len(scores)
	s.ise = stats.WithFailures(scores, s.failed)
	return s
}

func (s *summary) estimand() *estimand.Estimand { return store.EstimandOf(s.Def) }

// stood returns the ISEs of the fits that did not fail.
func (s *summary) stood() stats.Sorted { return s.ise[:s.datasets-s.failed] }

func anySeries(cells []cell, is func(*summary) bool) bool {
	return slices.ContainsFunc(cells, func(c cell) bool { return slices.ContainsFunc(c.series, is) })
}

func anyFailed(cells []cell) bool {
	return anySeries(cells, func(s *summary) bool { return s.failed > 0 })
}

// mostlyFailed reports that half or more of the fits failed, which leaves the median infinite.
func (s *summary) mostlyFailed() bool { return math.IsInf(s.ise.Median(), 1) }

// failureNote returns a note for an exhibit of the cells' ISEs, if it needs one.
func failureNote(cells []cell) []string {
	if !anyFailed(cells) {
		return nil
	}
	return []string{"Some fits failed, and each counts as an infinite ISE."}
}

// asked returns the part of the run that the present command asked for, if it asked for any.
func (r *run) asked() *run {
	if part := r.restrictedTo(func(s *summary) bool { return s.Asked }); len(part.all) > 0 {
		return part
	}
	return r
}

// undrawn returns the part of the run that is reported cell by cell, which leaves out any problems.
func (r *run) undrawn() *run { return r.restrictedTo(func(s *summary) bool { return !s.Def.Drawn }) }

// restrictedTo returns a run that has just those series. That is r itself if it has no others.
func (r *run) restrictedTo(keep func(*summary) bool) *run {
	drop := func(s *summary) bool { return !keep(s) }
	part := *r
	part.all = slices.DeleteFunc(slices.Clone(r.all), drop)
	part.inapplicable = slices.DeleteFunc(slices.Clone(r.inapplicable), drop)
	if len(part.all)+len(part.inapplicable) == len(r.all)+len(r.inapplicable) {
		return r
	}
	part.scored = slices.DeleteFunc(slices.Clone(r.scored), func(p *performance) bool { return drop(p.of) })
	part.comparisons = slices.DeleteFunc(slices.Clone(r.comparisons), func(c comparison) bool { return drop(c.summary) })
	part.verdicts = r.verdicts.where(func(v verdict) bool { return keep(v.summary) })
	part.cells = nil
	for _, c := range r.cells {
		c.costs = slices.DeleteFunc(slices.Clone(c.costs), func(cost flawCost) bool { return drop(cost.summary) })
		c.series = slices.DeleteFunc(slices.Clone(c.series), drop)
		if len(c.series) > 0 {
			part.cells = append(part.cells, c)
		}
	}
	return &part
}

// median is the median ISE, with its relative standard error.
func (s *summary) median() stats.Ratio {
	return stats.Ratio{Value: s.ise.Median(), LogSE: s.ise.MedianSE() / s.ise.Median()}
}

func (s *summary) iqr() float64 { return s.ise.Quantile(0.75) - s.ise.Quantile(0.25) }

// find returns the cell's series with that label, or nil.
func (c cell) find(label string) *summary {
	if i := slices.IndexFunc(c.series, func(s *summary) bool { return s.Label == label }); i >= 0 {
		return c.series[i]
	}
	return nil
}

func (r *run) summaryTable() texttable.Table {
	header, name := r.cellColumns()
	t := texttable.Table{
		Name:   summaryName,
		Title:  fmt.Sprintf("Quartiles of the integrated squared error: study %s, seed %d.", r.results.Study, r.results.Seed),
		Header: append(header, "estimator", "datasets", "q1", "median", "± se", "q3"),
		Labels: len(header) + 1,
		Notes:  []string{"se is the Monte Carlo standard error of the median."},
	}
	if slices.ContainsFunc(r.all, (*summary).isGap) {
		t.Notes = append(t.Notes, gapNote)
	}
	troubled := slices.ContainsFunc(r.all, func(s *summary) bool { return s.failed+s.flagged > 0 })
	if troubled {
		t.Header = append(t.Header, "failed", "flagged")
		t.Notes = append(t.Notes, "A failed fit counts as an infinite ISE. A flagged fit counts with the ISE that it has.")
	}
	t.Notes = slices.Concat(t.Notes, r.advantages(), r.inapplicableNotes())
	for _, s := range r.withInapplicable(r.all) {
		if s.whyNot != "" {
			t.Rows = append(t.Rows, slices.Concat(name(s.Def), []string{s.title()}, slices.Repeat([]string{notApplicable}, len(t.Header)-t.Labels)))
			continue
		}
		row := append(name(s.Def), s.title(), strconv.Itoa(s.datasets), texttable.Number(s.ise.Quantile(0.25)),
			texttable.Number(s.ise.Median()), texttable.Number(s.ise.MedianSE()), texttable.Number(s.ise.Quantile(0.75)))
		if troubled {
			row = append(row, strconv.Itoa(s.failed), strconv.Itoa(s.flagged))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// title names the series for a reader, with any bandwidth but the paper's.
func (s *summary) title() string {
	if s.DefaultBandwidth() {
		return s.Estimator
	}
	return s.Estimator + "@" + s.Bandwidth
}
