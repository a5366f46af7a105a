package main

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

func TestRunsItsOwnStudy(t *testing.T) {
	dir := t.TempDir()
	out, err := exec.CommandContext(t.Context(), "go", "run", ".", "run", "mine", "--datasets", "10", "--out", dir).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	rows, err := os.ReadFile(filepath.Join(dir, "ise.csv"))
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Count(string(rows), ",logistic,0.2,200,"); got != 80 || !strings.Contains(string(out), "means") || strings.Contains(string(out), "fits failed") {
		t.Errorf("got %d rows, want 80 with no failure:\n%s", got, out)
	}
}

func TestRunsItsOwnFlawAndScore(t *testing.T) {
	dir := t.TempDir()
	var out bytes.Buffer
	args := strings.Fields("custom run --target beta --n 400 --estimator unknown --flaw none,nervous:3 --score peak --datasets 100 --out")
	if status := cli.Run(t.Context(), scenarios.Builtin().With(mine), append(args, dir), nil, &out, &out); status != 0 {
		t.Fatal(out.String())
	}
	results, err := runner.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	all := results.All()
	if len(all) != 2 || all[1].Def.Flaw != "nervous:3" || floats.Sum(all[1].Scores()) < 1.1*floats.Sum(all[0].Scores()) {
		t.Fatalf("the flaw should cost something:\n%s", &out)
	}
	peaks, squares := all[0].FindScore("peak"), 0.0
	for _, row := range peaks.Rows() {
		squares += math.Pow(row.Estimate-peaks.Truth, 2)
	}
	if rmse := math.Sqrt(squares / 100); !(rmse > 0 && rmse < 0.06) || math.Abs(peaks.Truth-0.2) > 0.001 {
		t.Errorf("Beta(2, 5) peaks at 0.2; the score has %g, and an RMSE of %g", peaks.Truth, rmse)
	}
}
