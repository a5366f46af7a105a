package store

import "iter"

// ledger records which datasets have a row, and its status.
type ledger struct {
	results *Results
	code    []uint32 // see Results.statuses
	unsaved []uint32 // dataset numbers
	// requested is the most datasets that a stored request asks for.
	requested int
}

// Has reports whether the dataset has a row.
func (l *ledger) Has(dataset int) bool { return dataset <= len(l.code) && l.code[dataset-1] != 0 }

// Last returns the highest dataset that has a row, or 0.
func (l *ledger) Last() int {
	last := len(l.code)
	for last > 0 && !l.Has(last) {
		last--
	}
	return last
}

func (l *ledger) status(dataset int) Status { return l.results.statuses[l.code[dataset-1]] }

// enter gives the dataset a row, and reports false if it has one already.
func (l *ledger) enter(dataset int, status Status) bool {
	if l.Has(dataset) {
		return false
	}
	l.code = lengthen(l.code, dataset)
	l.code[dataset-1] = l.results.code(status)
	return true
}

func (l *ledger) noteUnsaved(dataset int) {
	if l.results.dir != "" {
		l.unsaved = append(l.unsaved, uint32(dataset))
	}
}

func rows[R Row | ScoreRow](l *ledger, row func(dataset int) R) iter.Seq2[int, R] {
	return func(yield func(int, R) bool) {
		for i, code := range l.code {
			if code != 0 && !yield(i+1, row(i+1)) {
				return
			}
		}
	}
}

// lengthen pads s with zeros to at least that length.
func lengthen[E uint32 | float64](s []E, length int) []E {
	if more := length - len(s); more > 0 {
		return append(s, make([]E, more)...)
	}
	return s
}
