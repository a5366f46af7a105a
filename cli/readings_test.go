package cli_test

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// figure is one that a fit must give: a row of quantities.csv, or error_sd or visit_sd after a dot for those of fit.json.
type figure struct {
	name            string
	want, tolerance float64
}

func (f *fitted) gives(figures ...figure) {
	f.t.Helper()
	if f.status != 0 {
		f.t.Fatal(f.said)
	}
	for _, x := range figures {
		got, inSummary := map[string]float64{".error_sd": f.ErrorSD, ".visit_sd": f.Found.VisitSD}[x.name]
		if !inSummary {
			got = f.quantity(x.name, "estimate")
		}
		f.near(x.name, got, x.want, x.tolerance)
	}
}

// The right values are those of lme4, of the same data as they should have been written, or of the model that drew them.
func TestReadingsAsTheyAreRecorded(t *testing.T) {
	if testing.Short() {
		t.Skip("makes dozens of large fits")
	}
	const quiet, assay, ct = "!warning", " --id id --w conc --log --quantiles 0.1", " --id Sample --w CT"
	type v = []figure
	unsorted := v{{"error_sd", 9.06, 0.01}, {".error_sd", 9.06, 0.15}, {"above", 0.19, 0.01}}
	byRater := v{{"mean", 53.3, 0.2}, {"error_sd", 2.9, 0.02}, {".error_sd", 2.9, 0.1}}
	underLimit := v{{"geometric_mean", 1.04, 0.04}, {".error_sd", 0.355, 0.002}, {"quantile", 0.31, 0.005}}
	overLimit := v{{"mean", 35.9, 0.05}, {"sd", 2.96, 0.08}}
	for _, c := range []struct {
		command, says string
		figures       []figure
	}{
		{"order-sorted --id id --w sbp --above 140", quiet, unsorted},
		{"order-unsorted --id id --w sbp --above 140", quiet, unsorted},
		{"order-runs --id id --w v --estimator likelihood", quiet, v{{"error_sd", 2.77, 0.005}, {".error_sd", 2.77, 0.08}}},
		{"visit-drift --w a1,a2,a3,b1,b2,b3 --visits 1,1,1,2,2,2 --above 140", quiet, v{{"mean", 129, 0.2}, {".visit_sd", 6.1, 0.18}}},
		{"raters --w ann,bob,cat --above 60", "give --raters columns|!subtract", nil},
		{"raters --w cat,ann,bob", "give --raters columns", nil},
		{"raters --w ann,bob,cat --above 60 --raters columns", quiet, byRater},
		{"raters --w cat,ann,bob --above 60 --raters columns", quiet, byRater},
		{"raters --w cat,ann,bob --raters columns --estimator unknown", quiet, byRater},
		{"lod-written" + assay, "is an extrapolation: it is under the limit of 0.5", underLimit},
		{"lod-root2" + assay, "give --read-as '0.354=<0.5'|!--missing", underLimit},
		{"lod-root2 --read-as 0.354=<0.5" + assay, "!filled in", underLimit},
		{"lod-half" + assay, "give --read-as '0.25=<0.5'|!--missing", underLimit},
		{"lod-half --read-as 0.25=<0.5" + assay, "!filled in", underLimit},
		{"lod-extrapolated --w hg --log --error-sd 0.1 --error normal --quantiles 0.1", "it is under the limit of 0.28", nil},
		{"ct-upper" + ct, quiet, overLimit},
		{"ct-undetermined --read-as Undetermined=>38" + ct, quiet, overLimit},
		{"ct-as-value" + ct, "give --read-as '38=>38', or give --estimator likelihood|!--missing", nil},
		{"ct-as-value --read-as 38=>38" + ct, quiet, overLimit},
		{"ct-as-value --estimator likelihood" + ct, quiet, overLimit},
		{"zeros-episodic --w day1,day2", "give --usual|!lower=0", nil},
		{"zeros-episodic --w day1,day2 --quantiles 0.5", "give --usual|!lower=0", nil},
		{"zeros-episodic --w day1,day2 --quantiles 0.5 --usual", quiet, v{{"mean", 26.3, 0.3}, {"quantile", 24, 1.5}}},
		{"log-intake --w day1,day2 --usual --above 60", quiet, v{{"mean", 97, 3.5}, {"above", 0.83, 0.02}}},
		{"qc-pools --id sample --w value", "give --estimator likelihood", v{{"sd", 10.28, 0.01}, {"reliability", 0.91, 0.005}}},
		{"qc-pools --id sample --w value --estimator likelihood", quiet, v{{"sd", 10.28, 0.3}, {"reliability", 0.91, 0.005}}},
		{"sd-per-reading --id star --w rv --error-sd-column rv_err", quiet, v{{"mean", -0.35, 0.1}, {"sd", 4.45, 0.1}}},
		{"nested --id material --w value --visits site,day", quiet, v{{"visit_sd", 2.223, 0.001}, {"error_sd", math.Hypot(2.223, 0.736), 0.001}}},
		{"nested-label --id material --w value --visits siteday", quiet, v{{"visit_sd", 2.223, 0.001}}},
		{"mean-column --w first,second,third,mean", `column "mean" is the mean of the others|!unequal|!heaping`, nil},
	} {
		t.Run(c.command, func(t *testing.T) {
			t.Parallel()
			f := fitCase(t, c.command)
			f.says(strings.Split(c.says, "|")...)
			f.gives(c.figures...)
		})
	}
}

