package report

import (
	"io"
	"slices"

	"example.com/simstudy/internal/store"
)

// timesFile is the one file of a report that depends on the machine and its load. No other shows a time.
const timesFile = "times.csv"

func (r *run) timed() bool {
	return slices.ContainsFunc(r.all, func(s *summary) bool { return store.StoredTime(s.Series).Fits > 0 })
}

func (r *run) writeTimes(w io.Writer) error {
	out := r.keyed(w, "fits", "seconds", "seconds_per_fit", "bandwidth")
	for _, s := range r.all {
		t := store.StoredTime(s.Series)
		r.key(out, s).Int(t.Fits).Float(t.Elapsed.Seconds(), t.Elapsed.Seconds()/float64(t.Fits)).Text(s.Bandwidth)
		r.end(out, s)
	}
	return out.Err()
}
