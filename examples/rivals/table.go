package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/runner"
)

// timedSize is the n at which times are given.
const timedSize = 250

// cell holds how each estimator did, in the league's order.
type cell struct {
	*runner.Cell
	entries []entry
}

type entry struct {
	// ise is the median, in which a failed fit counts as the worst.
	ise, seconds float64
	failed       int
}

func (c cell) truth() string { return cmp.Or(c.Curve, c.Target) }

func (c cell) best() float64 {
	return slices.MinFunc(c.entries, func(a, b entry) int { return cmp.Compare(a.ise, b.ise) }).ise
}

// readCells joins a run's folder and its file of benchmarks.
func readCells(dir, bench string, estimators []string) ([]cell, error) {
	results, err := runner.Open(dir)
	if err != nil {
		return nil, err
	}
	content, err := os.ReadFile(bench)
	if err != nil {
		return nil, err
	}
	var timed []*benchfmt.Result
	for r := benchfmt.NewReader(bytes.NewReader(content), bench); r.Scan(); {
		if result, ok := r.Result().(*benchfmt.Result); ok {
			timed = append(timed, result.Clone())
		}
	}
	var cells []cell
	for _, s := range results.All() {
		if len(cells) == 0 || cells[len(cells)-1].Cell != s.Def {
			cells = append(cells, cell{s.Def, make([]entry, len(estimators))})
		}
		e := entry{math.Inf(1), math.NaN(), s.Wanted - len(s.Scores())}
		name := "Fit/cell=" + s.Cell + "/estimator=" + s.Estimator
		if i := slices.IndexFunc(timed, func(r *benchfmt.Result) bool { return r.Name.String() == name }); i >= 0 {
			e.ise, _ = timed[i].Value("median-ISE")
			e.seconds, _ = timed[i].Value("sec/op")
		}
		cells[len(cells)-1].entries[slices.Index(estimators, s.Estimator)] = e
	}
	return cells, nil
}

// table has a column for each estimator, in Markdown.
func (l league) table(cells []cell) string {
	names := l.estimators()
	lines := []string{"| " + l.name + " | `" + strings.Join(names, "` | `") + "` |", "| --- |" + strings.Repeat(" ---: |", len(names))}
	// row gathers one value of each of some cells, for each estimator.
	row := func(label, format string, cells []cell, value func(c cell, e entry) float64, gather func([]float64) float64) {
		line := "| " + label + " |"
		for i := range names {
			var values []float64
			for _, c := range cells {
				values = append(values, value(c, c.entries[i]))
			}
			line += fmt.Sprintf(" "+format+" |", gather(values))
		}
		lines = append(lines, line)
	}
	overUnknown := func(c cell, e entry) float64 { return e.ise / c.entries[0].ise }
	overBest := func(c cell, e entry) float64 { return e.ise / c.best() }
	var truths []string
	for _, c := range cells {
		truths = append(truths, c.truth())
	}
	for _, truth := range slices.Compact(truths) {
		its := slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return c.truth() != truth })
		row(fmt.Sprintf("`%s` (%d)", truth, len(its)), "%.2f", its, overUnknown, geometricMean)
	}
	row(fmt.Sprintf("**all %d cells**", len(cells)), "**%.2f**", cells, overUnknown, geometricMean)
	row("cells won", "%.0f", cells, overBest, countOnes)
	row("worst cell, over its winner", "%.1f", cells, overBest, slices.Max)
	row("failed fits", "%.0f", cells, func(_ cell, e entry) float64 { return float64(e.failed) }, floats.Sum)
	if timed := slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return c.N != timedSize }); len(timed) > 0 {
		row(fmt.Sprint("ms a fit, at n = ", timedSize), "%.1f", timed, func(_ cell, e entry) float64 { return 1000 * e.seconds }, geometricMean)
	}
	return strings.Join(lines, "\n") + "\n"
}

func geometricMean(values []float64) float64 { return stat.GeometricMean(values, nil) }

func countOnes(values []float64) float64 {
	return float64(floats.Count(func(v float64) bool { return v == 1 }, values))
}
