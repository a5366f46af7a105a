package store

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// ErrNoRun reports a folder that is absent or holds no run.
var ErrNoRun = errors.New("holds no run (there is no manifest.json)")

// Create returns empty results for a folder, and does not touch the folder.
func Create(dir string, seed uint64) *Results {
	r := New(seed)
	r.dir = dir
	return r
}

// Open reads a folder, and does not change it.
func Open(dir string) (*Results, error) {
	r := Create(dir, 0)
	unread := r.readManifest()
	if _, newer := errors.AsType[newerError](unread); newer {
		return nil, unread
	}
	if err := r.load(unread == nil); err != nil {
		return nil, err
	}
	switch {
	case unread != nil && len(r.series) > 0:
		r.Study = filepath.Base(dir)
		r.Damaged = append(r.Damaged, fmt.Sprintf("the pieces were read without their manifest, "+
			"so how many datasets were wanted is not known (%v)", unread))
	case errors.Is(unread, fs.ErrNotExist):
		return nil, fmt.Errorf("%s %w", dir, ErrNoRun)
	case unread != nil:
		return nil, unread
	}
	r.readCurves()
	return r, nil
}

// Refresh reads the pieces that have appeared since the folder was opened.
func (r *Results) Refresh() error { return r.load(true) }

func (r *Results) load(seedKnown bool) error {
	entries, err := os.ReadDir(filepath.Join(r.dir, piecesName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), pieceSuffix) || r.loaded[entry.Name()] {
			continue
		}
		r.loaded[entry.Name()] = true
		path := filepath.Join(r.dir, piecesName, entry.Name())
		content, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) { // another process has set it aside
			continue
		} else if err != nil {
			return err
		}
		p, err := decodePiece(path, content)
		if _, newer := errors.AsType[newerError](err); newer {
			return err
		} else if err != nil {
			r.Damaged = append(r.Damaged, fmt.Sprintf("the piece %s is damaged (%v)", path, err))
			r.damaged = append(r.damaged, path)
			continue
		}
		if !seedKnown {
			r.Seed, seedKnown = p.header.Seed, true
		}
		if err := r.admit(path, p.header); err != nil {
			return err
		}
		p.merge(r)
	}
	for _, s := range r.series {
		if s.Wanted == 0 { // the manifest does not list it
			s.Wanted = s.Last()
		}
		for _, c := range s.ScoreSeries {
			if c.Wanted == 0 {
				c.Wanted = min(c.Last(), s.Wanted)
			}
		}
	}
	return nil
}

// admit refuses a piece of another design, as can be copied in by hand or left
// by two different runs that started at the same moment.
func (r *Results) admit(path string, h pieceHeader) error {
	if h.Seed != r.Seed {
		return fmt.Errorf("%s was made with seed %d and the rest of the folder with seed %d", path, h.Seed, r.Seed)
	}
	for _, s := range h.Series {
		if held := r.cells[s.Cell.ID]; held != nil && !held.Same(s.Cell) {
			return fmt.Errorf("%s and the rest of the folder define cell %s differently", path, s.Cell.ID)
		}
	}
	return nil
}

// Same reports whether two cells generate the same data.
func (c *Cell) Same(d Cell) bool {
	return c.compare(&d) == 0 && slices.EqualFunc(c.Probe, d.Probe, func(a, b float64) bool { return Close(a, b, 1e-9) })
}

// Close reports whether a and b agree to a relative tolerance, or are both NaN.
func Close(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b)) || math.IsNaN(a) && math.IsNaN(b)
}
