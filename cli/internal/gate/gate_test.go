package gate

import (
	"encoding/xml"
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/vec"
	"example.com/simstudy/scenarios"
)

var defaults = Settings{Tolerance: 0.01, Alpha: 0.01}

func simulate(t *testing.T, catalog scenarios.Catalog, study string, datasets int, seed uint64) Run {
	t.Helper()
	return fromResults(simtest.Run(t, catalog, datasets, seed, simtest.Study(t, study, scenarios.Grid{})...), Score{})
}

// altered returns the run with one key's rows changed.
func altered(run Run, k Key, change func(dataset int, ise float64) float64) Run {
	run = maps.Clone(run)
	run[k] = maps.Clone(run[k])
	for dataset, ise := range run[k] {
		run[k][dataset] = change(dataset, ise)
	}
	return run
}

func TestMeasuredFalseAlarmsOnOtherSeeds(t *testing.T) {
	study, datasets := "smoke", 50
	if simtest.Measuring() {
		study, datasets = "paper", 500
	} else if testing.Short() {
		t.Skip("makes 400 runs")
	}
	alarms := 0
	for i := range uint64(200) {
		base, next := simulate(t, scenarios.Builtin(), study, datasets, 1000+2*i), simulate(t, scenarios.Builtin(), study, datasets, 1001+2*i)
		alarms += min(Compare(base, next, defaults).Count(Fail), 1)
	}
	t.Logf("%s: %d false alarms in 200 pairs of seeds", study, alarms)
	if alarms > 6 { // a rate of 1% gives more once in 230 times
		t.Fail()
	}
}

// widened is the unknown-error estimator with a bandwidth 30% too large.
type widened struct{}

func (widened) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	e, err := estimator.Unknown{}.Fit(s, b)
	if err != nil {
		return nil, err
	}
	return estimator.Unknown{}.Fit(s, estimator.Fixed(1.3*e.Bandwidth()))
}

func TestMeasuredPowerOnThePapersStudy(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the paper's study three times")
	}
	base := simulate(t, scenarios.Builtin(), "paper", 500, 7)
	faulty := scenarios.Builtin().With(scenarios.Catalog{Estimators: []scenarios.Estimator{{Name: "unknown", New: scenarios.Always(widened{})}}})
	r := Compare(base, simulate(t, faulty, "paper", 500, 7), defaults)
	t.Logf("a bandwidth 30%% too large fails %d of 17 cells; the worst ratio is %.2f", r.Count(Fail), r.Comparisons[0].Ratio)
	for _, c := range r.Comparisons {
		if (c.Verdict == Fail) != (c.Estimator == "unknown") {
			t.Errorf("with the fault in unknown: %+v", c)
		}
	}

	defer vec.Use(vec.Go)()
	if r := Compare(base, simulate(t, scenarios.Builtin(), "paper", 500, 7), Settings{Alpha: 0.01, Strict: true}); r.Count(Pass) != len(base) {
		t.Errorf("the plain Go path fails even a tolerance of zero: %+v", r.Comparisons[0])
	}
}

func TestFindings(t *testing.T) {
	k := Key{"bimodal_laplace_nsr0.25_n50_r2", "unknown", "plugin", Score{}}
	base, other := simulate(t, scenarios.Builtin(), "smoke", 400, 1), simulate(t, scenarios.Builtin(), "smoke", 400, 2)
	first := func(count int, factor float64) func(int, float64) float64 {
		return func(dataset int, ise float64) float64 {
			if dataset <= count {
				return factor * ise
			}
			return ise
		}
	}
	without := maps.Clone(base)
	delete(without, k)
	few := maps.Clone(base)
	few[k] = map[int]float64{3: base[k][3], 9: base[k][9]}
	for name, c := range map[string]struct {
		next Run
		want string
	}{
		"the same":               {base, "ok"},
		"better":                 {altered(base, k, first(400, 0.5)), "ok"},
		"within tolerance":       {altered(base, k, first(400, 1.009)), "ok"},
		"far worse":              {altered(base, k, first(400, 100)), "FAIL: ISE up 9900.0%"},
		"one failure":            {altered(base, k, first(1, math.NaN())), "unsure: 1 more failed fit, which may be chance"},
		"eight failures":         {altered(base, k, first(8, math.NaN())), "FAIL: 8 more failed fits"},
		"all fail":               {altered(base, k, first(400, math.NaN())), "FAIL: no dataset has a result to compare in both runs; 400 more failed fits"},
		"four blow-ups":          {altered(base, k, first(4, 20)), "heavier upper tail (4 more blow-ups in ISE), which may be chance"},
		"one wild blow-up":       {altered(base, k, first(1, 1e8)), "unsure: heavier upper tail (1 more blow-up "},
		"worse, with a zero":     {altered(altered(base, k, first(400, 1.2)), k, first(1, 0)), "FAIL: ISE up 20.0%; 1 dataset with zero ISE"},
		"worse, with a tiny ISE": {altered(altered(base, k, first(400, 1.2)), k, first(1, 1e-28)), "FAIL: ISE up 19."},
		"worse, with many zeros": {altered(altered(base, k, first(400, 1.2)), k, first(300, 0)), "FAIL: ISE up 20.0%"},
		"missing":                {without, "FAIL: missing from the new run"},
		"two datasets":           {few, "unsure: only 2 of the baseline's 400 datasets; too few datasets"},
		"other seed":             {other, "unsure: too few datasets"},
		"other seed, 1 failure":  {altered(other, k, first(1, math.NaN())), "which may be chance"},
		"other seed, 40 failure": {altered(other, k, first(40, math.NaN())), "FAIL"},
		"other seed, tail":       {altered(other, k, first(20, 30)), "heavier upper tail"},
	} {
		for _, got := range Compare(base, c.next, defaults).Comparisons {
			if got.Key == k && !strings.Contains(got.finding(), c.want) {
				t.Errorf("%s: got %q, want %q", name, got.finding(), c.want)
			}
		}
	}
}

