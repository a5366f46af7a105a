//go:build unix

package cli_test

import (
	"math/rand/v2"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// process is a command under way.
type process struct {
	*exec.Cmd
	output strings.Builder
}

// start runs the variant program with a fault, such as being slow.
func start(t *testing.T, fault string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), "variant", args...)}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), "FAULT="+fault), &p.output, &p.output
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) finish(t *testing.T, wantStatus int) string {
	t.Helper()
	err := p.Wait()
	if p.ProcessState.ExitCode() != wantStatus {
		t.Fatalf("%v, want status %d:\n%s", err, wantStatus, &p.output)
	}
	return p.output.String()
}

// study has scores, and a flaw in half of its cells.
func study(dir, datasets string, more ...string) []string {
	return append([]string{"run", "smoke", "--error", "laplace", "--flaw", "none,correlated:0.3+censored:0.1", "--score", "point:0.5,ise", "--datasets", datasets, "--out", dir}, more...)
}

// sameAsPlain finishes the run in dir and compares it with an undisturbed one.
func sameAsPlain(t *testing.T, dir, datasets string) {
	t.Helper()
	plain := t.TempDir()
	simstudy(t, study(plain, datasets)...)
	simstudy(t, study(dir, datasets)...)
	for _, name := range []string{"ise.csv", "scores.csv", "performance.csv", "pointwise.csv", "curves.json"} {
		if read(t, dir, name) != read(t, plain, name) {
			t.Errorf("%s differs from a plain run's", name)
		}
	}
}

func pieces(t *testing.T, dir string) []string {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Join(dir, "pieces")) // there may be none yet
	var paths []string
	for _, e := range entries {
		if strings.HasSuffix(e.Name(), ".piece") {
			paths = append(paths, filepath.Join(dir, "pieces", e.Name()))
		}
	}
	return paths
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}

func TestFiftyKills(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a quarter of a minute")
	}
	t.Parallel()
	dir, r := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	for range 50 {
		p := start(t, "slow", study(dir, "2000", "--workers", "2")...)
		time.Sleep(time.Duration(r.IntN(550)) * time.Millisecond)
		if err := p.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		p.finish(t, -1)
	}
	// On a busy machine every kill may have come early; this one comes after a save.
	p, before := start(t, "slow", study(dir, "2000")...), len(pieces(t, dir))
	eventually(t, "a piece", func() bool { return len(pieces(t, dir)) > before })
	if err := p.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	p.finish(t, -1)
	if !strings.Contains(simstudy(t, "report", dir), "PARTIAL RUN") {
		t.Error("the cut-off run looks complete")
	}
	sameAsPlain(t, dir, "2000")
}

func TestSignalsStopEvenAStuckFit(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if signal == syscall.SIGHUP && ossignal.Ignored(signal) { // the child would inherit that
			continue
		}
		dir := t.TempDir()
		p := start(t, "stuck", study(dir, "300", "--workers", "2")...)
		eventually(t, "a piece", func() bool { return len(pieces(t, dir)) > 0 })
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if out := p.finish(t, 2); !strings.Contains(out, "fits are stored in "+dir+". Repeat the command to resume") {
			t.Errorf("after %v it says:\n%s", signal, out)
		}
		sameAsPlain(t, dir, "300")
	}
}

func TestSignalsLeaveNoTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	simstudy(t, study(dir, "5000", "--shard", "1/1")...)
	temporaries := func() []string {
		names, _ := filepath.Glob(filepath.Join(dir, ".*.tmp"))
		return names
	}
	for signals := 1; signals <= 2; signals++ {
		p := start(t, "", "report", dir)
		eventually(t, "a file being written", func() bool { return temporaries() != nil })
		for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM}[:signals] {
			_ = p.Process.Signal(signal) // the first may have ended it
		}
		p.finish(t, 2)
		if temporaries() != nil {
			t.Fatalf("%d signals leave %s", signals, temporaries())
		}
	}
}

func TestExtension(t *testing.T) {
	dir := t.TempDir()
	simstudy(t, study(dir, "500")...)
	sameAsPlain(t, dir, "2000")
}

func TestScoresCanBeAddedToAFinishedRun(t *testing.T) {
	dir := t.TempDir()
	bare := study(dir, "300")
	simstudy(t, slices.Delete(bare, slices.Index(bare, "--score"), slices.Index(bare, "--datasets"))...)
	simstudy(t, study(dir, "300", "--shard", "1/2")...)
	if !strings.Contains(simstudy(t, "report", dir), "PARTIAL RUN") {
		t.Error("with half its scores, the run looks complete")
	}
	sameAsPlain(t, dir, "300")
}

func TestShardsInAnyOrderAndAtOnce(t *testing.T) {
	dir := t.TempDir()
	var running []*process
	for _, shard := range []string{"5/7", "2/3", "2/3", "1/7", "3/3", "1/3", "1/3"} {
		running = append(running, start(t, "", study(dir, "200", "--shard", shard)...))
	}
	for _, p := range running {
		p.finish(t, 0)
	}
	if strings.Contains(simstudy(t, "report", dir), "PARTIAL") {
		t.Error("the three thirds do not make the whole")
	}
	sameAsPlain(t, dir, "200")
}

func TestDamagedPiecesAreReportedAndRecomputed(t *testing.T) {
	dir := t.TempDir()
	for _, shard := range []string{"1/4", "2/4", "3/4", "4/4"} {
		simstudy(t, study(dir, "40", "--shard", shard)...)
	}
	paths := pieces(t, dir)
	for i, damage := range []func([]byte) []byte{
		func(b []byte) []byte { return b[:len(b)/2] },
		func([]byte) []byte { return nil },
		func(b []byte) []byte { b[len(b)-40] ^= 1; return b },
	} {
		if err := os.WriteFile(paths[i], damage([]byte(read(t, paths[i]))), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if out := start(t, "", study(dir, "40")...).finish(t, 0); strings.Count(out, "is damaged") != 3 {
		t.Errorf("it says:\n%s", out)
	}
	sameAsPlain(t, dir, "40")
}

func TestAFailedWriteLosesNothing(t *testing.T) {
	dir := t.TempDir()
	simstudy(t, study(dir, "20")...)
	before := pieces(t, dir)
	// Files may not pass 16 blocks: enough for the manifest, and not for a piece.
	out, err := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 16; exec simstudy "$@"`, "sh"}, study(dir, "3000")...)...).CombinedOutput()
	after := pieces(t, dir)
	if err == nil || !strings.Contains(string(out), "cannot write") || slices.ContainsFunc(before, func(p string) bool { return !slices.Contains(after, p) }) {
		t.Errorf("got %v:\n%s", err, out)
	}
	sameAsPlain(t, dir, "3000")
}
