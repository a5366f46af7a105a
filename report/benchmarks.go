package report

import (
	"fmt"
	"runtime"
	"strings"

	"example.com/simstudy/internal/version"
	"example.com/simstudy/runner"
)

// Benchmarks returns each series' time per fit and median ISE in Go's benchmark
// format. Only fits that the present command made have a time.
func Benchmarks(results *runner.Results) string {
	word := func(name string) string { return strings.Join(strings.Fields(strings.ReplaceAll(name, "/", " ")), "_") }
	var out strings.Builder
	fmt.Fprintf(&out, "goos: %s\ngoarch: %s\ncpu: %s\nUnit median-ISE better=lower assume=exact\n", runtime.GOOS, runtime.GOARCH, version.CPU())
	for _, s := range newRun(results).all {
		if len(s.ise) == 0 {
			continue
		}
		fmt.Fprintf(&out, "BenchmarkFit/cell=%s/estimator=%s\t%d", word(s.Cell), word(s.Label), s.datasets)
		if s.Timed > 0 {
			fmt.Fprintf(&out, "\t%d ns/op", s.Elapsed.Nanoseconds()/int64(s.Timed))
		}
		fmt.Fprintf(&out, "\t%g median-ISE\n", s.ise.Median())
	}
	return out.String()
}
