//go:build unix

package runner_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

// writer is one command. It reaches the folder by a link of its own, which tells whose a step is.
type writer struct {
	link string
	job  runner.Job
	// onlyAsks makes it ask and not compute, as slurm submit does.
	onlyAsks bool
	// turn lets it take one step, or gives that step's error.
	turn chan error
	// begun reports that its request was accepted: it computed, or ended well.
	begun, dead, harmed bool
}

// contest runs writers on one folder, a step at a time, in an order that its seed decides.
type contest struct {
	*testing.T
	*rand.Rand
	dir string
	all []*writer
	// paused is told when the writer whose turn it is comes to its next step, or with false to its end.
	paused chan bool
	// seen is the most that the folder has been found to want of each series and score.
	seen   map[string]int
	counts map[string]int
}

func (c *contest) intercept(_ atomicfile.Step, path string) error {
	i := slices.IndexFunc(c.all, func(w *writer) bool { return strings.HasPrefix(path+"/", w.link+"/") })
	if i < 0 {
		return nil
	}
	if w := c.all[i]; !w.dead {
		c.paused <- true
		return <-w.turn
	}
	return syscall.EIO // a dead writer does not even tidy up
}

func (c *contest) start() *writer {
	grid := scenarios.Grid{N: [][]int{{10}, {12}, {10, 12}}[c.IntN(3)], Estimators: [][]string{{"naive"}, {"known", "naive"}}[c.IntN(2)], Bandwidths: []string{"1"}}
	if c.IntN(3) == 0 {
		grid.Scores = []string{"point:0"}
	}
	cells, err := scenarios.Builtin().Cells(grid)
	w := &writer{link: fmt.Sprint(c.dir, "-", len(c.all)), turn: make(chan error), onlyAsks: c.IntN(5) == 0}
	if err := errors.Join(err, os.Symlink(c.dir, w.link)); err != nil {
		c.Fatal(err)
	}
	w.job = runner.Job{Cells: cells, Datasets: 1 + c.IntN(4+2*len(c.all)), Seed: 1, Workers: 1, Progress: func(runner.Progress) { w.begun = true }}
	if c.IntN(3) == 0 {
		w.job.Shard = runner.Shard{Index: 1 + c.IntN(2), Count: 2}
	}
	c.all = append(c.all, w)
	go func() {
		var err error
		if w.onlyAsks {
			_, err = runner.Prepare(c.Context(), w.link, w.job, 2)
		} else {
			_, err = runner.Run(c.Context(), w.link, w.job)
		}
		w.begun = w.begun || err == nil
		if err != nil && !w.harmed {
			c.Errorf("a writer that met no fault failed: %v", err)
		}
		c.paused <- false
	}()
	<-c.paused
	return w
}

// round runs a few writers to their ends, and reports whether none was harmed.
func (c *contest) round(faults bool) (clean bool) {
	var running []*writer
	clean = true
	for left := 2 + c.IntN(3); left > 0 || len(running) > 0; c.check() {
		if left > 0 && (len(running) == 0 || c.IntN(8) == 0) {
			left, running = left-1, append(running, c.start())
		}
		// A writer takes several steps in a row, so that some fall far behind.
		for i, steps := c.IntN(len(running)), 1+c.IntN(6); steps > 0; steps-- {
			w := running[i]
			var fault error
			if draw := c.IntN(120); faults && draw < 6 {
				fault = []error{syscall.EIO, syscall.EIO, syscall.ENOSPC, syscall.ESTALE, syscall.ESTALE, syscall.ESTALE}[draw]
				w.dead, w.harmed = draw == 0, w.harmed || draw < 3
				c.counts[[]string{"kills", "errors", "errors", "passing errors"}[min(draw, 3)]]++
			}
			c.counts["steps"]++
			clean = clean && !w.harmed
			w.turn <- fault
			if !<-c.paused {
				running = slices.Delete(running, i, i+1)
				break
			}
		}
	}
	return clean
}

