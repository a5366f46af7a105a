// Package atomicfile writes files that are either whole or absent. It relies on
// rename alone, which holds on network file systems where locks do not.
// Its reads and renames ride out faults that pass.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"syscall"
)

// Write replaces the file at path with what fill writes. Errors in writing are
// reported even if fill ignores them.
func Write(path string, fill func(io.Writer) error) error { return write(path, fill, false) }

// Bytes is Write for content that is at hand.
func Bytes(path string, content []byte) error { return write(path, filler(content), false) }

// Durable is Bytes, and waits until the disk has the content and its name. It is for what
// cannot be made again from other files.
func Durable(path string, content []byte) error { return write(path, filler(content), true) }

func filler(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

func write(path string, fill func(io.Writer) error, sync bool) error {
	f, err := createTemporary(filepath.Dir(path))
	if err != nil {
		return explain(path, err)
	}
	defer forget(f)
	buffer := bufio.NewWriterSize(f, 1<<16)
	err = fill(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if err == nil && sync {
		err = f.Sync()
	}
	err = cmp.Or(err, f.Close())
	if err == nil {
		err = Rename(f.Name(), path)
	}
	if err != nil {
		_ = Remove(f.Name()) // the first error is the one to report
	} else if sync {
		err = SyncDir(filepath.Dir(path))
	}
	return explain(path, err)
}

func explain(path string, err error) error {
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno // the rest names the temporary file
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT):
		return fmt.Errorf("cannot write %s: the disk is full (%w); what was stored before is intact, "+
			"so free some space and repeat the command", path, err)
	case heldOpen(err):
		return fmt.Errorf("cannot write %s (%w): if another program, such as Excel, has it open, close it and repeat the command", path, err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
