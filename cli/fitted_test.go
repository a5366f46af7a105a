package cli_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
)

// fitted is what a fit command wrote.
type fitted struct {
	Estimator string
	Subjects  int
	ErrorSD   float64 `json:"error_sd"`
	Skipped   []struct{ Count int }
	Found     struct {
		VisitSD float64 `json:"visit_sd"`
	}
	Warnings, Notes []string

	t           *testing.T
	dir         string
	status      int
	said, shown string // on standard error and output
}

func fit(t *testing.T, path, flags string, more ...string) *fitted {
	t.Helper()
	f := &fitted{t: t, dir: t.TempDir()}
	f.status, f.shown, f.said = invoke(t, slices.Concat([]string{"fit", path, "--out", f.dir}, strings.Fields(flags), more)...)
	if f.status == 0 {
		if err := json.Unmarshal([]byte(read(t, f.dir, "fit.json")), f); err != nil {
			t.Fatal(err)
		}
	}
	return f
}

func (f *fitted) column(name string) (values []float64) {
	f.t.Helper()
	if f.status != 0 {
		f.t.Fatal(f.said)
	}
	for _, r := range records(f.t, f.dir, "curve.csv") {
		values = append(values, r.number(name))
	}
	return values
}

func (f *fitted) curve() (x, y []float64) {
	return f.column("x"), f.column("estimate")
}

func (f *fitted) area() float64 { return integrate.Trapezoidal(f.curve()) }

// peaks returns the heights of those over a fiftieth of the highest.
func (f *fitted) peaks() (heights []float64) {
	_, y := f.curve()
	for i := 1; i < len(y)-1; i++ {
		if y[i] > y[i-1] && y[i] >= y[i+1] && y[i] > floats.Max(y)/50 {
			heights = append(heights, y[i])
		}
	}
	return heights
}

func (f *fitted) quantity(name, column string) float64 {
	f.t.Helper()
	for _, r := range records(f.t, f.dir, "quantities.csv") {
		if r.text("quantity") == name {
			return r.number(column)
		}
	}
	return math.NaN()
}

func (f *fitted) near(what string, got, want, tolerance float64) {
	f.t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		f.t.Errorf("%s is %.4g, want %.4g ± %.2g\n%s", what, got, want, tolerance, f.said)
	}
}

// says checks standard error for each phrase. One that starts with ! must be absent.
func (f *fitted) says(phrases ...string) {
	f.t.Helper()
	for _, p := range phrases {
		if phrase, absent := strings.CutPrefix(p, "!"); strings.Contains(f.said, phrase) == absent {
			f.t.Errorf("want %q in:\n%s", p, f.said)
		}
	}
}

var everyEstimator = []string{"unknown", "known --error-sd 4.3", "naive", "averaged", "adaptive", "li-vuong", "likelihood"}
