package cli_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// stressed is what stress.csv says of likelihood.
type stressed struct {
	// safe has each problem's share, by score.
	safe map[string][]float64
	// flagged has the share of each problem without a flaw. overUnknown and overLeast have each problem's ratio of ISEs.
	flagged, overUnknown, overLeast []float64
}

var namesAFlaw = regexp.MustCompile(`_(correlated|spread|drift|outliers|rounded|heaped|censored|yspread|individual|serial|raters|floor|ceiling|zeros):`)

func stressOf(t *testing.T, dir string) stressed {
	t.Helper()
	s, rows, unknown := stressed{safe: map[string][]float64{}}, records(t, dir, "stress.csv"), map[string]float64{}
	for _, r := range rows {
		if r.text("estimator") == "unknown" && r.text("score") == "ise" {
			unknown[r.text("cell")] = r.number("ratio")
		}
	}
	for _, r := range rows {
		score := regexp.MustCompile(`^above:.*`).ReplaceAllString(r.text("score"), "above")
		switch {
		case r.text("estimator") != "likelihood":
		case score != "ise":
			s.safe[score] = append(s.safe[score], r.number("safe"))
		default:
			s.overLeast = append(s.overLeast, r.number("ratio"))
			if other := unknown[r.text("cell")]; other < math.Inf(1) {
				s.overUnknown = append(s.overUnknown, r.number("ratio")/other)
			}
			if !namesAFlaw.MatchString(r.text("cell")) {
				s.flagged = append(s.flagged, r.number("flagged"))
			}
		}
	}
	return s
}

func shareWhere(values []float64, is func(float64) bool) float64 {
	return 1 - float64(len(slices.DeleteFunc(slices.Clone(values), is)))/float64(len(values))
}

// At full size this holds the figures of docs/likelihood.md. A small run has too few fits for those, and for
// judging single problems, so its means are held to the least that is acceptable.
func TestMeasuredStress(t *testing.T) {
	if testing.Short() {
		t.Skip("makes a thousand fits")
	}
	t.Parallel()
	dir, measuring := t.TempDir(), os.Getenv("SIMSTUDY_MEASURE") != ""
	size := []string{"--problems", "80", "--datasets", "7"}
	unsafe, flagged, overUnknown := 0.08, 0.05, 0.6
	if measuring {
		size = []string{"--problems", "300", "--datasets", "200"}
		unsafe, flagged, overUnknown = 0.05, 0.01, 0.275
	}
	simstudy(t, append([]string{"run", "stress", "--seed", "7", "--out", dir}, size...)...)
	s := stressOf(t, dir)
	atMost := func(what string, got, most float64) {
		t.Logf("%s: %.3f", what, got)
		if !(got <= most) {
			t.Errorf("that is over %g", most)
		}
	}
	if len(s.safe) != 8 {
		t.Errorf("there are %d scores", len(s.safe))
	}
	for score, shares := range s.safe {
		atMost(score+", unsafe", 1-stat.Mean(shares, nil), unsafe)
		if measuring {
			atMost(score+", poor", shareWhere(shares, func(v float64) bool { return v < 0.85 }), 0.015)
			atMost(score+", bad", shareWhere(shares, func(v float64) bool { return v < 0.7 }), 0.01)
		}
	}
	atMost("flagged without a flaw", stat.Mean(s.flagged, nil), flagged)
	atMost("ISE over unknown's", stat.GeometricMean(s.overUnknown, nil), overUnknown)
	if measuring {
		atMost("lost", shareWhere(s.overLeast, func(v float64) bool { return v > 1.5 }), 0.015)
	}
}

func TestAStressRowIsItsScoresAndItsCommandReplaysIt(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	simstudy(t, "run", "stress", "--problems", "12", "--datasets", "6", "--n", "60", "--estimator", "likelihood,unknown:bands=20", "--out", dir)
	rows := records(t, dir, "stress.csv")
	judged := slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return r.text("safe") == "" })
	if !slices.IsSortedFunc(judged, func(a, b record) int { return int(1e6 * (a.number("safe") - b.number("safe"))) }) || rows[0].text("safe") == "" {
		t.Error("the worst is not first")
	}
	for i := 0; i < len(judged); i += len(judged) / 6 {
		row, again := judged[i], filepath.Join(t.TempDir(), "again")
		words := strings.Fields(strings.ReplaceAll(row.text("command"), "'", ""))
		simstudy(t, append(words[1:], "--out", again)...)
		var covered, safe float64
		for _, r := range records(t, again, "scores.csv") {
			held := 0.0
			switch {
			case r.text("cell") != row.text("cell"):
				t.Fatalf("%s gives the cell %s", row.text("command"), r.text("cell"))
			case r.text("estimate") == "":
				continue
			case r.text("score") == "coverage":
				held = r.number("estimate")
			case r.number("low") <= r.number("truth") && r.number("truth") <= r.number("high"):
				held = 1
			}
			covered += held / 6
			if strings.HasPrefix(r.text("status"), "flagged") {
				held = 1
			}
			safe += held / 6
		}
		if math.Abs(covered-row.number("covered")) > 1e-9 || math.Abs(safe-row.number("safe")) > 1e-9 {
			t.Errorf("%s gives %g and %g, and the row has %s and %s", row.text("command"), covered, safe, row.text("covered"), row.text("safe"))
		}
	}
}

func TestAnotherProgramWithoutABandIsJudgedByItsAccuracy(t *testing.T) {
	t.Parallel()
	bell := map[string]string{
		".R":  "fit <- function(w, x) dnorm(x, mean(unlist(w)), sd(unlist(w)))\n",
		".py": "import numpy as np\ndef fit(w, x):\n    return np.exp(-x * x / 2) / 2.5\n",
	}
	inEach(t, func(t *testing.T, l language) {
		t.Helper()
		dir := t.TempDir()
		shown := simstudy(t, "run", "stress", "--problems", "4", "--datasets", "2", "--n", "40", "--external", "mine="+l.script(t, bell[l.extension]), "--estimator", "mine", "--out", dir)
		rows := records(t, dir, "stress.csv")
		if len(rows) < 4 || strings.Contains(shown, "failed where") || slices.ContainsFunc(rows, func(r record) bool { return r.text("safe") != "" }) {
			t.Errorf("it shows:\n%s", shown)
		}
	})
}
