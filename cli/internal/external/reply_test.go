package external

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestRepliesAsLibrariesWriteThem(t *testing.T) {
	for line, want := range map[string]string{
		`{"estimate": [0.1, 3e-1], "iterations": {"a": 1}}` + "\r\n":             "",
		`{"estimate":[1,2],"bandwidth":[0.3],"error":null,"low":[],"high":null}`: "",
		`{"estimate":[1,2],"warning":false,"w":"mine","signature":3}`:            "",
		`{"estimate":[1,2],"bandwidth":NaN}`:                                     "",
		`{"estimate":[1,2],"bandwidth":0}`:                                       "the bandwidth is [0]",
		`{"estimate":[1,2],"bandwidth":[1,2]}`:                                   "not one positive number",
		`{"estimate":[1,2],"error":""}`:                                          "",
		`{"error":""}`:                                                           "without a message",
		`{"error":["singular"]}`:                                                 "singular",
		`{"error":"got: nan, Inf"}`:                                              "got: nan, Inf",
		`{"estimate":[1,null]}`:                                                  "is NaN at x = 1",
		`{"estimate":["NA",1]}`:                                                  "is NaN at x = 0",
		`{"estimate":[-nan, 1]}`:                                                 "is NaN at x = 0",
		`{"estimate":[1,-Infinity]}`:                                             "is -Inf",
		`{"estimate":[1,1e999]}`:                                                 "is +Inf",
		`{"estimate":[[1],[2]]}`:                                                 "[1] in place of a number",
		`{"estimate":[]}`:                                                        "has length 0",
		`{"estimate":[1,2],"low":[0,1]}`:                                         "high has length 0",
		`{"estimate":[1,2],"low":[0,3],"high":[2,2]}`:                            "low is above high at x = 1",
		`[1,2]`:             "it printed",
		`{"estimate":[1,2]`: "it printed",
	} {
		r, err := decode([]byte(line))
		if err == nil {
			err = Estimator{}.check(request{x: []float64{0, 1}}, r)
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", line, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(`{"estimate":[1,NaN],"bandwidth":"bytes:000000000000f03f","low":[0,0],"high":[2,2],"used":"weights"}`)
	f.Fuzz(func(t *testing.T, line string) {
		if r, err := decode([]byte(line)); err == nil && (Estimator{}).check(request{x: []float64{0, 1}}, r) == nil && (len(r.Estimate) != 2 || math.IsNaN(0*r.Estimate[0]+0*r.Estimate[1])) {
			t.Errorf("%q is accepted", line)
		}
	})
}

func TestInterpolationIsExactForCubicsAndKeepsADensityPositive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rapid.SliceOfN(rapid.Float64Range(-1, 1), 3, 3).Draw(t, "coefficients")
		cubic := func(x float64) float64 { return 1e4 + x*(c[0]+x*(c[1]+x*c[2])) }
		values := make([]float64, rapid.IntRange(4, 12).Draw(t, "count"))
		for i := range values {
			values[i] = cubic(float64(i))
		}
		at := rapid.Float64Range(0, float64(len(values)-1)).Draw(t, "position")
		if got := interpolate(values, at); math.Abs(got-cubic(at)) > 1e-6 {
			t.Errorf("got %g, want %g", got, cubic(at))
		}
		if got := interpolate([]float64{0, 0, 0, 0, 0, 5, 5, 5, 0, 0, 0, 0}, at); got < 0 {
			t.Errorf("a step dips to %g", got)
		}
	})
}
