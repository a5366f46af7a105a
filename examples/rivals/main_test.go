package main

import (
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

func TestTheLeaguesHaveTheCellsOfFullAndBeyond(t *testing.T) {
	for i, want := range []int{16 + 48, 24 + 72} {
		study, err := leagues[i].study()
		if cells, _ := scenarios.Builtin().Cells(study.Grids...); err != nil || len(cells) != want {
			t.Errorf("the %s have %d cells, want %d (%v)", study.Name, len(cells), want, err)
		}
	}
}

func TestATableByHand(t *testing.T) {
	got := leagues[0].table([]cell{
		{&runner.Cell{Target: "a", N: 250}, []entry{{8, 0.001, 0}, {4, 0.002, 0}, {2, 0.003, 0}, {1, 0.25, 3}}},
		{&runner.Cell{Target: "a", N: 50}, []entry{{2, 9, 0}, {1, 9, 0}, {2, 9, 0}, {64, 9, 4}}},
	})
	for _, want := range []string{
		"| `a` (2) | 1.00 | 0.50 | 0.50 | 2.00 |", "| cells won | 0 | 1 | 0 | 1 |", "winner | 8.0 | 4.0 | 2.0 | 64.0 |",
		"| failed fits | 0 | 0 | 0 | 7 |", "250 | 1.0 | 2.0 | 3.0 | 250.0 |",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("want %s in:\n%s", want, got)
		}
	}
}

// With normal X, normal error and a line, mclust's model and calibration's are exactly right, so they must do far better than those that ignore the error.
func TestEachRivalWinsOnItsOwnGround(t *testing.T) {
	if testing.Short() {
		t.Skip("starts R")
	}
	if out, err := exec.CommandContext(t.Context(), "Rscript", "-e", `for (p in c("mgcv", "mclust")) find.package(p)`).CombinedOutput(); err != nil && os.Getenv("SIMSTUDY_CI") == "" {
		t.Skipf("it needs R with mgcv and mclust: %v %s", err, out)
	}
	var tables strings.Builder
	for i, flags := range []string{"--target normal", "--target bell --curve line"} {
		if err := leagues[i].race(t.Context(), &tables, ".", t.TempDir(), strings.Fields(flags+" --error normal --nsr 1 --n 1000 --repeats 2 --datasets 5 --workers 1")); err != nil {
			t.Fatal(err)
		}
	}
	ratios := regexp.MustCompile(`(?s)normal. \(1\)[^\n]* (\S+) \|\n.*line. \(1\)[^\n]* (\S+) \| (\S+) \|\n`).FindStringSubmatch(tables.String())
	ratio := func(i int) float64 {
		v, _ := strconv.ParseFloat(ratios[i], 64)
		return v
	}
	if mclust, mgcv, calibrated := ratio(1), ratio(2), ratio(3); !(mclust < 0.3 && calibrated < mgcv/5) {
		t.Error(tables.String())
	}
}