func TestJUnitReadsBack(t *testing.T) {
	k := Key{`<a&"b">`, "x", "", Score{}}
	text, err := Compare(Run{k: {1: 1}}, Run{}, defaults).JUnit()
	var got struct {
		Suite junitSuite `xml:"testsuite"`
	}
	if err != nil || xml.Unmarshal([]byte(text), &got) != nil || got.Suite.Failures != 1 || got.Suite.Cases[0].Class != k.Cell || got.Suite.Cases[0].Failure == nil {
		t.Errorf("%v in:\n%s", err, text)
	}
}

var tail = Score{Name: "tail:0.9", Quantity: true}

// scored returns the sizes of the errors in a score, for 200 datasets of the one series of a grid.
func scored(t *testing.T, g scenarios.Grid, score Score, seed uint64) (Key, map[int]float64) {
	t.Helper()
	g.Scores = []string{score.Name}
	for k, rows := range fromResults(simtest.Run(t, scenarios.Builtin(), 200, seed, g), score) {
		return k, rows
	}
	panic("no series")
}

// Each dataset's two estimates go to the two runs by coin toss, so neither run is
// worse. The regression's bandwidths are so small that its errors have no variance.
func TestMeasuredFalseAlarmsOnAQuantity(t *testing.T) {
	const trials, alpha = 2000, 0.05
	for score, g := range map[Score]scenarios.Grid{tail: {}, {"point:0.02", true}: {Curves: []string{"sine"}, N: []int{50}}} {
		g.Estimators, g.Bandwidths = []string{"known"}, []string{"0.3"}
		other := g.With(scenarios.Grid{Bandwidths: []string{"0.4"}})
		if g.Curves != nil {
			g.Bandwidths, other.Bandwidths = []string{"0.012"}, []string{"0.015"}
		}
		k, a := scored(t, g, score, 1)
		_, b := scored(t, other, score, 1)
		alarms, r := 0, rand.New(rand.NewPCG(1, 1))
		for range trials {
			for dataset := 1; dataset <= len(a); dataset++ {
				if r.IntN(2) == 0 {
					a[dataset], b[dataset] = b[dataset], a[dataset]
				}
			}
			alarms += Compare(Run{k: a}, Run{k: b}, Settings{Alpha: alpha}).Count(Fail)
		}
		t.Logf("%s: %d false alarms in %d at alpha %g and no tolerance", score.Name, alarms, trials, alpha)
		if alarms > trials*alpha*3/4 { // the ratio's test has half of alpha
			t.Fail()
		}
	}
}

// The change is a real one: the same estimator with a slightly larger bandwidth.
func TestMeasuredPowerOnAQuantity(t *testing.T) {
	if testing.Short() {
		t.Skip("makes 200 runs")
	}
	g, caught, ratios := scenarios.Grid{Estimators: []string{"unknown"}}, 0, []float64{}
	for seed := range uint64(100) {
		k, base := scored(t, g.With(scenarios.Grid{Bandwidths: []string{"0.4"}}), tail, seed)
		_, next := scored(t, g.With(scenarios.Grid{Bandwidths: []string{"0.42"}}), tail, seed)
		r := Compare(Run{k: base}, Run{k: next}, defaults)
		caught, ratios = caught+r.Count(Fail), append(ratios, r.Comparisons[0].Ratio)
		if same, better := Compare(Run{k: base}, Run{k: base}, defaults), Compare(Run{k: next}, Run{k: base}, defaults); same.Count(Pass)+better.Count(Pass) != 2 {
			t.Errorf("seed %d: %+v and %+v", seed, same, better)
		}
	}
	t.Logf("a rise in RMSE of %.1f%% is caught %d times in 100", 100*(stat.Mean(ratios, nil)-1), caught)
	if caught < 90 {
		t.Fail()
	}
}
