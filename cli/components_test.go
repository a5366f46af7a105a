package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/simtest"
)

// The formulas are McGraw and Wong's (1996), from the mean squares of rows, columns and residuals.
func TestTwoWayReliabilitiesAreThoseOfTheAnalysisOfVariance(t *testing.T) {
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 4))
		n, k, raterSD := 8+r.IntN(60), 2+r.IntN(4), float64(seed%3)/2 // with none, the raters' variance may come out negative
		rowMeans, columnMeans, shifts := make([]float64, n), make([]float64, k), make([]float64, k)
		names := strings.Split("abcde"[:k], "")
		var all []float64
		text := strings.Join(names, ",")
		for c := range shifts {
			shifts[c] = raterSD * r.NormFloat64()
		}
		for j := range n {
			x, separator := 20+2*r.NormFloat64(), "\n"
			for c, shift := range shifts {
				w := x + shift + r.NormFloat64()
				all, text, separator = append(all, w), text+separator+fmt.Sprint(w), ","
				rowMeans[j] += w / float64(k)
				columnMeans[c] += w / float64(n)
			}
		}
		subjects, raters := float64(n), float64(k)
		msr, msc := raters*stat.Variance(rowMeans, nil), subjects*stat.Variance(columnMeans, nil)
		mse := ((subjects*raters-1)*stat.Variance(all, nil) - (subjects-1)*msr - (raters-1)*msc) / ((subjects - 1) * (raters - 1))
		for _, name := range []string{"likelihood", "unknown"} {
			fit(t, write(t, t.TempDir(), "wide.csv", text), "--raters columns --estimator "+name+" --w "+strings.Join(names, ",")).gives(
				figure{"consistency", (msr - mse) / (msr + (raters-1)*mse), 1e-7},
				figure{"agreement", (msr - mse) / (msr + (raters-1)*mse + raters*(msc-mse)/subjects), 1e-7},
				figure{"reliability_of_mean", (msr - mse) / msr, 1e-7},
				figure{"agreement_of_mean", (msr - mse) / (msr + (msc-mse)/subjects), 1e-7},
				figure{"error_sd", math.Sqrt(mse), 1e-7},
				figure{"agreement_error_sd", math.Sqrt(mse + (msc-mse)/subjects), 1e-7},
			)
		}
	}
}

// unbalanced returns a long file with the terms of a model. A few subjects have many readings, and the rest have one to four.
func unbalanced(r *rand.Rand, terms string) string {
	has := func(term string) float64 { return float64(strings.Count(terms, term)) }
	shifts := make([]float64, 3+r.IntN(10))
	for i := range shifts {
		shifts[i] = has("rater") * r.NormFloat64()
	}
	text, subjectSD := "id,rater,visit,value\n", 0.7+2*r.Float64()
	for id := range 25 + r.IntN(60) {
		x, count := subjectSD*r.NormFloat64(), 1+r.IntN(4)
		if id < 2 {
			count = 25
		}
		var visit int
		var shared float64
		for k := range count {
			if k == 0 || r.IntN(2) == 0 {
				visit, shared = visit+1, has("visit")*r.NormFloat64()
			}
			rater := r.IntN(len(shifts))
			text += fmt.Sprintf("s%d,r%d,%d,%.3f\n", id, rater, visit, x+shifts[rater]+shared+r.NormFloat64())
		}
	}
	return text
}

const byLme4 = `for (argument in commandArgs(TRUE)) {
  parts <- strsplit(argument, " ")[[1]]
  model <- suppressMessages(lme4::lmer(as.formula(parts[2]), read.csv(parts[1])))
  found <- as.data.frame(lme4::VarCorr(model))
  cat(sapply(c("id", "id:visit", "rater", "Residual"), function(term) sum(found$vcov[found$grp == term])), "\n")
}`

func TestVariancesOfUnbalancedDataAreThoseOfLme4(t *testing.T) {
	t.Parallel()
	simtest.Require(t, exec.Command("Rscript", "-e", "library(lme4)").Run() == nil, "R with the package lme4 is not installed")
	models := [][2]string{
		{"", ""}, {"+(1|id:visit)", "--visits visit"}, {"+(1|rater)", "--raters rater"}, {"+(1|id:visit)+(1|rater)", "--visits visit --raters rater"},
	}
	dir := t.TempDir()
	arguments := []string{write(t, dir, "components.R", byLme4)}
	var fits []*fitted
	for seed := range 24 {
		model := models[seed%len(models)]
		path := write(t, dir, fmt.Sprint(seed, ".csv"), unbalanced(rand.New(rand.NewPCG(uint64(seed), 5)), model[0]))
		arguments = append(arguments, path+" value~(1|id)"+model[0])
		fits = append(fits, fit(t, path, "--id id --w value --estimator naive "+model[1]))
	}
	printed, err := exec.Command("Rscript", arguments...).Output()
	if err != nil {
		t.Fatal(err)
	}
	lines, worst := strings.Split(string(printed), "\n"), 0.0
	for i, f := range fits {
		var subject, visit, rater, residual float64
		if _, err := fmt.Sscan(lines[i], &subject, &visit, &rater, &residual); err != nil {
			t.Fatal(err)
		}
		for name, want := range map[string]float64{"sd": subject, "visit_sd": visit, "rater_sd": rater, "error_sd": visit + residual} {
			if got := math.Pow(f.quantity(name, "estimate"), 2); want > 0 || got > 0 {
				f.near(fmt.Sprint("file ", i, ": the square of ", name), got, want, 0.001*want+1e-4)
				worst = max(worst, math.Abs(got-want)/max(want, 0.01))
			}
		}
	}
	t.Logf("the largest relative difference is %.2g", worst)
}