func TestAWordForALimitIsRefusedWithTheFlagThatReadsIt(t *testing.T) {
	fitCase(t, "ct-undetermined --id Sample --w CT").says("give --read-as 'Undetermined=>37.95'", "!--missing")
}

func TestAnAnswerBeyondALimitIsMarkedAndHoldsTheTruth(t *testing.T) {
	t.Parallel()
	for command, truth := range map[string]float64{
		"floor --quantiles 0.01,0.5": -2.33,
		"lod-extrapolated --w hg --log --error-sd 0.1 --error normal --quantiles 0.1,0.5": 0.163,
	} {
		f := fitCase(t, command)
		if low, high := f.quantity("quantile", "low"), f.quantity("quantile", "high"); !(low < truth && truth < high) {
			t.Errorf("%s: the interval is from %g to %g", command, low, high)
		}
		rows := records(t, f.dir, "quantities.csv")
		if got := rows[len(rows)-2].text("extrapolated") + " " + rows[len(rows)-1].text("extrapolated"); got != "true false" {
			t.Errorf("%s: the marks are %s", command, got)
		}
	}
	fitCase(t, "ct-upper --id Sample --w CT --above 38").says("!warning")
	f := fitCase(t, "ct-upper --id Sample --w CT --above 39")
	f.says("the share above 39 is an extrapolation: it is over the limit of 38")
	f.near("the area", f.area(), 1, 0.01)
	if !strings.Contains(read(t, f.dir, "diagnostics.svg"), "with a limit") {
		t.Error("the diagnostics do not set the limits apart")
	}
}

