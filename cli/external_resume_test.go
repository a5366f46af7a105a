//go:build unix

package cli_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// alive returns those processes in the file that are still running. One that nobody has waited for is not.
func alive(t *testing.T, file string) (pids []int) {
	t.Helper()
	content, _ := os.ReadFile(file) // there may be none yet
	for word := range strings.FieldsSeq(string(content)) {
		pid, _ := strconv.Atoi(word)
		if state, _ := os.ReadFile("/proc/" + word + "/stat"); syscall.Kill(pid, 0) == nil && !strings.Contains(string(state), ") Z ") {
			pids = append(pids, pid)
		}
	}
	return pids
}

// hanging starts a run whose two workers each get stuck in a program that has a child of its own.
func hanging(t *testing.T) (p *process, dir, pids string) {
	t.Helper()
	dir, pids = t.TempDir(), filepath.Join(t.TempDir(), "pids")
	t.Setenv("PIDS", pids)
	t.Cleanup(func() {
		for _, pid := range alive(t, pids) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	})
	p = start(t, "", small("speaker naive hang", dir, "--workers", "2", "--datasets", "50")...)
	eventually(t, "both to hang", func() bool { return len(alive(t, pids)) == 4 })
	return p, dir, pids
}

func TestNoChildOutlivesAStopAndNoFitFailsByIt(t *testing.T) {
	for _, c := range []struct {
		signal   syscall.Signal
		children bool // get it first, as they may from Slurm
	}{{syscall.SIGINT, false}, {syscall.SIGTERM, true}} {
		p, dir, pids := hanging(t)
		if c.children {
			for _, pid := range alive(t, pids) {
				_ = syscall.Kill(pid, c.signal)
			}
			time.Sleep(100 * time.Millisecond)
		}
		must(t, p.Process.Signal(c.signal))
		if out := p.finish(t, 2); !strings.Contains(out, "Repeat the command to resume") {
			t.Error(out)
		}
		eventually(t, "the children to end", func() bool { return alive(t, pids) == nil })
		if out := simstudy(t, "report", dir); strings.Contains(out, "fits failed") {
			t.Errorf("after %v:\n%s", c.signal, out)
		}
	}
}

func TestAStuckProgramDiesWithAKilledRun(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells a process that its parent has died")
	}
	p, _, pids := hanging(t)
	must(t, p.Process.Kill())
	p.finish(t, -1)
	eventually(t, "the programs to end", func() bool { return len(alive(t, pids)) <= 2 })
}

func TestKillsAndAResumeGiveTheSameBytes(t *testing.T) {
	t.Parallel()
	command := func(dir string) []string {
		return small("speaker naive random", dir, "--datasets", "300", "--score", "tail:0.9", "--external", "frail=speaker naive error", "--estimator", "frail", "--workers", "2")
	}
	dir, plain, r := t.TempDir(), t.TempDir(), rand.New(rand.NewPCG(2, 2))
	for range 3 {
		p, before := start(t, "", command(dir)...), len(pieces(t, dir))
		eventually(t, "a piece", func() bool { return len(pieces(t, dir)) > before })
		time.Sleep(time.Duration(r.IntN(40)) * time.Millisecond)
		must(t, p.Process.Kill())
		p.finish(t, -1)
		if before == 0 && !strings.Contains(simstudy(t, "report", dir), "PARTIAL RUN") {
			t.Fatal("the kill came too late")
		}
	}
	simstudy(t, command(dir)...)
	simstudy(t, command(plain)...)
	for _, name := range []string{"ise.csv", "scores.csv", "summary.csv", "pointwise.csv", "curves.json"} {
		if read(t, dir, name) != read(t, plain, name) {
			t.Errorf("%s differs from a plain run's", name)
		}
	}
}

func TestAnEditedScriptIsNoticedAndAMovedOneIsNot(t *testing.T) {
	t.Parallel()
	dir, home := t.TempDir(), t.TempDir()
	script := write(t, home, "mine.sh", "exec speaker naive\n")
	simstudy(t, small("sh "+script, dir)...)
	moved := write(t, home, "moved.sh", read(t, script))
	simstudy(t, small("sh "+moved, dir, "--datasets", "14")...)
	before := read(t, dir, "manifest.json")
	write(t, home, "moved.sh", "# an edit that no stored fit shows\nexec speaker naive\n")
	for _, flags := range []string{"--datasets 20", "--n 40 --estimator mine:clip=yes", "--shard 1/2"} {
		if status, said := attempt(t, small("sh "+moved, dir, strings.Fields(flags)...)...); status != 2 || !strings.Contains(said, "moved.sh, and its code or its arguments have changed") {
			t.Errorf("with %s: %s", flags, said)
		}
	}
	if read(t, dir, "manifest.json") != before {
		t.Error("a refusal changed the folder")
	}
	other := t.TempDir()
	simstudy(t, small("sh "+moved, other, "--n", "40")...)
	write(t, filepath.Join(dir, "pieces"), filepath.Base(pieces(t, other)[0]), read(t, pieces(t, other)[0]))
	if _, said := attempt(t, "report", dir); !strings.Contains(said, "different versions of the estimator mine") {
		t.Errorf("pieces of two versions are merged: %s", said)
	}
}

func TestAnEditDuringARunStopsIt(t *testing.T) {
	t.Parallel()
	dir, script := t.TempDir(), write(t, t.TempDir(), "mine.sh", `echo '# edited' >> "$0"; exec speaker naive once`+"\n")
	if status, said := attempt(t, small("sh "+script, dir, "--workers", "1")...); status != 2 || !strings.Contains(said, "its code has changed since this command began") {
		t.Error(said)
	}
	if out := simstudy(t, "report", dir); strings.Contains(out, "fits failed") || !strings.Contains(out, "PARTIAL") {
		t.Error(out)
	}
}

// The digest does not see what a script loads, but the stored fits do.
func TestAResumeSurvivesAPassingCrashButNotOtherResults(t *testing.T) {
	dir, script := t.TempDir(), write(t, t.TempDir(), "mine.sh", "exec speaker $LOADED\n")
	last := strconv.Itoa(unluckyDatasets[1]) // which is the first to be checked
	t.Setenv("LOADED", "naive crash")
	simstudy(t, small("sh "+script, dir, "--datasets", last, "--score", "sup")...)
	t.Setenv("LOADED", "naive")
	simstudy(t, small("sh "+script, dir, "--datasets", last, "--score", "sup")...)
	t.Setenv("LOADED", "zero")
	if _, said := attempt(t, small("sh "+script, dir)...); !strings.Contains(said, "no longer gives") {
		t.Error(said)
	}
}

func TestAMailedFolderRunsNothing(t *testing.T) {
	home := t.TempDir()
	dir, mark := filepath.Join(home, "mailed"), filepath.Join(home, "ran")
	simstudy(t, small("sh -c 'touch "+mark+"; exec speaker naive'", dir, "--shard", "1/2")...)
	must(t, os.Remove(mark))
	t.Chdir(dir)
	for _, command := range []string{"report .", "check . .", "slurm status .", "run --n 30 --datasets 12 --out .", "run --n 30 --estimator mine --out .", "slurm submit --n 30 --print --out ."} {
		_, said := attempt(t, strings.Fields(command)...)
		if _, err := os.Stat(mark); err == nil || said == "" {
			t.Fatalf("%s runs the folder's program, or says nothing:\n%s", command, said)
		}
	}
}
