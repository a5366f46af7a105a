package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"
)

// A step that fails for a passing reason is tried again, after pauses that double up to this.
const longestPause = time.Second

// windows is a variable so that tests elsewhere can stand in for it.
var windows = runtime.GOOS == "windows"

// Step is a kind of call on the file system.
type Step string

// The steps.
const (
	Creating Step = "create"
	Reading  Step = "read"
	Listing  Step = "list"
	Renaming Step = "rename"
	Removing Step = "remove"
	Syncing  Step = "sync"
)

var interceptor atomic.Pointer[func(Step, string) error]

// Intercept has before called ahead of each step, with the path that it acts on.
// An error from it takes the step's place. It is for tests, which it lets order and fail steps.
func Intercept(before func(step Step, path string) error) (restore func()) {
	interceptor.Store(&before)
	return func() { interceptor.Store(nil) }
}

func attempt(step Step, path string, do func() error) error {
	for pause := time.Millisecond; ; pause *= 2 {
		var err error
		if before := interceptor.Load(); before != nil {
			if fault := (*before)(step, path); fault != nil {
				err = &fs.PathError{Op: string(step), Path: path, Err: fault}
			}
		}
		if err == nil {
			err = do()
		}
		// On NFS a file that is renamed over while it is being read goes stale.
		if passing := errors.Is(err, syscall.ESTALE) || heldOpen(err); !passing || pause > longestPause {
			return err
		}
		time.Sleep(pause)
	}
}

// heldOpen reports the errors that Windows gives while another program has a file open.
func heldOpen(err error) bool {
	const accessDenied, sharingViolation syscall.Errno = 5, 32
	return windows && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

// Read is [os.ReadFile].
func Read(path string) (content []byte, err error) {
	err = attempt(Reading, path, func() error {
		content, err = os.ReadFile(path)
		return err
	})
	return content, err
}

// List is [os.ReadDir], and takes a folder that is absent to be empty.
func List(dir string) (entries []fs.DirEntry, err error) {
	err = attempt(Listing, dir, func() error {
		entries, err = os.ReadDir(dir)
		return unlessAbsent(err)
	})
	return entries, err
}

// Rename is [os.Rename].
func Rename(from, to string) error {
	return attempt(Renaming, to, func() error { return os.Rename(from, to) })
}

// Remove is [os.Remove], of a file that may be absent.
func Remove(path string) error {
	return attempt(Removing, path, func() error { return unlessAbsent(os.Remove(path)) })
}

func unlessAbsent(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// MakeDir is [os.MkdirAll], and waits until the disk has the folders that it makes.
func MakeDir(dir string) error {
	parent := filepath.Dir(dir)
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || parent == dir {
		return os.MkdirAll(dir, 0o777) // which objects to a file of that name
	}
	if err := MakeDir(parent); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return SyncDir(parent)
}

// SyncDir waits until the disk has a folder's names, where the system can tell.
func SyncDir(dir string) error {
	if windows {
		return nil
	}
	return attempt(Syncing, dir, func() error {
		f, err := os.Open(dir)
		if err == nil {
			err = errors.Join(f.Sync(), f.Close())
		}
		if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission) {
			return nil
		}
		return err
	})
}