func TestLogSaysThatItsFiguresAreGeometric(t *testing.T) {
	notes := strings.Join(fitCase(t, "log-intake --w day1,day2 --log --above 60").Notes, " ")
	if !strings.Contains(notes, "geometric mean of its readings") || !strings.Contains(notes, "--usual") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestSubjectsAreListedInTheOrderOfTheFile(t *testing.T) {
	rows := records(t, fitCase(t, "order-sorted --id id --w sbp").dir, "subjects.csv")
	if got := rows[0].text("id") + rows[0].text("line") + rows[2].text("id") + rows[2].text("line"); got != "P0242P0686" {
		t.Error(got)
	}
}

func TestAPilotsFlawsCarryOver(t *testing.T) {
	t.Parallel()
	for command, flaws := range map[string]string{
		"raters.csv --w ann,bob,cat --raters columns":                       "raters:1.8",
		"visit-drift.csv --w a1,a2,a3,b1,b2,b3 --visits 1,1,1,2,2,2":        "visitdrift:-0.4",
		"ct-undetermined.csv --id Sample --w CT --read-as Undetermined=>38": "ceiling:0.2",
		"lod-half.csv --id id --w conc --log":                               "censored:0.2",
		"zeros-episodic.csv --w day1,day2 --usual":                          "zeros:0.53",
		"log-intake.csv --w day1,day2 --usual":                              "zeros:0.",
	} {
		pilot := strings.Fields("--pilot testdata/cases/" + command)
		for _, use := range []string{"run --estimator likelihood --datasets 2", "design --estimator likelihood --budget 200 --repeats 4 --datasets 20"} {
			status, shown, said := invoke(t, append(append(strings.Fields(use), pilot...), "--out", t.TempDir())...)
			if all := strings.Join(strings.Fields(shown+said), " "); status != 0 || !strings.Contains(all, flaws) {
				t.Errorf("%s, %s: want %s in:\n%s", use, command, flaws, all)
			}
		}
	}
}

// A normal X and its errors are rounded to a scale from 1 to 5. The SD is 1, and the error's with its rounding 0.67.
func TestTheEndsOfAScaleMayBeMarkedOrFound(t *testing.T) {
	t.Parallel()
	ratings := regexp.MustCompile(`(?m)(^|,)-?\d[^,\n]*`).ReplaceAllStringFunc(
		simstudy(t, "sample", "--target", "normal(3.5,1)", "--error", "normal", "--error-sd", "0.6", "--repeats", "3", "--n", "1000"),
		func(field string) string {
			w, _ := strconv.ParseFloat(strings.TrimPrefix(field, ","), 64)
			return field[:strings.Count(field, ",")] + fmt.Sprint(min(max(math.Round(w), 1), 5))
		})
	for _, flags := range []string{"--read-as 5=>5,1=<1", "--estimator likelihood"} {
		f := fit(t, write(t, t.TempDir(), "ratings.csv", ratings), "--w w1,w2,w3 "+flags)
		f.says("!warning")
		f.gives(figure{"mean", 3.5, 0.1}, figure{"sd", 1, 0.08}, figure{"error_sd", 0.67, 0.04})
	}
}

func TestMostReadingsUnderALimit(t *testing.T) {
	t.Parallel()
	f := fit(t, sampled(t, "--target normal --error normal --n 3000 --flaw censored:0.6"), "--w w1,w2")
	f.says("!warning")
	f.gives(figure{"mean", 0, 0.15}, figure{"sd", 1, 0.15})
	fit(t, sampled(t, "--target normal --n 500 --flaw censored:0.8"), "--w w1,w2").says("over two thirds of the readings lie beyond one limit")
}

func TestIntervalsAllowForSubjectsWhoNeverHaveAny(t *testing.T) {
	t.Parallel()
	text := simstudy(t, "sample", "--target", "gamma(4,1)", "--n", "700", "--flaw", "zeros:0.4") + strings.Repeat("0,0\n", 300)
	f := fit(t, write(t, t.TempDir(), "intake.csv", text), "--w w1,w2 --usual --quantiles 0.25 --above 0")
	if f.quantity("quantile", "low") > 1e-9 || f.quantity("above", "low") > 0.7 || f.quantity("above", "low") < 0.6 {
		t.Errorf("three in ten never have any:\n%s", f.shown)
	}
}

func TestAUsualIntakeHasTheReliabilityOfOneReading(t *testing.T) {
	t.Parallel()
	data, flags := sampled(t, "--target gamma(3,1) --n 300 --repeats 2x2 --flaw zeros:0.3"), "--w w1,w2,w3,w4 --visits 1,1,2,2"
	want := fit(t, data, flags+" --estimator unknown").quantity("reliability", "estimate")
	fit(t, data, flags+" --usual").gives(figure{"reliability", want, 1e-9})
}

func TestTwoFilledInLimitsAreNoHeaps(t *testing.T) {
	t.Parallel()
	s := simulate(pressures.rewritten(func(_ *sheet, row int, w float64) string {
		if limit := []float64{84, 96}[row%2]; w < limit {
			return fmt.Sprint(limit / 2)
		}
		return cellOf(w)
	}))
	s.fit(t, twoColumns).says("--read-as '42=<84'", "--read-as '48=<96'", "!heaping")
}
