package store

import "time"

// Timing is the time that so many fits took, all told.
type Timing struct {
	Fits    int           `json:"fits"`
	Elapsed time.Duration `json:"nanoseconds"`
}

func (t *Timing) add(more Timing) {
	t.Fits += more.Fits
	t.Elapsed += more.Elapsed
}

// AddTime records how long one of the series' fits took, to be saved with the next piece.
func AddTime(s *Series, took time.Duration) { s.unsavedTime.add(Timing{1, took}) }

// StoredTime returns the sum over the pieces that have been read, whichever command wrote them. Formats 1 and 2 have none.
func StoredTime(s *Series) Timing { return s.storedTime }
