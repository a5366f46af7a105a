package store

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"pgregory.net/rapid"

	"example.com/simstudy/internal/atomicfile"
)

var cell = Cell{ID: "c", Target: "t", Error: "e", N: 5, Repeats: "2", Probe: []float64{1, 2, 3}}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir string) *Results {
	t.Helper()
	r, err := Open(dir)
	must(t, err)
	return r
}

// write asks for some datasets, and stores the first few.
func write(r *Results, wanted, done int) error {
	s := r.Series(cell, "mine", "none")
	s.Want(wanted)
	if err := r.SaveManifest(); err != nil {
		return err
	}
	for dataset := 1; dataset <= done; dataset++ {
		s.Add(dataset, Row{1, float64(dataset), OK})
	}
	return errors.Join(r.Cut().Write(), r.SaveManifest())
}

func progress(r *Results) string {
	done, wanted := r.Progress()
	return fmt.Sprintf("%d of %d, %v, %d damaged", done, wanted, r.Complete, len(r.Damaged))
}

func only(t *testing.T, dir, pattern string) string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, pattern))
	if len(paths) != 1 {
		t.Fatalf("%s matches %s", pattern, paths)
	}
	return paths[0]
}

func TestRowsReadBackToTheBit(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		_ = os.RemoveAll(dir)
		number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1)}))
		status := rapid.SampledFrom([]Status{OK, "flagged: é", "error: \"a\nb\""})
		r := Create(dir, rapid.Uint64().Draw(t, "seed"))
		s := r.Series(cell, "mine", "none")
		c := KeepScore(s, "q", 0.5)
		err := r.SaveManifest()
		for _, dataset := range rapid.SliceOfN(rapid.IntRange(1, 30), 1, 20).Draw(t, "datasets") {
			s.Add(dataset, Row{number.Draw(t, "h"), number.Draw(t, "ise"), status.Draw(t, "status")})
			AddScore(c, dataset, ScoreRow{number.Draw(t, "estimate"), number.Draw(t, "low"), number.Draw(t, "high"), status.Draw(t, "status")})
			if dataset%8 == 0 {
				err = errors.Join(err, r.Cut().Write())
			}
		}
		err = errors.Join(err, r.Cut().Write())
		read, errOpen := Open(dir)
		list := func(r *Results) (text string) {
			s := r.All()[0]
			for dataset, row := range s.Rows() {
				text += fmt.Sprintln(r.Seed, dataset, row, s.FindScore("q").Row(dataset))
			}
			return text
		}
		if err != nil || errOpen != nil || list(read) != list(r) {
			t.Fatal(err, errOpen)
		}
	})
}

func TestTheLastWriterCannotLowerWhatIsWanted(t *testing.T) {
	dir := t.TempDir()
	small, large := Create(dir, 1), Create(dir, 1)
	must(t, write(small, 5, 5))
	stale, err := os.ReadFile(filepath.Join(dir, manifestName))
	must(t, err, write(large, 10, 6), write(small, 5, 5))
	if got := progress(small) + "; " + progress(open(t, dir)); got != "6 of 10, false, 0 damaged; 6 of 10, false, 0 damaged" {
		t.Error(got)
	}
	for name, change := range map[string]func() error{
		"stale":  func() error { return os.WriteFile(filepath.Join(dir, manifestName), stale, 0o666) },
		"absent": func() error { return os.Remove(filepath.Join(dir, manifestName)) },
	} {
		must(t, change())
		if progress(open(t, dir)) != "6 of 10, false, 0 damaged" {
			t.Errorf("with the manifest %s: %s", name, progress(open(t, dir)))
		}
	}
}

// The larger request is made just before the smaller writer's manifest lands.
func TestAManifestThatLandsOnANewerOneIsWrittenAgain(t *testing.T) {
	small, asked := Create(t.TempDir(), 1), false
	must(t, write(small, 5, 5))
	defer atomicfile.Intercept(func(step atomicfile.Step, _ string) error {
		if step == atomicfile.Renaming && !asked {
			asked = true
			must(t, write(Create(small.dir, 1), 10, 0))
		}
		return nil
	})()
	must(t, small.SaveManifest())
	if content, err := os.ReadFile(filepath.Join(small.dir, manifestName)); !strings.Contains(string(content), `"complete": false`) || !strings.Contains(string(content), `"datasets": 10`) {
		t.Errorf("%v: %s", err, content)
	}
}

func TestARowShowsThatItWasAskedFor(t *testing.T) {
	r := Create(t.TempDir(), 1)
	must(t, write(r, 2, 2))
	r.All()[0].Add(9, Row{1, 1, OK})
	must(t, r.Cut().Write())
	if progress(open(t, r.dir)) != "3 of 9, false, 0 damaged" {
		t.Error(progress(open(t, r.dir)))
	}
}

