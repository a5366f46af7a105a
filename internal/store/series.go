package store

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"example.com/simstudy/internal/glossary"
)

// Row is the outcome of one fit. H and ISE are NaN where there is none.
type Row struct {
	H, ISE float64
	Status Status
}

// Series holds one estimator's rows on one cell, by dataset number from 1.
type Series struct {
	Key
	Def *Cell
	// Label is the estimator's name, with @ and the rule added where the cell
	// has it under several bandwidths. Results.All sets it.
	Label string
	// Wanted is the most datasets that have been asked for.
	Wanted int
	// Asked reports that the present command asked for the series.
	Asked bool
	// Timed counts the fits that the present command made, in Elapsed all told.
	Timed   int
	Elapsed time.Duration
	// Command is a command line that makes the series.
	Command string
	// Curves is nil until the quartile curves are known.
	Curves *Curves
	// ScoreSeries holds the scores that are kept beside the ISE, in order of name.
	ScoreSeries []*ScoreSeries

	ledger
	h, ise []float64

	unsavedTime, storedTime Timing
}

// DefaultBandwidth reports whether the series uses the paper's rule, or needs none.
func (s *Series) DefaultBandwidth() bool {
	return s.Bandwidth == EstimandOf(s.Def).DefaultRule || s.Bandwidth == glossary.NoRule
}

// Want asks for datasets 1 to count, and makes room for them. Any more that were asked for stay wanted.
func (s *Series) Want(count int) {
	s.Wanted = max(s.Wanted, count)
	s.grow(count)
}

func (s *Series) grow(count int) {
	if count > len(s.h) {
		s.h, s.ise, s.code = lengthen(s.h, count), lengthen(s.ise, count), lengthen(s.code, count)
	}
}

// Row returns the row of a dataset that has one.
func (s *Series) Row(dataset int) Row {
	return Row{s.h[dataset-1], s.ise[dataset-1], s.status(dataset)}
}

// Add records a new row, to be saved with the next piece.
func (s *Series) Add(dataset int, row Row) {
	if s.set(dataset, row) {
		s.noteUnsaved(dataset)
	}
}

// set keeps the first row given for a dataset, and reports whether this is it.
func (s *Series) set(dataset int, row Row) bool {
	if !s.enter(dataset, row.Status) {
		return false
	}
	s.grow(dataset)
	s.h[dataset-1], s.ise[dataset-1] = row.H, row.ISE
	return true
}

// Rows yields the rows held, in the order of their datasets.
func (s *Series) Rows() iter.Seq2[int, Row] { return rows(&s.ledger, s.Row) }

// Missing counts the wanted datasets that lack their row, or a score that is wanted of them.
func (s *Series) Missing() int {
	missing := 0
	for dataset := 1; dataset <= s.Wanted; dataset++ {
		lacks := func(c *ScoreSeries) bool { return dataset <= c.Wanted && !c.Has(dataset) }
		if !s.Has(dataset) || slices.ContainsFunc(s.ScoreSeries, lacks) {
			missing++
		}
	}
	return missing
}

// Scores returns the ISEs of the fits that did not fail, in dataset order.
func (s *Series) Scores() []float64 {
	scores := make([]float64, 0, len(s.code))
	for _, row := range s.Rows() {
		if !row.Status.Failed() {
			scores = append(scores, row.ISE)
		}
	}
	return scores
}

// Quartiles returns the datasets whose ISEs are the three quartiles, and false
// if no fit has one.
func (s *Series) Quartiles() (datasets [3]int, ok bool) {
	scores := s.Scores()
	if len(scores) == 0 {
		return datasets, false
	}
	slices.Sort(scores)
	for dataset, row := range s.Rows() {
		for q := range datasets {
			if rank := int(math.Round(float64((q+1)*(len(scores)-1)) / 4)); row.ISE == scores[rank] {
				datasets[q] = cmp.Or(datasets[q], dataset)
			}
		}
	}
	return datasets, true
}
