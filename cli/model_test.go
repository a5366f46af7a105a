//go:build unix

package cli_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// generators draw a normal X with a normal error of SD ½. RESPONSE is what they return beside w, and TRUTH is the truth at x.
var generators = map[string]string{
	".R": `draw <- function(counts, seed) {
  x <- rnorm(length(counts))
  w <- Map(function(x, k) x + rnorm(k, sd = 0.5), x, counts)
  STATEMENT
  list(w = w, x = x, y = RESPONSE)
}
truth <- function(x) TRUTH
limits <- c(-LIMIT, LIMIT)`,
	".py": `import time, numpy as np
from numpy import exp, pi, sin, sqrt
NULL = None
def draw(counts, seed):
    rng = np.random.default_rng(seed)
    x, rnorm = np.random.normal(size=len(counts)), rng.standard_normal
    w = [v + 0.5 * rnorm(k) for v, k in zip(x, counts)]
    STATEMENT
    return {"w": w, "x": x, "y": RESPONSE}
def truth(x): return TRUTH
length, limits = len, (-LIMIT, LIMIT)`,
}

// densityModel and curveModel fill a generator's blanks.
var (
	densityModel = []string{"STATEMENT", "x", "RESPONSE", "NULL", "TRUTH", "exp(-x * x / 2) / sqrt(2 * pi)", "LIMIT", "6"}
	curveModel   = []string{"STATEMENT", "x", "RESPONSE", "sin(x) + 0.3 * rnorm(length(x))", "TRUTH", "sin(x)", "LIMIT", "1.5"}
)

// model returns the flag's value for a generator. The first replacement for a blank counts.
func (l language) model(t *testing.T, replacements ...string) string {
	t.Helper()
	return "own=" + l.script(t, strings.NewReplacer(replacements...).Replace(generators[l.extension]))
}

func TestAGeneratorHasItsWrittenTwinsScores(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		for twin, blanks := range map[string][]string{"--score tail:0.9": densityModel, "--curve sin(x) --range -1.5:1.5 --noise normal(0,0.3) --score point:1": curveModel} {
			dir := t.TempDir()
			command := "run --target own,normal --error normal --error-sd 0.5 --repeats 1:0.5+3:0.5 --estimator unknown,known --datasets 400 " + twin
			_, said := attempt(t, append(strings.Fields(command), "--model", l.model(t, blanks...), "--out", dir)...)
			if !strings.Contains(said, "known is not applicable (n/a) in 1 cell") || !strings.Contains(said, "own draws its own data") || strings.Contains(said, "in the model own") {
				t.Fatal(said)
			}
			for file, column := range map[string]string{"summary.csv": "median", "performance.csv": "bias"} {
				rows := slices.DeleteFunc(records(t, dir, file), func(r record) bool { return r.text("estimator") == "known" })
				a, b := rows[0], rows[1]
				if !(math.Abs(a.number(column)-b.number(column)) < 3.5*math.Hypot(a.number(column+"_se"), b.number(column+"_se"))) {
					t.Errorf("with %s the %s is %s and %s", twin, column, a.text(column), b.text(column))
				}
			}
		}
	})
}

// ownStudy has a generator, slow enough to be killed, beside a written model, and an estimator that is not always applicable.
func (l language) ownStudy(t *testing.T) func(dir string, more ...string) []string {
	t.Helper()
	pause := map[string]string{".R": "Sys.sleep(0.004)", ".py": "time.sleep(0.004)"}[l.extension]
	model := l.model(t, append([]string{"STATEMENT", pause}, curveModel...)...)
	return func(dir string, more ...string) []string {
		return append([]string{
			"run", "--model", model, "--target", "own,two=mix(0.5:t(4), 0.5:normal(2,1))", "--curve", "exp(-x^2)", "--family", "count", "--error", "t(3)", "--reliability", "0.85",
			"--n", "40", "--repeats", "1,2x1", "--estimator", "naive,unknown", "--score", "sup", "--datasets", "80", "--out", dir,
		}, more...)
	}
}

// sameReport compares every file of two reports but those that have times in them, and the stored run.
func sameReport(t *testing.T, dir, plain string) {
	t.Helper()
	files, _ := os.ReadDir(plain)
	compared := 0
	for _, f := range files {
		if name := f.Name(); regexp.MustCompile(`\.(csv|md|tex|svg|png|pdf|html)$|^curves.json$`).MatchString(name) && name != "times.csv" {
			compared++
			if read(t, dir, name) != read(t, plain, name) {
				t.Errorf("%s differs from a plain run's", name)
			}
		}
	}
	if compared < 15 {
		t.Errorf("the report has only %d files", compared)
	}
}

