package cli_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"example.com/simstudy/internal/numeric/stats"
)

// cost is what one process took.
type cost struct {
	wall      time.Duration
	megabytes float64
}

func measure(b *testing.B, args ...string) cost {
	b.Helper()
	cmd, start := exec.CommandContext(b.Context(), "simstudy", args...), time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	return cost{time.Since(start), peakMegabytes(cmd.ProcessState)}
}

// BenchmarkFitScaling compares whole fit commands on 1,000,000 and 100,000 subjects.
func BenchmarkFitScaling(b *testing.B) {
	for _, kind := range []struct{ name, sample, fit, estimator string }{
		{"density", "--target=bimodal", "--log=false", "unknown"}, {"regression", "--curve=sine", "--y=y", "unknown"},
		{"likelihood-density", "--target=bimodal", "--log=false", "likelihood"}, {"likelihood-regression", "--curve=bump", "--y=y", "likelihood"},
	} {
		b.Run(kind.name, func(b *testing.B) {
			dir := b.TempDir()
			fit := func(n int) cost {
				path := filepath.Join(dir, "data.csv")
				f, err := os.Create(path)
				sample := exec.CommandContext(b.Context(), "simstudy", "sample", kind.sample, "--n", strconv.Itoa(n))
				sample.Stdout = f
				if err != nil || sample.Run() != nil || f.Close() != nil {
					b.Fatal("cannot make the file", err)
				}
				return measure(b, "fit", path, "--w", "w1,w2", kind.fit, "--estimator", kind.estimator, "--out", dir)
			}
			for b.Loop() {
				small, large := fit(100_000), fit(1_000_000)
				b.ReportMetric(large.wall.Seconds()/small.wall.Seconds(), "time-ratio")
				b.ReportMetric(large.megabytes/small.megabytes, "memory-ratio")
				b.ReportMetric(large.wall.Seconds(), "seconds")
				b.ReportMetric(large.megabytes, "peak-MB")
			}
		})
	}
}

// BenchmarkManyVisits compares whole fit commands on 20 subjects with 750 visits and with 75. Linear time gives a ratio of at most 10.
func BenchmarkManyVisits(b *testing.B) {
	fit := func(visits int) cost {
		r, text := rand.New(rand.NewPCG(1, 1)), []byte("id,visit,value\n")
		for id := range 20 {
			x := 3 * r.NormFloat64()
			for visit := range visits {
				level := x + r.NormFloat64()
				text = fmt.Appendf(text, "%d,%d,%.3f\n%[1]d,%[2]d,%.3[4]f\n", id, visit, level+r.NormFloat64(), level+r.NormFloat64())
			}
		}
		dir := b.TempDir()
		return measure(b, "fit", write(b, dir, "data.csv", string(text)), "--id", "id", "--w", "value", "--visits", "visit", "--out", dir)
	}
	for b.Loop() {
		few, many := fit(75), fit(750)
		b.ReportMetric(many.wall.Seconds()/few.wall.Seconds(), "time-ratio")
		b.ReportMetric(many.wall.Seconds(), "seconds")
	}
}

// BenchmarkLargeRun compares whole run commands of 5,000,000 and 500,000 fits.
func BenchmarkLargeRun(b *testing.B) {
	for _, kind := range []struct{ name, scores string }{{"plain", ""}, {"scored", "tail:0.9"}} {
		b.Run(kind.name, func(b *testing.B) {
			run := func(datasets string) cost {
				return measure(b, "run", "--n", "50", "--score="+kind.scores, "--datasets", datasets, "--out", b.TempDir())
			}
			for b.Loop() {
				small, large := run("250000"), run("2500000")
				b.ReportMetric(large.wall.Seconds()/small.wall.Seconds()/10, "per-fit-ratio")
				b.ReportMetric(large.megabytes*1e6/5_000_000, "peak-bytes/fit")
				b.ReportMetric(large.megabytes, "peak-MB")
			}
		})
	}
}

// BenchmarkFull measures the memory of run full.
func BenchmarkFull(b *testing.B) {
	for b.Loop() {
		b.ReportMetric(measure(b, "run", "full", "--out", b.TempDir()).megabytes, "peak-MB")
	}
}

// BenchmarkWorkers compares two workers with one, and beside that two separate
// processes with one, which is the most that the machine allows. Each figure is
// the median of five rounds.
func BenchmarkWorkers(b *testing.B) {
	compute := func(datasets, workers string) cost {
		return measure(b, "run", "paper", "--datasets", datasets, "--workers", workers, "--shard", "1/1", "--out", b.TempDir())
	}
	for b.Loop() {
		var workers, processes []float64
		for range 5 {
			one, two := compute("2000", "1"), compute("2000", "2")
			other := exec.CommandContext(b.Context(), "simstudy", "run", "paper", "--datasets", "1000", "--workers", "1", "--shard", "1/1", "--out", b.TempDir())
			start := time.Now()
			err := other.Start()
			compute("1000", "1")
			if err != nil || other.Wait() != nil {
				b.Fatal("the second process failed", err)
			}
			workers, processes = append(workers, one.wall.Seconds()/two.wall.Seconds()), append(processes, one.wall.Seconds()/time.Since(start).Seconds())
		}
		b.ReportMetric(stats.Sort(workers).Median(), "two-workers")
		b.ReportMetric(stats.Sort(processes).Median(), "two-processes")
	}
}

// BenchmarkReporting gives the shares of a run's time that its whole report takes, and the same command again.
func BenchmarkReporting(b *testing.B) {
	for _, study := range []string{"paper", "full"} {
		b.Run(study, func(b *testing.B) {
			for b.Loop() {
				var report, again []float64
				for range 5 {
					dir := b.TempDir()
					whole := measure(b, "run", study, "--out", dir).wall.Seconds() / 100
					again = append(again, measure(b, "run", study, "--out", dir).wall.Seconds()/whole)
					report = append(report, measure(b, "report", dir).wall.Seconds()/whole)
				}
				b.ReportMetric(stats.Sort(report).Median(), "report-percent")
				b.ReportMetric(stats.Sort(again).Median(), "again-percent")
			}
		})
	}
}
