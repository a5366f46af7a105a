package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli"
	"example.com/simstudy/estimator/estimatortest"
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

func TestAColumnThatIsNotDeclaredIsNotSaidToBeUsed(t *testing.T) {
	file := "a,b,c,d,wt\n"
	for j := range 200 {
		x := 3 * math.Sin(float64(j))
		file += fmt.Sprintf("%g,%g,%g,%g,%d\n", x+math.Sin(float64(7*j)), x+math.Cos(float64(5*j)), x+math.Sin(float64(11*j)), x+math.Cos(float64(17*j)), 1+j%3)
	}
	for _, c := range []struct {
		flags, want, not string
	}{
		{"--estimator means --weights wt", "does not declare that it uses the weights", "The weights are used"},
		{"--estimator means:clip=yes --weights wt", "does not declare that it uses the weights", "The weights are used"},
		{"--estimator means --visits 1,1,2,2", "does not declare that it uses the visits", "weights"},
		{"--estimator unknown:clip=yes --weights wt", "The weights are used", "does not declare"},
		{"--estimator li-vuong:bands=20 --visits 1,1,2,2", "li-vuong", "does not declare"},
	} {
		var out bytes.Buffer
		args := append(strings.Fields("custom fit - --w a,b,c,d "+c.flags), "--out", t.TempDir())
		status := cli.Run(t.Context(), scenarios.Builtin().With(mine), args, strings.NewReader(file), &out, &out)
		if status != 0 || !strings.Contains(out.String(), c.want) || strings.Contains(out.String(), c.not) {
			t.Errorf("%s gives the status %d, and says:\n%s", c.flags, status, &out)
		}
	}
}

func TestItsEstimatorDoesWhatItDeclares(t *testing.T) {
	if err := estimatortest.Check(means{}); err != nil {
		t.Error(err)
	}
}
