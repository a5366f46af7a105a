package cli_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The tests here are of what a function may ask for, and do, without failing. Each has a file in R and one in Python.

// signatures report in their errors what they were given: the lengths of w and x, and then the rest.
var signatures = map[string][][3]string{
	".R": {
		{`fit <- function(w, x, ...) stop(paste(length(w), length(x), names(list(...))[1], list(...)$k + 1))`, "mine:k=5", "30 512 y 6"},
		{`fit <- function(data, response, at, s) stop(paste(length(data), length(at), is.null(response), is.integer(s)))`, "mine", "30 512 TRUE TRUE"},
		{`fit <- function(x, y, grid, ...) stop(paste(length(x), length(grid), is.integer(..1)))`, "mine", "30 512 TRUE"},
		{`fit <- function(data, x, h = 3) stop(paste(length(data), length(x), h))`, "mine", "30 512 3"},
		{`fit <- function(w, y, x, k = 5) stop(paste(length(w), length(x), k))`, "mine", "30 512 5"},
		{`fit <- function(x, w, ylim = 7, ...) stop(paste(length(w), length(x), ylim))`, "mine", "30 512 7"},
		{`fit <- function(w, y, x, error_sd, error_law) stop(paste(length(w), length(x), error_sd, error_law))`, "mine", `30 512 0.8 t\(3\)`},
		{`fit <- function(w, x, a, b, c = 1) stop(paste(length(w), length(x), 2 * a, !b, c))`, "mine:c=é+b=true+a=0.25", "30 512 0.5 FALSE é"},
	},
	".py": {
		{`def fit(w, x, **more): raise Exception(f"{len(w)} {len(x)} {list(more)[0]} {more['k'] + 1}")`, "mine:k=5", "30 512 y 6"},
		{`def fit(*args, **more): raise Exception(f"{len(args[0])} {len(args[2])} {args[1]} {len(args)} {more}")`, "mine", "30 512 None 4 {}"},
		{`def fit(x, y, grid, seed): raise Exception(f"{len(x)} {len(grid)} {y}")`, "mine", "30 512 None"},
		{`def fit(w, y, x, k=5): raise Exception(f"{len(w)} {len(x)} {k}")`, "mine", "30 512 5"},
		{`def fit(w, *, x, error_sd, error_law): raise Exception(f"{len(w)} {len(x)} {error_sd:.3g} {error_law}")`, "mine", `30 512 0.8 t\(3\)`},
		{`def fit(w, x, a, b, c=1): raise Exception(f"{len(w)} {len(x)} {2 * a} {not b} {c}")`, "mine:c=é+b=true+a=0.25", "30 512 0.5 False é"},
	},
}

func TestAFunctionGetsWhatItNames(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		for _, c := range signatures[l.extension] {
			_, said := attempt(t, "sample", "--n", "30", "--error", "t(3)", "--error-sd", "0.8", "--external", "mine="+l.script(t, c[0]), "--estimator", c[1])
			if !regexp.MustCompile(`status error: (Exception: )?` + c[2] + "\n").MatchString(said) {
				t.Errorf("%s:\n%.400s", c[0], said)
			}
		}
	})
}

var told = map[string]string{
	".R":  `fit <- function(w, x, error_sd, k = 1) list(estimate = dnorm(x), bandwidth = k * error_sd)`,
	".py": "def fit(w, x, error_sd, k=1): return {'estimate': 0 * x, 'bandwidth': k * error_sd}",
}

