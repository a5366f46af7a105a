package report

import (
	"fmt"
	"io"
	"slices"

	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

// notApplicable stands in a table for the result of an estimator that cannot fit the cell.
const notApplicable = "n/a"

// inapplicableOf returns a summary without rows for each such estimator and cell.
func inapplicableOf(results *store.Results) (all []*summary) {
	for _, i := range store.AllInapplicable(results) {
		key := store.Key{Cell: i.Cell.ID, Estimator: i.Estimator, Bandwidth: i.Bandwidth}
		s := &summary{Series: &store.Series{Key: key, Def: &i.Cell, Asked: i.Asked}, whyNot: i.Reason}
		s.Label = s.title()
		all = append(all, s)
	}
	return all
}

// withInapplicable returns the series and the run's inapplicable ones, in the order of their cells.
func (r *run) withInapplicable(series []*summary) []*summary {
	all := slices.Concat(series, r.inapplicable)
	slices.SortStableFunc(all, func(a, b *summary) int { return store.CompareCells(a.Def, b.Def) })
	return all
}

// inapplicableAmong returns the summaries of those of the estimators that cannot fit the cell.
func (r *run) inapplicableAmong(estimators []*summary, c cell) (found []*summary) {
	for _, s := range r.inapplicable {
		if s.Cell == c.ID && slices.ContainsFunc(estimators, func(e *summary) bool { return e.Label == s.Label }) {
			found = append(found, s)
		}
	}
	return found
}

// inapplicableNotes has a sentence for each estimator and reason.
func (r *run) inapplicableNotes() (notes []string) {
	type cause struct{ estimator, reason string }
	var causes []cause
	cells := map[cause]int{}
	for _, s := range r.inapplicable {
		c := cause{s.title(), s.whyNot}
		causes = appendNew(causes, c)
		cells[c]++
	}
	for _, c := range causes {
		notes = append(notes, fmt.Sprintf("%s is not applicable (%s) in %s: %s.", c.estimator, notApplicable, texttable.Counted(cells[c], "cell"), c.reason))
	}
	return notes
}

func (r *run) writeInapplicable(w io.Writer) error {
	out := r.keyed(w, "reason", "bandwidth")
	for _, s := range r.inapplicable {
		r.key(out, s).Text(s.whyNot, s.Bandwidth)
		r.end(out, s)
	}
	return out.Err()
}
