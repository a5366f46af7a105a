package runner

import "example.com/simstudy/internal/store"

type (
	// Results holds a run, and is not safe for concurrent use. All lists its
	// series, Find looks one up, and Progress says how much is done.
	Results = store.Results
	// Manifest says what made a run: its Study, Seed, Version and CPU path.
	Manifest = store.Manifest
	// Series is one estimator and bandwidth rule on one cell. Rows yields its
	// fits by dataset number, and Scores the ISEs of those that did not fail.
	Series = store.Series
	// Key names a series by its Cell's ID, its Estimator and its Bandwidth.
	Key = store.Key
	// Cell is a cell as it is stored: its names and sizes, without its code.
	Cell = store.Cell
	// Row is one fit's bandwidth H, its ISE and its Status.
	Row = store.Row
	// Status is "ok", or a kind of trouble with the detail. See its methods Failed and Flagged.
	Status = store.Status
	// Curves holds the truth and the estimates that a report draws for a series.
	Curves = store.Curves
	// Pointwise holds the bias and variance of a series' estimates along x.
	Pointwise = store.Pointwise
	// ScoreSeries is one score of a series' fits, with its Name and Truth. A
	// series lists them, and its FindScore looks one up.
	ScoreSeries = store.ScoreSeries
	// ScoreRow is one fit's Estimate of a score, with any interval, and its Status.
	ScoreRow = store.ScoreRow
	// External describes an estimator or a model that is another program, or a pilot: its Name, What it is, and a Digest of that.
	External = store.External
)

// Open reads the run that is stored in a folder, and does not change it.
func Open(dir string) (*Results, error) { return store.Open(dir) }

// NewResults returns empty results that have no folder, for [Extend] to fill.
func NewResults(seed uint64) *Results { return store.New(seed) }