func TestAReadErrorIsNotDamage(t *testing.T) {
	r := Create(t.TempDir(), 1)
	must(t, write(r, 10, 6), r.SaveCurves())
	for _, name := range []string{manifestName, curvesName, piecesName, pieceSuffix, requestSuffix} {
		for _, fault := range []syscall.Errno{syscall.ESTALE, syscall.EBADF} {
			left := 3
			restore := atomicfile.Intercept(func(_ atomicfile.Step, path string) error {
				if !strings.HasSuffix(path, name) || left == 0 {
					return nil
				}
				left--
				return fault
			})
			got, err := Open(r.dir)
			restore()
			if fault == syscall.ESTALE && (err != nil || progress(got) != "6 of 10, false, 0 damaged") || fault != syscall.ESTALE && !Unreadable(err) {
				t.Errorf("%v in reading %s gives %v", fault, name, err)
			}
		}
	}
}

func TestDamagedFilesAreKeptAndMadeAgain(t *testing.T) {
	for _, pattern := range []string{manifestName, "pieces/*.request", "pieces/*.piece"} {
		dir := t.TempDir()
		must(t, write(Create(dir, 7), 10, 6))
		path := only(t, dir, pattern)
		must(t, os.WriteFile(path, []byte(`{"format": 2, "se`), 0o666))
		r := open(t, dir)
		if _, wanted := r.Progress(); len(r.Damaged) != 1 || wanted != 10 || r.Seed != 7 {
			t.Errorf("with %s damaged: %s", pattern, progress(r))
		}
		must(t, r.Tidy(), write(r, 6, 6))
		only(t, dir, pattern+".damaged")
		if only(t, dir, pattern) != path || progress(open(t, dir)) != "6 of 10, false, 0 damaged" {
			t.Errorf("with %s mended: %s", pattern, progress(open(t, dir)))
		}
	}
}

func TestOfTwoRunsThatBeginAtOnceTheLaterGivesWay(t *testing.T) {
	dir, begun := t.TempDir(), false
	defer atomicfile.Intercept(func(step atomicfile.Step, _ string) error {
		if step == atomicfile.Renaming && !begun {
			begun = true
			must(t, write(Create(dir, 1), 3, 3))
		}
		return nil
	})()
	if err := write(Create(dir, 2), 9, 9); !strings.Contains(fmt.Sprint(err), "seed") || progress(open(t, dir)) != "3 of 3, true, 0 damaged" {
		t.Error(err, progress(open(t, dir)))
	}
}

func TestSetAside(t *testing.T) {
	r := Create(t.TempDir(), 1)
	must(t, write(r, 3, 3), os.Mkdir(filepath.Join(r.dir, "usual"), 0o777))
	aside, err := SetAside(r.dir, nil)
	moved, errMoved := os.Stat(aside)
	usual, errUsual := os.Stat(filepath.Join(r.dir, "usual"))
	must(t, err, errMoved, errUsual)
	if moved.Mode() != usual.Mode() || progress(open(t, aside)) != "3 of 3, true, 0 damaged" {
		t.Errorf("%s has mode %v", aside, moved.Mode())
	}
	if err := r.SaveManifest(); !strings.Contains(fmt.Sprint(err), "started afresh") {
		t.Errorf("a writer of the earlier run gets %v", err)
	}

	// Neither a folder nor a file of the same name is a run.
	if aside, err := SetAside(r.dir, nil); aside != "" || err != nil {
		t.Error(aside, err)
	}
	must(t, os.WriteFile(filepath.Join(r.dir, manifestName), []byte(`{"name": "my app"}`), 0o666))
	if aside, err := SetAside(r.dir, nil); aside != "" || err == nil {
		t.Error(aside, err)
	}
}

func TestQuartilesAreTheRanksNearest(t *testing.T) {
	s := New(1).Series(cell, "mine", "none")
	for i, ise := range []float64{5, 1, math.NaN(), 4, 2, 3} {
		s.Add(i+1, Row{1, ise, map[bool]Status{false: OK, true: "error: no"}[math.IsNaN(ise)]})
	}
	if datasets, ok := s.Quartiles(); !ok || datasets != [3]int{5, 6, 4} || !slices.Equal(s.Scores(), []float64{5, 1, 4, 2, 3}) {
		t.Error(datasets, s.Scores())
	}
}

func TestARowHoldsTheBytesThatTheDocsSay(t *testing.T) {
	const fits = 1_000_000
	held := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc) / fits
	}
	s, before := New(1).Series(cell, "mine", "none"), held()
	s.Want(fits)
	rows := held() - before
	WantScore(KeepScore(s, "q", 0), fits)
	if score := held() - before - rows; math.Round(rows) != 20 || math.Round(score) != 12 {
		t.Errorf("a fit holds %.1f bytes, and a score %.1f", rows, score)
	}
	runtime.KeepAlive(s)
}