// finished reports whether every accepted request has its rows, and checks that each is still wanted.
func (c *contest) finished(results *runner.Results) bool {
	finished := true
	for _, w := range slices.DeleteFunc(slices.Clone(c.all), func(w *writer) bool { return !w.begun }) {
		for _, cell := range w.job.Cells {
			for _, f := range cell.Fits {
				s := results.Find(runner.Key{Cell: cell.ID(), Estimator: f.Estimator.Name, Bandwidth: f.Rule()})
				if s == nil || s.Wanted < w.job.Datasets || f.Scorers != nil && (s.ScoreSeries == nil || s.ScoreSeries[0].Wanted < w.job.Datasets) {
					c.Fatalf("%d datasets of %s on %s are forgotten", w.job.Datasets, f.Estimator.Name, cell.ID())
				}
				for dataset := 1; dataset <= w.job.Datasets; dataset++ {
					finished = finished && s.Has(dataset) && (f.Scorers == nil || s.ScoreSeries[0].Has(dataset))
				}
			}
		}
	}
	return finished
}

func (c *contest) check() (complete bool) {
	results, err := runner.Open(c.dir)
	if err != nil && len(c.seen) == 0 && strings.Contains(err.Error(), "holds no run") {
		results, err = runner.NewResults(1), nil
	}
	if err != nil || results.Damaged != nil {
		c.Fatal(err, results)
	}
	for _, s := range results.All() {
		if name := fmt.Sprint(s.Key); s.Wanted < c.seen[name] {
			c.Fatalf("%s has shrunk from %d to %d", name, c.seen[name], s.Wanted)
		} else {
			c.seen[name] = s.Wanted
		}
	}
	done, wanted := results.Progress()
	if !c.finished(results) && (done == wanted || results.Complete) {
		c.Fatalf("an unfinished run has %d of %d fits, and complete is %v", done, wanted, results.Complete)
	}
	return done == wanted
}

// checkManifest holds the file itself to the truth, as it must be once writers have ended well.
func (c *contest) checkManifest() {
	var m struct{ Complete bool }
	content, err := os.ReadFile(filepath.Join(c.dir, "manifest.json"))
	if err != nil || json.Unmarshal(content, &m) != nil || m.Complete != c.check() {
		c.Fatalf("the manifest says that complete is %v (%v)", m.Complete, err)
	}
}

// finish repeats every command, and compares the rows with those of undisturbed ones.
func (c *contest) finish() {
	plain := runner.NewResults(1)
	for _, w := range c.all {
		w.job.Shard = runner.Shard{}
		if _, err := runner.Run(c.Context(), c.dir, w.job); errors.Join(err, runner.Extend(c.Context(), plain, w.job)) != nil {
			c.Fatal(err)
		}
	}
	results, err := runner.Open(c.dir)
	if err != nil || !c.check() || !slices.EqualFunc(results.All(), plain.All(), func(a, b *runner.Series) bool { return slices.Equal(a.Scores(), b.Scores()) }) {
		c.Fatal("repeating the commands does not give a plain run", err)
	}
}

func TestMeasuredRandomWritersKillsAndFaultsForgetNothing(t *testing.T) {
	seeds, counts := uint64(25), map[string]int{}
	if testing.Short() {
		seeds = 5
	} else if os.Getenv("SIMSTUDY_MEASURE") != "" {
		seeds = 200
	}
	for seed := range seeds {
		c := &contest{T: t, Rand: rand.New(rand.NewPCG(seed, 1)), dir: filepath.Join(t.TempDir(), fmt.Sprint("seed", seed)), paused: make(chan bool), seen: map[string]int{}, counts: counts}
		if err := os.Mkdir(c.dir, 0o777); err != nil {
			t.Fatal(err)
		}
		restore := atomicfile.Intercept(c.intercept)
		t.Cleanup(restore)
		for round := range 3 {
			if !c.round(c.IntN(3) > 0) {
				continue
			}
			c.checkManifest()
			if round == 0 && seed%2 == 0 { // the first release kept no requests
				requests, _ := filepath.Glob(filepath.Join(c.dir, "pieces", "*.request"))
				for _, path := range requests {
					_ = os.Remove(path)
				}
			}
		}
		c.finish()
		counts["writers"] += len(c.all)
	}
	t.Log(counts)
}
