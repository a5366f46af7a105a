package runner

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"example.com/simstudy/internal/store"
)

const (
	// tolerance is how far h and ISE may differ between CPUs, relatively.
	tolerance = 1e-6
	// Up to checkedRows of each stored series are recomputed: one at least, and
	// no more once checkTime has passed.
	checkedRows = 8
	checkTime   = 20 * time.Millisecond
)

// open returns the folder's results, if the job may add to them.
func open(ctx context.Context, dir string, job Job) (*store.Results, error) {
	if job.Fresh {
		aside, err := store.SetAside(dir, job.Derived)
		if aside != "" {
			job.warn("the earlier run is now in " + aside)
		}
		return store.Create(dir, job.Seed), err
	}
	results, err := store.Open(dir)
	if errors.Is(err, store.ErrNoRun) {
		return store.Create(dir, job.Seed), nil
	}
	if err == nil {
		err = verify(ctx, results, job)
	}
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w\nNothing was changed. Give --fresh to start afresh there, or another folder with --out", err)
	}
	return results, err
}

func verify(ctx context.Context, results *store.Results, job Job) error {
	if results.Seed != job.Seed {
		return fmt.Errorf("%s holds a run with seed %d, and this one has seed %d", results.Dir(), results.Seed, job.Seed)
	}
	for _, cell := range job.storedCells(results) {
		if stored, now := results.Cell(cell.ID()), describe(&cell, job.Seed); !stored.Same(now) {
			return fmt.Errorf("%s holds cell %s, whose %s has changed since", results.Dir(), stored.ID, difference(stored, now))
		}
	}
	return job.eachStored(ctx, results, func(w *worker, fit int, s *store.Series) error {
		start, last, checked := time.Now(), s.Last(), 0
		for dataset := last; dataset > 0 && (checked == 0 || time.Since(start) < checkTime); dataset -= last/checkedRows + 1 {
			if !s.Has(dataset) {
				continue
			}
			checked++
			if stored, now := s.Row(dataset), w.row(dataset, fit); !agree(stored, now) {
				return fmt.Errorf("%s holds results that this code no longer gives: %s on dataset %d of %s had h = %.8g and ISE %.8g (%s), "+
					"and now has h = %.8g and ISE %.8g (%s)", results.Dir(), s.Estimator, dataset, s.Cell, stored.H, stored.ISE, stored.Status, now.H, now.ISE, now.Status)
			}
		}
		return nil
	})
}

// difference names the first part of the probe that has moved.
func difference(stored *store.Cell, now store.Cell) string {
	for i, part := range []string{"law of X", "error law", "true curve or response"} {
		if i < len(stored.Probe) && !store.Close(stored.Probe[i], now.Probe[i], tolerance) {
			return part
		}
	}
	return "definition"
}

// agree compares failures by kind, since their text may hold an address, and
// flagged fits by h alone, since a pole magnifies rounding.
func agree(a, b store.Row) bool {
	kind := func(r store.Row) string { return strings.SplitN(string(r.Status), ":", 2)[0] }
	return kind(a) == kind(b) && store.Close(a.H, b.H, tolerance) &&
		(a.Status.Flagged() || store.Close(a.ISE, b.ISE, tolerance))
}
