package runner_test

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/report"
	"example.com/simstudy/runner"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// theorem34 returns the exact mean and variance of known at x, for the paper's
// kernel, a standard normal X and Laplace error. With m = ∫K(u)f(x − hu)du, the variance is
//
//	(h⁻¹∫L²(u)f_W(x − hu)du − m²)/M + 2N(h⁻¹∫K²(u)f(x − hu)du − m²)/M².
func theorem34(model sampler.Model, x, h float64) (mean, variance float64) {
	integral := func(f func(float64) float64, low, high float64) float64 { return quad.Fixed(f, low, high, 400, nil, 0) }
	b := model.ErrorSD() / math.Sqrt2
	kernel := func(u, b float64) float64 { // L, and for b = 0 it is K
		return integral(func(t float64) float64 { return math.Cos(t*u) * math.Pow(1-t*t, 3) * (1 + b*b*t*t/(h*h)) }, 0, 1) / math.Pi
	}
	f := distuv.UnitNormal.Prob
	fW := func(w float64) float64 {
		side := func(w float64) float64 { return math.Exp(b*b/2/(b*b*b*b)-w/b) * distuv.UnitNormal.CDF(w-1/b) }
		return (side(w) + side(-w)) / (2 * b)
	}
	mean = integral(func(u float64) float64 { return kernel(u, 0) * f(x-h*u) }, -8/h, 8/h)
	single := integral(func(u float64) float64 { return math.Pow(kernel(u, b), 2) * fW(x-h*u) }, -8/h, 8/h)/h - mean*mean
	pair := integral(func(u float64) float64 { return math.Pow(kernel(u, 0), 2) * f(x-h*u) }, -8/h, 8/h)/h - mean*mean
	m, n := float64(model.Plan.Measurements(model.Subjects)), float64(model.Plan.Pairs(model.Subjects))
	return mean, single/m + 2*n*pair/(m*m)
}

// reported runs the grid in a folder, writes its report and returns the cells and the folder.
func reported(t *testing.T, g scenarios.Grid, datasets int, seed uint64) ([]scenarios.Cell, string) {
	t.Helper()
	cells, err := scenarios.Builtin().Cells(g)
	if err != nil {
		t.Fatal(err)
	}
	results, err := runner.Run(t.Context(), t.TempDir(), runner.Job{Cells: cells, Datasets: datasets, Seed: seed})
	if err != nil || report.Write(results, io.Discard) != nil {
		t.Fatal("cannot run and report", err)
	}
	return cells, results.Dir()
}

// eachRow reads a CSV file, and gives each row as a function from its columns.
func eachRow(t *testing.T, dir, name string, do func(text func(string) string, number func(string) float64)) {
	t.Helper()
	content, _ := os.ReadFile(filepath.Join(dir, name))
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal("cannot read", name, err)
	}
	for _, row := range rows[1:] {
		text := func(column string) string { return row[slices.Index(rows[0], column)] }
		do(text, func(column string) float64 {
			v, err := strconv.ParseFloat(text(column), 64)
			if err != nil {
				t.Fatal(err)
			}
			return v
		})
	}
}

func TestMeasuredBiasAndVarianceAgreeWithTheorem34(t *testing.T) {
	const h = 0.2
	cells, dir := reported(t, scenarios.Grid{
		Targets: []string{"normal"}, Repeats: []string{"1", "2", "1:0.6+2:0.2+7:0.2"}, Estimators: []string{"known"}, Bandwidths: []string{"0.2"},
		Scores: []string{"point:0", "point:1.5"},
	}, 20_000, 1)
	model := func(id string) sampler.Model {
		return cells[slices.IndexFunc(cells, func(c scenarios.Cell) bool { return c.ID() == id })].Model
	}
	eachRow(t, dir, "performance.csv", func(text func(string) string, number func(string) float64) {
		x, _ := strconv.ParseFloat(strings.TrimPrefix(text("score"), "point:"), 64)
		mean, variance := theorem34(model(text("cell")), x, h)
		bias := mean - distuv.UnitNormal.Prob(x)
		zBias, zSE := (number("bias")-bias)/number("bias_se"), (number("empirical_se")-math.Sqrt(variance))/number("empirical_se_se")
		t.Logf("repeats %s, x = %g: bias %.5f against %.5f (z = %+.1f), variance %.6f against %.6f (z = %+.1f)",
			text("repeats"), x, number("bias"), bias, zBias, math.Pow(number("empirical_se"), 2), variance, zSE)
		if !(math.Abs(zBias) < 3.5 && math.Abs(zSE) < 3.5) {
			t.Fail()
		}
	})
	checked, row := 0, 0
	eachRow(t, dir, "pointwise.csv", func(text func(string) string, number func(string) float64) {
		row++
		if row%10 != 0 || math.Abs(number("x")) > 2 {
			return
		}
		checked++
		mean, variance := theorem34(model(text("cell")), number("x"), h)
		if !(math.Abs(number("bias")+distuv.UnitNormal.Prob(number("x"))-mean) < 4*number("bias_se") && math.Abs(number("variance")/variance-1) < 4*math.Sqrt(2.5/number("fits"))) {
			t.Errorf("%s at %g: the curves have bias %g and variance %g, want a mean of %g and %g", text("cell"), number("x"), number("bias"), number("variance"), mean, variance)
		}
	})
	if checked < 10 {
		t.Errorf("only %d points of the curves were checked", checked)
	}
}
