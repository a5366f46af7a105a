package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestAFullDiskLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "rows")
	if err := Durable(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return syscall.ENOSPC
	})
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !strings.Contains(fmt.Sprint(err), "the disk is full") || string(content) != "old" || len(entries) != 1 {
		t.Errorf("got %v, leaving %.10q among %d files", err, content, len(entries))
	}
}

func TestWhatIsDurableHasItsFolderSynced(t *testing.T) {
	root, steps := t.TempDir(), []string{}
	defer Intercept(func(step Step, path string) error {
		if step != Creating {
			steps = append(steps, string(step)+" "+filepath.ToSlash(strings.TrimPrefix(path, root)))
		}
		return nil
	})()
	dir := filepath.Join(root, "a", "b")
	err := errors.Join(MakeDir(dir), MakeDir(dir), Durable(filepath.Join(dir, "rows"), nil))
	if got := strings.Join(steps, ", "); err != nil || !windows && got != "sync , sync /a, rename /a/b/rows, sync /a/b" {
		t.Errorf("got %v after: %s", err, got)
	}
}

func TestPassingFaultsAreRiddenOut(t *testing.T) {
	defer func(was bool) { windows = was }(windows)
	windows = true
	path := filepath.Join(t.TempDir(), "ise.csv")
	for _, c := range []struct {
		step  Step
		fault syscall.Errno
		times int
		want  string
	}{{Renaming, 32, 4, "<nil>"}, {Renaming, 5, 4, "<nil>"}, {Reading, syscall.ESTALE, 4, "<nil>"}, {Renaming, 32, 99, "such as Excel"}, {Reading, syscall.EBADF, 1, "read "}} {
		restore := Intercept(func(step Step, _ string) error {
			if step != c.step || c.times == 0 {
				return nil
			}
			c.times--
			return c.fault
		})
		errWrite := Bytes(path, nil)
		_, errRead := Read(path)
		restore()
		if !strings.Contains(fmt.Sprint(errors.Join(errWrite, errRead)), c.want) {
			t.Errorf("%+v: got %v and %v", c, errWrite, errRead)
		}
	}
}

func TestAbandonAndSweepRemoveOnlyTemporaryFiles(t *testing.T) {
	defer func() { underWay.abandoned = false }()
	dir, old := t.TempDir(), time.Now().Add(-25*time.Hour)
	for _, name := range []string{"mine.tmp", "." + strings.Repeat("A", 26) + ".tmp"} {
		if err := errors.Join(os.WriteFile(filepath.Join(dir, name), nil, 0o600), os.Chtimes(filepath.Join(dir, name), old, old)); err != nil {
			t.Fatal(err)
		}
	}
	var counts []int
	_ = Write(filepath.Join(dir, "rows"), func(io.Writer) error {
		for _, clean := range []func(){func() { Sweep(dir) }, Abandon} {
			clean()
			entries, _ := List(dir)
			counts = append(counts, len(entries))
		}
		return nil
	})
	if err := Bytes(filepath.Join(dir, "late"), nil); err == nil || !slices.Equal(counts, []int{2, 1}) {
		t.Errorf("there were %d files, and a later write gave %v", counts, err)
	}
}
