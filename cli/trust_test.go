package cli_test

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestACurveDoesNotBendToTheLawOfY(t *testing.T) {
	t.Parallel()
	for name, truth := range map[string]func(float64) float64{
		"null-counts": func(float64) float64 { return 2 },
		"null-costs":  func(float64) float64 { return math.Exp(0.5) },
		"rare-counts": func(x float64) float64 { return 0.2 * math.Exp(0.4*x) },
	} {
		f := fitCase(t, name+" --y y --estimator likelihood --grid -1.5:1.5:13")
		f.says("!cannot be trusted")
		x, estimate := f.curve()
		low, high := f.column("low"), f.column("high")
		for i, want := range x {
			want = truth(want)
			f.near(name, estimate[i]/want, 1, 0.25)
			if !(low[i] >= 0 && low[i] < want && want < high[i]) {
				t.Errorf("%s: at %g the band is from %g to %g, and the truth is %g", name, x[i], low[i], high[i], want)
			}
		}
		if flat := slices.Max(low) <= slices.Min(high); !flat && strings.HasPrefix(name, "null") {
			t.Errorf("%s: the band holds no level line", name)
		}
	}
}

func sampled(t *testing.T, flags string) string {
	t.Helper()
	return write(t, t.TempDir(), "data.csv", simstudy(t, append([]string{"sample"}, strings.Fields(flags)...)...))
}

func TestLikelihoodIsAdvisedOnlyIfATrialPassesItsChecks(t *testing.T) {
	t.Parallel()
	const common, flags = "--target normal --nsr 1 --n 500 --repeats 5 --flaw drift:0.5", "--w w1,w2,w3,w4,w5 --estimator unknown"
	for _, more := range []string{"", " --above 1 --resamples 20"} {
		f := fit(t, sampled(t, common), flags+more)
		f.says("give --estimator likelihood, which allows for that")
		f = fit(t, sampled(t, common+"+serial:0.5+rounded:1"), flags+more) // which is too coarse for that to be fitted
		if all := f.said + f.shown; strings.Contains(all, "--estimator likelihood") || !strings.Contains(strings.Join(strings.Fields(all), " "), "serial correlation") {
			t.Errorf("under serial correlation it says:\n%s", all)
		}
	}
}

func TestFitReportsTheModelFreeFiguresWhereItsOwnAreUnsound(t *testing.T) {
	t.Parallel()
	data := regexp.MustCompile(`(?m)(^|,)-[^,\n]+`).ReplaceAllString(simstudy(t, "sample", "--target", "normal(0.5,1)", "--n", "1000"), "${1}0")
	path := write(t, t.TempDir(), "data.csv", data)
	f, free := fit(t, path, "--w w1,w2 --estimator likelihood"), fit(t, path, "--w w1,w2")
	f.says("the zeros were fitted as a detection limit", "give --usual")
	for _, name := range []string{"mean", "sd", "reliability"} {
		f.near(name, f.quantity(name, "estimate"), free.quantity(name, "estimate"), 1e-9)
	}
	if !strings.Contains(read(t, f.dir, "fit.json"), "those of the analysis of variance") {
		t.Error("no note says so")
	}
}

func TestACeilingIsAdvisedOfAndThenModelled(t *testing.T) {
	t.Parallel()
	data := sampled(t, "--target normal --n 1000 --flaw ceiling:0.2")
	fit(t, data, "--w w1,w2").says("the highest value", "give --estimator likelihood")
	f := fit(t, data, "--w w1,w2 --estimator likelihood")
	f.says("!warning")
	f.near("the SD", f.quantity("sd", "estimate"), 1, 0.08)
	f.near("the reliability", f.quantity("reliability", "estimate"), 0.8, 0.04)
}

func TestAFloorAtZeroIsAdvisedOfWithItsBound(t *testing.T) {
	t.Parallel()
	data := regexp.MustCompile(`(?m)(^|,)-[^,\n]+`).ReplaceAllString(simstudy(t, "sample", "--target", "gamma(2,1)", "--n", "500"), "${1}0")
	path := write(t, t.TempDir(), "data.csv", data)
	fit(t, path, "--w w1,w2").says("give --estimator likelihood:lower=0")
	fit(t, path, "--w w1,w2 --estimator likelihood:lower=0").says("!warning")
}
