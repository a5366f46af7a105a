package fit

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/internal/render/texttable"
)

// oddFile has few subjects or some, coarse or fine values, and any of gaps, limits, codes and copies.
func oddFile(r *rand.Rand) (string, readings.Layout) {
	pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	n, rows, columns := int(pick(2, 3, 8, 25, 70)), int(pick(1, 1, 2, 4)), int(pick(1, 2, 3, 4))
	sd, unit, gaps, limit, codes := pick(0, 0.01, 0.5, 2), pick(1e-9, 0.1, 1, 4), pick(0, 0, 0.3, 0.7), pick(0, 0, 9, 11), pick(0, 0, 0.1)
	l := readings.Layout{W: strings.Split("abcd"[:columns], ""), Log: r.IntN(4) == 0, AllowWild: true}
	l.Delimiter = ","
	top, zeros := pick(99, 99, 11), pick(0, 0, 0, 0.5)
	text := "id,visit,k,y,rater,sd,time," + strings.Join(l.W, ",")
	for j := range n {
		x, weight := 10+r.NormFloat64(), pick(0, 0.1, 0.5, 0.5, 1)
		for row := range rows {
			text += fmt.Sprintf("\n%d,%d,%g,%g,%d,%g,%d", j, row/2, weight, pick(0, 1), r.IntN(4), pick(0, 0.3, 1), row)
			for range columns {
				switch w, u := unit*math.Round((x+sd*r.NormFloat64())/unit), r.Float64(); {
				case u < gaps:
					text += ","
				case u > 1-codes:
					text += ",99"
				case r.Float64() < zeros && !l.Log:
					text += ",0"
				case w > top:
					text += fmt.Sprint(",>", top)
				case w < limit:
					text += fmt.Sprint(",<", limit)
				default:
					text += fmt.Sprint(",", w)
				}
			}
		}
	}
	for _, set := range []func(){
		func() { l.Weights = "k" }, func() { l.Weights, l.ErrorSD = "", "k" }, func() { l.Y = []string{"y"} }, func() { l.Visits, l.ErrorSD = "visit", "" },
		func() { l.Visits, l.ErrorSD = "", "sd" }, func() { l.Raters = "rater" }, func() { l.Raters = readings.ByColumn }, func() { l.Order = "time" },
		func() { l.Usual, l.Log, l.ErrorSD = true, false, "" },
	} {
		if r.IntN(5) == 0 {
			set()
		}
	}
	if rows > 1 || l.Visits != "" || l.Raters != "" || l.Order != "" {
		l.ID = "id"
	}
	return text, l
}

func TestMeasuredAnyFileGivesOrderedNumbersOrACause(t *testing.T) {
	fitted, files := 0, simtest.Size(300, 20_000)
	for seed := range files {
		text, l := oddFile(rand.New(rand.NewPCG(uint64(seed), 3)))
		m := unknown
		if seed%2 == 0 || l.ErrorSD != "" {
			m = learning
			m.Questions = Questions{[]float64{0.5}, []float64{10}}
		}
		r, err := fitText(t, text, l, m)
		if err != nil {
			if strings.Contains(err.Error(), "panicked") {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		fitted++
		if page := fmt.Sprint(r.page(nil).Findings, r.Tables()); strings.Contains(page, "NaN") || strings.Contains(page, "Inf") {
			t.Errorf("seed %d: %s", seed, page)
		}
		for _, q := range r.Quantities {
			if q.Low > q.Estimate || q.Estimate > q.High || (strings.HasPrefix(q.Name, "reliability") || q.Name == "agreement" || q.Name == aboveName) && (q.Low < 0 || q.High > 1) {
				t.Errorf("seed %d: %+v", seed, q)
			}
		}
		if r.predict != nil {
			if err := r.writeSubjects(texttable.NewCSV(io.Discard, "id")); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
	if fitted < files/3 {
		t.Errorf("only %d of %d files were fitted", fitted, files)
	}
}
