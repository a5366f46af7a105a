package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.com/simstudy/internal/atomicfile"
)

// Tidy renames damaged files, so that they are kept but not read again, and
// removes the temporary files of writers that died a day ago or more.
func (r *Results) Tidy() error {
	for _, path := range r.damaged {
		if err := move(path, path+".damaged"); err != nil {
			return err
		}
		delete(r.loaded, filepath.Base(path)) // a sound copy would have the same name
	}
	r.damaged, r.Damaged = nil, nil
	atomicfile.Sweep(r.dir)
	atomicfile.Sweep(filepath.Join(r.dir, piecesName))
	return nil
}

// move renames a file if it is there.
func move(from, to string) error {
	if err := atomicfile.Rename(from, to); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// SetAside moves a folder's run into a new subfolder, and returns that, or "" if
// there was no run. The files that derived names go with it; derived may be nil.
func SetAside(dir string, derived func(*Results) []string) (string, error) {
	r, err := Open(dir)
	switch {
	case errors.Is(err, ErrNoRun):
		return "", nil
	case Unreadable(err):
		return "", err
	case err != nil: // a run that will not open may still be moved, but not another program's manifest
		entries, _ := atomicfile.List(filepath.Join(dir, piecesName))
		if _, newer := errors.AsType[newerError](err); !newer && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return isStored(e.Name()) }) {
			return "", fmt.Errorf("%w\nNothing was changed. Move that file, or give another folder with --out", err)
		}
		r = Create(dir, 0)
	}
	aside, err := makeAside(dir)
	if err != nil {
		return "", err
	}
	var names []string
	if derived != nil {
		names = derived(r)
	}
	// The manifest goes last, so that a crash here leaves a run that is seen to be partial.
	for _, name := range append(names, curvesName, glossaryName, piecesName, manifestName+".damaged", manifestName) {
		if err := move(filepath.Join(dir, name), filepath.Join(aside, name)); err != nil {
			return "", err
		}
	}
	return aside, errors.Join(atomicfile.SyncDir(aside), atomicfile.SyncDir(dir))
}

// Unreadable reports an error of Open that comes from the file system, and says nothing against the run.
func Unreadable(err error) bool {
	_, is := errors.AsType[*fs.PathError](err)
	return is
}

// makeAside makes a subfolder with the usual permissions, which [os.MkdirTemp] does not give.
func makeAside(dir string) (string, error) {
	for number := 1; ; number++ {
		aside := filepath.Join(dir, fmt.Sprint(time.Now().Format("replaced-2006-01-02-"), number))
		if err := os.Mkdir(aside, 0o777); !errors.Is(err, fs.ErrExist) {
			return aside, err
		}
	}
}
