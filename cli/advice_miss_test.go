package cli_test

import (
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"
)

// miss is how far a fit is from the truth.
type miss func(*fitted, *sheet) float64

// missOfMean is in SDs of the true values.
func missOfMean(f *fitted, s *sheet) float64 {
	mean, sd := stat.MeanStdDev(s.x, nil)
	return math.Abs(f.quantity("mean", "estimate")-mean) / sd
}

func missOfSD(f *fitted, s *sheet) float64 { return missOf("sd", stat.StdDev(s.x, nil))(f, s) }

// missOf is a share of the quantity's true value.
func missOf(quantity string, truth float64) miss {
	return func(f *fitted, _ *sheet) float64 { return math.Abs(f.quantity(quantity, "estimate")/truth - 1) }
}

// missOfMargin compares the interval of the mean with that of independent subjects, whose means have that SD.
func missOfMargin(sd float64) miss {
	return func(f *fitted, s *sheet) float64 {
		want := 2 * 1.96 * sd / math.Sqrt(float64(len(s.x)))
		return math.Abs((f.quantity("mean", "high")-f.quantity("mean", "low"))/want - 1)
	}
}

// missOfDensity is the integrated absolute error. Any of the true law that lies beyond the grid counts in full.
func missOfDensity(f *fitted, s *sheet) float64 {
	x, y := f.curveInFileUnits()
	truth := make([]float64, len(x))
	for i := range x {
		if x[i] > s.law.Quantile(0) {
			truth[i] = s.law.Prob(x[i])
		}
		y[i] = math.Abs(y[i] - truth[i])
	}
	return integrate.Trapezoidal(x, y) + math.Abs(1-integrate.Trapezoidal(x, truth))
}

// curveInFileUnits undoes any --log.
func (f *fitted) curveInFileUnits() (x, y []float64) {
	const original = "curve-original.csv"
	if _, err := os.Stat(filepath.Join(f.dir, original)); err != nil {
		return f.curve()
	}
	for _, r := range records(f.t, f.dir, original) {
		x, y = append(x, r.number("x")), append(y, r.number("estimate"))
	}
	return x, y
}

// missOfLine is the root mean square error of a regression whose truth is y = x, in SDs of the true values.
func missOfLine(f *fitted, s *sheet) float64 {
	x, y := f.curve()
	var squares []float64
	for i := range x {
		squares = append(squares, (y[i]-x[i])*(y[i]-x[i]))
	}
	return math.Sqrt(stat.Mean(squares, nil)) / stat.StdDev(s.x, nil)
}

// missOfSubjects is the root mean square error of the subjects' own estimates, in SDs of the true values.
func missOfSubjects(f *fitted, s *sheet) float64 {
	var squares []float64
	for j, r := range records(f.t, f.dir, "subjects.csv") {
		squares = append(squares, math.Pow(r.number("estimate")-s.x[j], 2))
	}
	return math.Sqrt(stat.Mean(squares, nil)) / stat.StdDev(s.x, nil)
}
