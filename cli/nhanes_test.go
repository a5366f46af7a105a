package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/simtest"
)

// survey returns the path of a file of NHANES. Its thousands of subjects take minutes under the race detector, so -short skips them.
func survey(t *testing.T, name string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("fits thousands of subjects")
	}
	return simtest.RealData(t, name)
}

func TestDiastolicPressureHasOnePeak(t *testing.T) {
	const columns = "--w BPXDI1,BPXDI2,BPXDI3,BPXDI4"
	path := survey(t, "nhanes-pressure.csv")
	for _, name := range everyEstimator {
		if f := fit(t, path, columns+" --missing 0 --estimator "+name); len(f.peaks()) != 1 || strings.Contains(f.said, "digit preference") == (name == "likelihood") {
			t.Errorf("%s has the peaks %.3f\n%s", name, f.peaks(), f.said)
		}
	}
	fit(t, path, "--w BPXSY1,BPXSY2,BPXSY3,BPXSY4").says("digit preference")
	for _, name := range []string{"unknown", "likelihood"} {
		fit(t, path, columns+" --estimator "+name).says("387 readings are exactly 0", "give --missing 0", "!--log")
	}
}

// With a reliability of 0.94, the share must lie near that of the adults' mean readings, which is summed here directly.
func TestTheWeightedShareOfAdultsAbove140(t *testing.T) {
	path := survey(t, "nhanes-pressure.csv")
	var above, weights []float64
	for _, r := range records(t, filepath.Dir(path), filepath.Base(path)) {
		var readings []float64
		for _, name := range []string{"BPXSY1", "BPXSY2", "BPXSY3", "BPXSY4"} {
			if r.text(name) != "" {
				readings = append(readings, r.number(name))
			}
		}
		if readings != nil && r.number("RIDAGEYR") >= 18 {
			above, weights = append(above, min(max(1000*(stat.Mean(readings, nil)-140), 0), 1)), append(weights, r.number("WTMEC2YR"))
		}
	}
	f, raw := fit(t, path, "--w BPXSY1,BPXSY2,BPXSY3,BPXSY4 --weights WTMEC2YR --where RIDAGEYR>=18 --above 140"), stat.Mean(above, weights)
	f.near("the raw share", f.quantity("above", "raw"), raw, 1e-9)
	f.near("the share", f.quantity("above", "estimate"), raw, 0.01)
	f.near("its interval's width", f.quantity("above", "high")-f.quantity("above", "low"), 0.023, 0.006) // a proportion's, among Kish's 3,300 or so subjects
}

func TestIntakeHasAProperDensity(t *testing.T) {
	path := survey(t, "nhanes-intake.csv")
	for _, food := range []string{"vegetables", "sugar"} {
		ofData := meanIntake(t, path, food)
		for _, name := range []string{"likelihood", "likelihood:lower=0"} {
			f := fit(t, path, "--w "+food+"1,"+food+"2 --estimator "+name)
			x, y := f.curve()
			f.says("!--log", "!did not converge", "!narrower than the error")
			if name == "likelihood" { // these zeros are real
				f.says("real", "give --usual")
			}
			f.near("the area", f.area(), 1, 0.01)
			f.near("the least value", floats.Min(y), 0, 0)
			mean := integrate.Trapezoidal(x, floats.MulTo(y, x, y))
			t.Logf("%s, %s: the mean is %.4g, and the data's %.4g", food, name, mean, ofData)
			f.near("the mean over the data's", mean/ofData, 1, 0.03)
		}
	}
}

func TestUsualIntakesHaveTheMeanOfTheDataAndNothingUnderZero(t *testing.T) {
	t.Parallel()
	path := survey(t, "nhanes-intake.csv")
	for _, food := range []string{"vegetables", "sugar"} {
		f, mean := fit(t, path, "--w "+food+"1,"+food+"2 --usual --quantiles 0.001"), meanIntake(t, path, food)
		f.says("!warning")
		x, y := f.curve()
		f.near("the mean over the data's", f.quantity("mean", "estimate")/mean, 1, 0.02)
		f.near("the density's mean over the data's", integrate.Trapezoidal(x, floats.MulTo(y, x, y))/mean, 1, 0.02)
		least := min(x[0], f.quantity("quantile", "low"))
		for _, subject := range records(t, f.dir, "subjects.csv") {
			least = min(least, subject.number("low"))
		}
		if least < 0 {
			t.Errorf("%s reaches down to %g", food, least)
		}
	}
}

func meanIntake(t *testing.T, path, food string) float64 {
	t.Helper()
	var all []float64
	for _, r := range records(t, filepath.Dir(path), filepath.Base(path)) {
		for _, day := range []string{food + "1", food + "2"} {
			if r.text(day) != "" {
				all = append(all, r.number(day))
			}
		}
	}
	return stat.Mean(all, nil)
}
