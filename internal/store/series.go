package store

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"example.com/simstudy/internal/defaultrule"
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
	// Wanted is the number of datasets last asked for. More may be held.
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

	results *Results
	h, ise  []float64
	code    []uint32
	unsaved []uint32 // dataset numbers
}

// DefaultBandwidth reports whether the series uses the paper's rule.
func (s *Series) DefaultBandwidth() bool { return s.Bandwidth == defaultrule.Name(s.Def.Curve != "") }

// Want asks for datasets 1 to count, and makes room for them.
func (s *Series) Want(count int) {
	s.Wanted = count
	s.grow(count)
}

func (s *Series) grow(count int) {
	if more := count - len(s.code); more > 0 {
		s.h = append(s.h, make([]float64, more)...)
		s.ise = append(s.ise, make([]float64, more)...)
		s.code = append(s.code, make([]uint32, more)...)
	}
}

// Has reports whether the dataset has a row.
func (s *Series) Has(dataset int) bool { return dataset <= len(s.code) && s.code[dataset-1] != 0 }

// Row returns the row of a dataset that has one.
func (s *Series) Row(dataset int) Row {
	i := dataset - 1
	return Row{s.h[i], s.ise[i], s.results.statuses[s.code[i]]}
}

// Add records a new row, to be saved with the next piece.
func (s *Series) Add(dataset int, row Row) {
	if s.set(dataset, row) && s.results.dir != "" {
		s.unsaved = append(s.unsaved, uint32(dataset))
	}
}

// set keeps the first row given for a dataset, and reports whether this is it.
func (s *Series) set(dataset int, row Row) bool {
	if s.Has(dataset) {
		return false
	}
	s.grow(dataset)
	i := dataset - 1
	s.h[i], s.ise[i], s.code[i] = row.H, row.ISE, s.results.code(row.Status)
	return true
}

// Rows yields the rows held, in the order of their datasets.
func (s *Series) Rows() iter.Seq2[int, Row] {
	return func(yield func(int, Row) bool) {
		for i, code := range s.code {
			if code != 0 && !yield(i+1, s.Row(i+1)) {
				return
			}
		}
	}
}

// Last returns the highest dataset that has a row, or 0.
func (s *Series) Last() int {
	last := len(s.code)
	for last > 0 && !s.Has(last) {
		last--
	}
	return last
}

// Missing counts the wanted datasets that have no row.
func (s *Series) Missing() int {
	missing := 0
	for dataset := 1; dataset <= s.Wanted; dataset++ {
		if !s.Has(dataset) {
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