func TestOneFileServesEveryNoiseLevelAndTheReportSaysThatItWasTold(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		dir, file := t.TempDir(), "mine="+l.script(t, told[l.extension])
		simstudy(t, "run", "--target", "normal", "--curve", ",x", "--error-sd", "0.5,2", "--repeats", "1x3", "--external", file, "--estimator", "mine:k=3", "--datasets", "2", "--out", dir)
		if rows := records(t, dir, "ise.csv"); len(rows) != 4 || rows[0].number("h") != 1.5 || rows[3].number("h") != 6 {
			t.Error(read(t, dir, "ise.csv"))
		}
		if methods := read(t, dir, "methods.md"); !strings.Contains(methods, "is told to mine:k=3") || !strings.Contains(methods, "it cannot estimate a regression") {
			t.Error(methods)
		}
		if _, said := attempt(t, "run", "--external", file, "--estimator", "mine:j=3"); !strings.Contains(said, "the options of mine are k, clip, bands") {
			t.Error(said)
		}
		data := write(t, dir, "data.csv", simstudy(t, "sample"))
		if f := fit(t, data, "--w w1,w2 --error-sd 1.25", "--external", file); !strings.Contains(f.shown, "1.25 (its own)") || strings.Contains(f.said, "not told") {
			t.Error(f.shown, f.said)
		}
		fit(t, data, "--w w1,w2", "--external", file).says("give --error-sd")
	})
}

func TestAWarningFlagsItsFitAndPrintsGoToTheLog(t *testing.T) {
	t.Parallel()
	statements := map[string]string{
		".R":  `cat("iteration 1\n"); system("echo below"); for (i in 1:2) warning("did not converge")`,
		".py": `print("iteration 1"); os.system("echo below"); import warnings; [warnings.warn("did not converge") for i in (1, 2)]`,
	}
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		dir := t.TempDir()
		_, said := attempt(t, small(l.with(t, statements[l.extension]), dir, "--workers", "1")...)
		var statuses []string
		for _, r := range records(t, dir, "ise.csv") {
			statuses = append(statuses, r.text("status"))
		}
		if got := strings.Join(statuses, ","); got != "flagged: did not converge,ok,ok,ok,flagged: did not converge,ok" {
			t.Errorf("the statuses are %s", got)
		}
		log := read(t, dir, "logs", "mine.log")
		if !strings.HasPrefix(log, "--- loading\nloading\n") || !strings.Contains(log, "in the cell bimodal_laplace_nsr0.25_n30_r2\niteration 1\nbelow\n") ||
			!strings.Contains(said, filepath.Join(dir, "logs", "mine.log")) {
			t.Errorf("%s\nThe log is:\n%s", said, log)
		}
	})
}

var parallel = map[string]string{
	".R": `fit <- function(w, y, x, seed) dnorm(x, mean(unlist(parallel::mclapply(1:4, function(b) runif(1), mc.cores = 2))))`,
	".py": `import multiprocessing, numpy as np
def mean(readings): return readings.mean()
def fit(w, y, x, seed):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return np.exp(-(x - np.mean(pool.map(mean, w))) ** 2)`,
}

func TestAFunctionMayStartProcessesOfItsOwn(t *testing.T) {
	t.Parallel()
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		file, one, two := l.script(t, parallel[l.extension]), t.TempDir(), t.TempDir()
		simstudy(t, small(file, one, "--datasets", "3", "--workers", "1")...)
		simstudy(t, small(file, two, "--datasets", "3", "--workers", "2")...)
		if rows := read(t, one, "ise.csv"); rows != read(t, two, "ise.csv") || strings.Count(rows, ",ok,") != 3 {
			t.Errorf("got\n%s\nand\n%s", rows, read(t, two, "ise.csv"))
		}
	})
}

func TestAResumeNamesUnseededNumbersAsTheCause(t *testing.T) {
	t.Parallel()
	statements := map[string]string{".R": `set.seed(NULL); result <- result * runif(1)`, ".py": `result *= np.random.default_rng().random()`}
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		command := small(l.with(t, statements[l.extension]), t.TempDir(), "--datasets", "5")
		simstudy(t, command...)
		if status, said := attempt(t, command...); status != 2 || !strings.Contains(said, "mine gives another result each time for the same data and seed") {
			t.Error(said)
		}
	})
}
