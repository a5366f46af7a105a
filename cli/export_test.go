package cli_test

import (
	"math"
	"strings"
	"testing"
)

func TestAnExportHoldsTheDatasetsOfARunAndTheirTruth(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	simstudy(t, "sample", "smoke", "--target", "bell", "--n", "300", "--datasets", "3", "--seed", "5", "--truth", "--out", dir)
	sd := 0.5 / 1.959963984540054
	truth := func(r record) float64 {
		x := r.number("x")
		if strings.Contains(r.text("cell"), "sine") {
			return 0.45*math.Sin(2*math.Pi*x) + 0.5
		}
		return math.Exp(-math.Pow((x-0.5)/sd, 2)/2) / sd / math.Sqrt(2*math.Pi)
	}
	rows, squares, last := records(t, dir, "datasets.csv"), 0.0, "w1,w2,y\n"
	for _, r := range rows {
		squares += math.Pow(r.number("w1")-r.number("x"), 2)
		if r.text("dataset") == "3" && r.text("y") != "" {
			last += strings.Join(r.fields[3:6], ",") + "\n"
		}
	}
	if nsr := squares / float64(len(rows)) / (sd * sd); len(rows) != 3*3*300 || math.Abs(nsr-0.1) > 0.015 {
		t.Errorf("%d rows have the noise ratio %g", len(rows), nsr)
	}
	if last != simstudy(t, "sample", "--target", "bell", "--curve", "sine", "--n", "300", "--dataset", "3", "--seed", "5") {
		t.Error("the last dataset is not the one that sample gives alone")
	}
	for _, r := range append(rows, records(t, dir, "truth.csv")...) {
		if !(math.Abs(r.number("truth")-truth(r)) < 1e-9) {
			t.Fatalf("the truth is %g in %s", truth(r), r.fields)
		}
	}
}
