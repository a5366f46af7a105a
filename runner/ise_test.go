package runner

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// opaque hides an estimate's transform, as a user's estimator would.
type opaque struct{ estimator.Estimate }

func TestISEMatchesAFineSumOverX(t *testing.T) {
	densities := scenarios.Grid{Targets: []string{"bimodal", "chisq", "comb", "normal", "uniform"}, Errors: []string{"laplace", "normal"}}
	densities.Estimators = []string{"known", "unknown", "adaptive"}
	curves := scenarios.Grid{Curves: []string{"quartic", "bump", "sine"}, Estimators: densities.Estimators}
	for _, cell := range cells(t, scenarios.Builtin(), densities, curves) {
		w := worker{seed: 2}
		w.use(&cell)
		for fit, f := range cell.Fits {
			row, e := w.estimate(1, fit)
			low, high, points, within := 0.0, 1.0, 10_001, 1e-3
			if cell.Curve == "" {
				low, high = cell.Model.X.Support()
				low, high, points = low-15*(high-low), high+15*(high-low), 100_001
			}
			if f.Estimator.Name != "known" && cell.Curve == "" {
				within = 1e-2 // the tail's jump leaves ripples that reach any distance
			}
			x := floats.Span(make([]float64, points), low, high)
			squares := make([]float64, len(x))
			if err := e.Eval(squares, x); err != nil {
				t.Fatal(err)
			}
			for i, v := range squares {
				squares[i] = math.Pow(v-w.truth.At(x[i]), 2)
			}
			want := integrate.Trapezoidal(x, squares)
			if !(math.Abs(row.ISE/want-1) < within) {
				t.Errorf("%s, %s: ISE is %g, want %g", cell.ID(), f.Estimator.Name, row.ISE, want)
			}
			if got, _, _ := w.truth.ISE(opaque{e}); f.Estimator.Name == "known" && !(math.Abs(got/want-1) < 2e-3) {
				t.Errorf("%s: without a transform, ISE is %g, want %g", cell.ID(), got, want)
			}
		}
	}
}

// theorem34 integrates the exact MISE of the known-error estimator at h.
func theorem34(m sampler.Model, h float64) float64 {
	target, law := m.X.(sampler.Spectral), m.TrueError()
	total, pairs := float64(m.Plan.Measurements(m.Subjects)), float64(m.Plan.Pairs(m.Subjects))
	return target.SquaredNorm() + quad.Fixed(func(t float64) float64 {
		var cf [2]complex128
		target.CF(cf[:], t, 0)
		k, x2, u := math.Pow(1-h*t*h*t, 3), math.Pow(cmplx.Abs(cf[1]), 2), law.CF(t)
		return (k*k-2*k)*x2 + k*k/total*(1/(u*u)-x2) + 2*pairs/(total*total)*k*k*(1-x2)
	}, 0, 1/h, 400, nil, 0)/math.Pi
}

func TestMeanISEIsTheExactMISE(t *testing.T) {
	list := cells(t, scenarios.Builtin(), scenarios.Grid{
		Targets: []string{"bimodal", "chisq"}, Errors: []string{"laplace", "normal"}, Repeats: []string{"2", "1", "1:0.6+2:0.2+7:0.2"},
		Estimators: []string{"known"}, Bandwidths: []string{"0.4"},
	})
	if got := theorem34(list[0].Model, 0.4); math.Abs(got-0.0162638) > 1e-7 {
		t.Errorf("the formula gives %.7f for density (i), want 0.0162638", got)
	}
	results := run(t, Job{Cells: list, Datasets: 4000, Seed: 1})
	for _, cell := range list {
		mean, se := stats.Mean(results.Series(*results.Cell(cell.ID()), "known", "0.4").Scores())
		z := (mean - theorem34(cell.Model, 0.4)) / se
		t.Logf("%s: mean ISE %.6f is %+.1f standard errors from the MISE", cell.ID(), mean, z)
		if !(math.Abs(z) < 3.5) {
			t.Fail()
		}
	}
}

func TestStoredMISEIsTheLeastOfTheorem34(t *testing.T) {
	for _, cell := range cells(t, scenarios.Builtin(), scenarios.Grid{Targets: []string{"bimodal", "chisq"}, N: []int{100, 100_000}, Repeats: []string{"1", "3"}, Estimators: []string{"known"}}) {
		var target score.Truth
		target.Set(cell.Model)
		want := math.Inf(1)
		for _, h := range floats.LogSpan(make([]float64, 150), 0.05, 0.6) {
			want = min(want, theorem34(cell.Model, h))
		}
		if got := target.LeastMISE(); !(math.Abs(got/want-1) < 1e-3) {
			t.Errorf("%s: got %g, want %g", cell.ID(), got, want)
		}
	}
}

func TestGapIsTheSquaredDifferenceOfTheTwoEstimates(t *testing.T) {
	for _, cell := range cells(t, scenarios.Builtin(), scenarios.Grid{Targets: []string{"bell"}, Curves: []string{"", "sine"}, N: []int{1000}, Estimators: []string{"gap"}}) {
		w := worker{seed: 1}
		w.use(&cell)
		row, known := w.estimate(1, 0)
		unknown, err := estimator.Unknown{}.Fit(&w.sample, estimator.Fixed(row.H))
		x := floats.Span(make([]float64, 20_001), -3, 4)
		if cell.Curve != "" {
			floats.Span(x, 0, 1)
		}
		a, b := make([]float64, len(x)), make([]float64, len(x))
		if err != nil || unknown.Eval(a, x) != nil || known.Eval(b, x) != nil {
			t.Fatal("cannot evaluate the estimates", err)
		}
		floats.Sub(a, b)
		floats.Mul(a, a)
		if want := integrate.Trapezoidal(x, a); !(math.Abs(row.ISE/want-1) < 0.01) {
			t.Errorf("%s: the gap is %g, want %g", cell.ID(), row.ISE, want)
		}
	}
}
