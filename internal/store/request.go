package store

import (
	"crypto/sha256"
	"errors"
	"path/filepath"
	"slices"

	"example.com/simstudy/internal/atomicfile"
)

// A request is a copy of the manifest from when more was asked for. Like a piece it
// is named by its checksum and never changed, so no writer can undo another's.
const requestSuffix = ".request"

func requestName(content []byte) string { return nameOf(sha256.Sum256(content)) + requestSuffix }

// saveRequest stores a request, unless those stored ask for all that r wants. Either way it leaves r refreshed.
func (r *Results) saveRequest() error {
	if err := r.Refresh(); err != nil || !slices.ContainsFunc(r.All(), (*Series).unrequested) {
		return err
	}
	content, err := r.encode(Manifest{Study: r.Study, Seed: r.Seed, Program: r.Program})
	if err != nil {
		return err
	}
	path := filepath.Join(r.dir, piecesName, requestName(content))
	if err := atomicfile.Durable(path, content); err != nil {
		return err
	}
	err = r.Refresh()
	if _, rival := errors.AsType[conflictError](err); rival { // it began at the same moment, and this one gives way
		return errors.Join(err, atomicfile.Remove(path))
	}
	return err
}

func (s *Series) unrequested() bool {
	return s.Wanted > s.requested || slices.ContainsFunc(s.ScoreSeries, func(c *ScoreSeries) bool { return c.Wanted > c.requested })
}

func (r *Results) loadRequest(path string, content []byte) error {
	if requestName(content) != filepath.Base(path) {
		return errChecksum
	}
	m, err := decodeManifest(path, content)
	if err != nil {
		return err
	}
	if !r.seedKnown {
		r.Manifest = m.Manifest
	}
	var cells []Cell
	for _, c := range m.Cells {
		cells = append(cells, c.Cell)
	}
	if err := r.admit(path, m.Seed, cells, m.Externals); err != nil {
		return err
	}
	m.merge(r, true)
	r.request = path
	return nil
}
