package store

import (
	"cmp"
	"slices"
)

// Inapplicable is an estimator that was asked for on a cell which it cannot fit. It has no rows.
type Inapplicable struct {
	Cell      Cell   `json:"cell"`
	Estimator string `json:"estimator"`
	Bandwidth string `json:"bandwidth"`
	Reason    string `json:"reason"`
	// Asked reports that the present command asked for it.
	Asked bool `json:"-"`
}

func (i Inapplicable) key() Key { return Key{i.Cell.ID, i.Estimator, i.Bandwidth} }

// NoteInapplicable records what the present command has asked for in vain.
func NoteInapplicable(r *Results, i Inapplicable) {
	i.Asked = true
	r.inapplicable[i.key()] = i
}

// admitInapplicable takes in a file's records, unless r has them already.
func (r *Results) admitInapplicable(records []Inapplicable) {
	for _, i := range records {
		if _, held := r.inapplicable[i.key()]; !held {
			r.inapplicable[i.key()] = i
		}
	}
}

// AllInapplicable returns the records in the order of tables. It leaves out any that a later command has found a way to fit.
func AllInapplicable(r *Results) (all []Inapplicable) {
	for k, i := range r.inapplicable {
		if held := r.cells[k.Cell]; held != nil {
			i.Cell = *held // for its present labels
		}
		if r.series[k] == nil {
			all = append(all, i)
		}
	}
	slices.SortFunc(all, func(a, b Inapplicable) int {
		return cmp.Or(CompareCells(&a.Cell, &b.Cell), cmp.Compare(a.Estimator, b.Estimator), cmp.Compare(a.Bandwidth, b.Bandwidth))
	})
	return all
}
