package cli_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/simstudy/cli/internal/external"
	"example.com/simstudy/estimator/estimatortest"
)

// Each gives a bell that moves with every column, if its name is in MOVED.
var moving = map[string]string{
	".R": `fit <- function(w, y, x, seed, weights = NULL, visits = NULL, censored = NULL, censored_above = NULL, raters = NULL) {
  stopifnot(is.null(visits) || is.integer(visits[[1]]), is.null(censored) || is.logical(censored[[1]]))
  value <- dnorm(x, mean(unlist(w)) + sum(unlist(list(MOVED))) / 1000)
  list(estimate = value, low = value - 0.1, high = value + 0.1)
}`,
	".py": `import numpy as np
def fit(w, y, x, seed, weights=None, visits=None, censored=None, censored_above=None, raters=None):
    assert weights is None or weights.dtype == float
    assert visits is None or visits[0].dtype.kind == "i"
    assert censored is None or censored[0].dtype == bool
    mean = np.mean(w) + sum(np.sum(c) for c in (MOVED) if c is not None) / 1000
    value = np.exp(-(x - mean) ** 2 / 2) / np.sqrt(2 * np.pi)
    return {"estimate": value, "low": value - 0.1, "high": value + 0.1}
`,
}

func TestAnotherProgramIsHeldToItsClaims(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		for moved, want := range map[string]string{"weights, visits, censored, censored_above, raters": "<nil>", "weights, censored, censored_above, raters": "it claims the column visits, and ignores it"} {
			source, err := external.Parse("mine=" + l.script(t, strings.Replace(moving[l.extension], "MOVED", moved, 1)))
			if err != nil {
				t.Fatal(err)
			}
			program := external.New(t.Context(), source, external.Settings{Timeout: time.Minute, Abort: func(err error) { t.Error(err) }})
			if got := fmt.Sprint(estimatortest.Check(program.Estimator())); !strings.Contains(got, want) {
				t.Errorf("moved by %s: got %s, want %s", moved, got, want)
			}
			program.Close()
		}
	})
}

// likelihood is nowhere negative, so clipping should change nothing that it gives.
func TestClippingKeepsBandsAndIntervals(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	simstudy(t, "run", "--datasets", "3", "--estimator", "likelihood,likelihood:clip=yes", "--score", "coverage,tail:0.9,quantile:0.5,point:2", "--out", dir)
	data := write(t, dir, "data.csv", simstudy(t, "sample", "--n", "200"))
	var bare, clipped []record
	for _, r := range records(t, dir, "scores.csv") {
		if r.text("estimator") == "likelihood" {
			bare = append(bare, r)
		} else {
			clipped = append(clipped, r)
		}
	}
	for name, rows := range map[string]*[]record{"likelihood": &bare, "likelihood:clip=yes": &clipped} {
		out := filepath.Join(t.TempDir(), "fit")
		simstudy(t, "fit", data, "--w", "w1,w2", "--estimator", name, "--grid", "-4:4:9", "--out", out)
		*rows = append(*rows, records(t, out, "curve.csv")...)
	}
	if len(bare) != 3*4+9 || len(clipped) != len(bare) {
		t.Fatalf("there are %d rows bare, and %d clipped", len(bare), len(clipped))
	}
	for i, r := range bare {
		for _, column := range []string{"estimate", "low", "high"} {
			if r.text(column) != "" && !(math.Abs(r.number(column)-clipped[i].number(column)) < 1e-4) {
				t.Errorf("row %d has the %s %s, and clipped %q", i, column, r.text(column), clipped[i].text(column))
			}
		}
	}
}
