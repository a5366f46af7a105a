package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Tidy renames damaged pieces, so that they are kept but not read again, and
// removes the temporary files of writers that died a day ago or more.
func (r *Results) Tidy() error {
	for _, path := range r.damaged {
		if err := os.Rename(path, path+".damaged"); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	r.damaged, r.Damaged = nil, nil
	entries, err := os.ReadDir(filepath.Join(r.dir, piecesName))
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".tmp") {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.Remove(filepath.Join(r.dir, piecesName, entry.Name())) // it is harmless if it stays
		}
	}
	return err
}

// SetAside moves a folder's run, and the files that derived accepts, into a new
// subfolder. It returns that, or "" if there was no run. derived may be nil.
func SetAside(dir string, derived func(name string) bool) (string, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	if !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == manifestName || e.Name() == piecesName }) {
		return "", nil
	}
	aside, err := os.MkdirTemp(dir, time.Now().Format("replaced-2006-01-02-"))
	if err != nil {
		return "", err
	}
	var names []string
	for _, entry := range entries {
		if derived != nil && derived(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	// The manifest goes last, so that a crash here leaves a run that is seen to be partial.
	for _, name := range append(names, curvesName, piecesName, manifestName) {
		if err := os.Rename(filepath.Join(dir, name), filepath.Join(aside, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return aside, nil
}