func TestKillsAndShardsGiveTheSameBytesWithOnesOwnModels(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		command, dir, plain := l.ownStudy(t), t.TempDir(), t.TempDir()
		p := start(t, "", command(dir, "--workers", "1")...)
		eventually(t, "a piece", func() bool { return len(pieces(t, dir)) > 0 })
		time.Sleep(10 * time.Millisecond)
		must(t, p.Process.Kill())
		_ = p.Wait() // on a slow machine it may have ended by itself
		simstudy(t, command(dir, "--shard", "2/3")...)
		simstudy(t, command(dir, "--workers", "3")...)
		simstudy(t, command(plain)...)
		sameReport(t, dir, plain)

		simstudy(t, "check", filepath.Join(plain, "ise.csv"), dir, "--strict")
		worse := t.TempDir()
		simstudy(t, command(worse, "--bandwidth", "3")...)
		if status, said := attempt(t, "check", plain, worse); status != 1 || !strings.Contains(said, "own_n40_r2x1") || !strings.Contains(said, "exp(-x^2)") {
			t.Errorf("a worse estimator exits %d: %s", status, said)
		}
	})
}

func TestAModelIsNoticedWhenEditedAndNeverRunByItsFolder(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		dir, mark := t.TempDir(), filepath.Join(t.TempDir(), "ran")
		touch := map[string]string{".R": `file.create("` + mark + `")`, ".py": `open("` + mark + `", "w").close()`}[l.extension]
		model := l.model(t, append([]string{"STATEMENT", touch}, densityModel...)...)
		simstudy(t, "run", "--model", model, "--datasets", "6", "--shard", "1/2", "--out", dir)
		must(t, os.Remove(mark))
		for _, command := range []string{"report DIR", "check DIR DIR", "run --n 30 --datasets 3 --out DIR", "run --target own --out DIR"} {
			_, said := attempt(t, strings.Fields(strings.ReplaceAll(command, "DIR", dir))...)
			if _, err := os.Stat(mark); err == nil || said == "" {
				t.Fatalf("%s runs the folder's model, or says nothing:\n%s", command, said)
			}
		}
		edited := "own=" + l.script(t, read(t, strings.TrimPrefix(model, "own="))+"\n# an edit\n")
		if status, said := attempt(t, "run", "--model", edited, "--n", "50", "--out", dir); status != 2 || !strings.Contains(said, "its code or its arguments have changed") {
			t.Error(said)
		}
		before, after := t.TempDir(), t.TempDir()
		simstudy(t, "run", "--model", model, "--datasets", "3", "--out", before)
		simstudy(t, "run", "--model", edited, "--datasets", "3", "--out", after)
		if _, said := attempt(t, "check", before, after); !strings.Contains(said, "the model own differs between the two runs") {
			t.Error(said)
		}
	})
}

func TestAModelWhosePartsDisagreeIsWarnedOf(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		for _, c := range [][3]string{{"-LIMIT", "5", "of the readings lie between the limits"}, {"TRUTH", "exp(-2 * (x - 2) * (x - 2)) * sqrt(2 / pi)", "truth is not the density of the x"}} {
			if status, said := attempt(t, "sample", "--model", l.model(t, append(c[:2:2], densityModel...)...)); status != 0 || !strings.Contains(said, c[2]) {
				t.Errorf("%s exits %d: %.300s", c[1], status, said)
			}
		}
	})
}

func TestAFaultyModelStopsTheCommandWithTheCause(t *testing.T) {
	t.Parallel()
	faults := map[string][][3]string{
		".R": {
			{"STATEMENT", "w <- w[-1]", "w has 99 subjects, and counts has 100"},
			{"STATEMENT", "w <- do.call(rbind, w)[, c(1, 1, 2)]", "subject 1 has 3 readings in w, and counts asks for 2"},
			{"STATEMENT", `if (length(x) == 64) stop("too few")`, "failed to draw 64 subjects with the seed .*: too few"},
			{"STATEMENT", "set.seed(NULL); w[[1]][1] <- runif(1)", "other data each time for the same seed"},
			{"x <- rnorm", "set.seed(1); x <- rnorm", "the same data for every seed"},
			{"RESPONSE", "log(x)", "y is NaN for subject"},
			{"truth <-", "true <-", "must define draw, truth and limits: no truth"},
		},
		".py": {
			{"default_rng(seed)", "default_rng()", "other data each time for the same seed"},
			{"STATEMENT", "w = np.array(w); w[3, 1] = np.inf", "subject 4 has the reading \\+Inf"},
			{"RESPONSE", "x[1:]", "y has length 99, and there are 100 subjects"},
			{"STATEMENT", "return w, x", "must return w, or a dict"},
			{"TRUTH", "1.0", "truth\\(x\\) has length 1"},
			{"TRUTH", "x * x", "truth must be a density"},
			{"-LIMIT", "7", "the lower first"},
		},
	}
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		for i, fault := range faults[l.extension] {
			dir := filepath.Join(t.TempDir(), "out")
			command := []string{"run", "--out", dir}
			if i == 0 {
				command = []string{"sample"}
			}
			status, said := attempt(t, append(command, "--model", l.model(t, append(fault[:2:2], densityModel...)...))...)
			if _, err := os.Stat(dir); status != 2 || err == nil || !regexp.MustCompile("the model own .*"+fault[2]).MatchString(said) {
				t.Errorf("%s exits %d: %s", fault[1], status, said)
			}
		}
	})
}
