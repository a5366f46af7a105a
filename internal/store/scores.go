package store

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// ScoreRow is what one score made of one fit. Numbers are NaN where there is none.
type ScoreRow struct {
	Estimate, Low, High float64
	Status              Status
}

// ScoreSeries holds one score of a series' fits, by dataset number from 1.
type ScoreSeries struct {
	Name  string
	Truth float64
	// Wanted is the most datasets that have been asked for, and at most the series' own.
	Wanted int
	// Command is a command line that makes it.
	Command string

	ledger
	estimate  []float64
	intervals [][2]float64 // nil until a row has one
}

// FindScore returns the score of that name, or nil.
func (s *Series) FindScore(name string) *ScoreSeries {
	if i, found := s.searchScore(name); found {
		return s.ScoreSeries[i]
	}
	return nil
}

func (s *Series) searchScore(name string) (int, bool) {
	return slices.BinarySearchFunc(s.ScoreSeries, name, func(c *ScoreSeries, name string) int { return cmp.Compare(c.Name, name) })
}

// KeepScore returns the score of that name, adding it if it is new.
func KeepScore(s *Series, name string, truth float64) *ScoreSeries {
	i, found := s.searchScore(name)
	if !found {
		s.ScoreSeries = slices.Insert(s.ScoreSeries, i, &ScoreSeries{Name: name, Truth: truth, ledger: ledger{results: s.results}})
	}
	return s.ScoreSeries[i]
}

// WantScore is [Series.Want] for a score.
func WantScore(c *ScoreSeries, count int) {
	c.Wanted, c.code, c.estimate = max(c.Wanted, count), lengthen(c.code, count), lengthen(c.estimate, count)
}

// AddScore records a new row, to be saved with the next piece.
func AddScore(c *ScoreSeries, dataset int, row ScoreRow) {
	if c.set(dataset, row) {
		c.noteUnsaved(dataset)
	}
}

// set keeps the first row given for a dataset, and reports whether this is it.
func (c *ScoreSeries) set(dataset int, row ScoreRow) bool {
	if !c.enter(dataset, row.Status) {
		return false
	}
	c.estimate = lengthen(c.estimate, dataset)
	c.estimate[dataset-1] = row.Estimate
	if !math.IsNaN(row.Low) || !math.IsNaN(row.High) {
		for len(c.intervals) < len(c.estimate) {
			c.intervals = append(c.intervals, [2]float64{math.NaN(), math.NaN()})
		}
		c.intervals[dataset-1] = [2]float64{row.Low, row.High}
	}
	return true
}

// Row returns the row of a dataset that has one.
func (c *ScoreSeries) Row(dataset int) ScoreRow {
	row := ScoreRow{c.estimate[dataset-1], math.NaN(), math.NaN(), c.status(dataset)}
	if dataset <= len(c.intervals) {
		row.Low, row.High = c.intervals[dataset-1][0], c.intervals[dataset-1][1]
	}
	return row
}

// Rows yields the rows held, in the order of their datasets.
func (c *ScoreSeries) Rows() iter.Seq2[int, ScoreRow] { return rows(&c.ledger, c.Row) }
