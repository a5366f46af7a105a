package gate

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
)

// regressions are 24 cells, half of them with tails that reach thousands of times the median.
var regressions = scenarios.Grid{
	Targets: []string{"uniform", "bell"}, Curves: []string{"quartic", "bump", "sine"}, Errors: []string{"laplace", "normal"}, N: []int{50, 250},
	Estimators: []string{"unknown"},
}

// results fits the grid with e in the place of unknown. Keys have no rule.
func results(t *testing.T, e estimator.Estimator, datasets int, seed uint64, g scenarios.Grid) Run {
	t.Helper()
	catalog := scenarios.Builtin().With(scenarios.Catalog{Estimators: []scenarios.Estimator{{Name: "unknown", New: scenarios.Always(e)}}})
	run := Run{}
	for k, rows := range fromResults(simtest.Run(t, catalog, datasets, seed, g), Score{}) {
		k.Rule = ""
		run[k] = rows
	}
	return run
}

// deal gives each dataset's two results to a and b by coin toss.
func deal(r *rand.Rand, a, b Run) {
	for _, k := range slices.SortedFunc(maps.Keys(a), func(k, l Key) int { return cmp.Compare(k.Cell, l.Cell) }) {
		for dataset := 1; dataset <= len(a[k]); dataset++ {
			if r.IntN(2) == 0 {
				a[k][dataset], b[k][dataset] = b[k][dataset], a[k][dataset]
			}
		}
	}
}

// changed is unknown with its bandwidth multiplied by factor, on a share of the datasets.
// A factor of NaN makes those fits fail.
type changed struct{ share, factor float64 }

func (c changed) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	e, err := estimator.Unknown{}.Fit(s, b)
	if err != nil || s.Rand().Float64() >= c.share {
		return e, err
	}
	return estimator.Unknown{}.Fit(s, estimator.Fixed(c.factor*e.Bandwidth()))
}

func TestMeasuredFalseAlarmsByCoinToss(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of comparisons")
	}
	trials, datasets := simtest.Size(300, 1000), simtest.Size(100, 500)
	binned := regressions.With(scenarios.Grid{Bandwidths: []string{"cv-binned"}})
	for name, c := range map[string]struct {
		other estimator.Estimator
		grid  scenarios.Grid
	}{
		"cv and cv-binned":                 {estimator.Unknown{}, binned},
		"and 3% of one side's fits fail":   {changed{0.03, math.NaN()}, binned},
		"the same, but for 4% of blow-ups": {changed{0.04, 0.2}, regressions},
	} {
		a, b := results(t, estimator.Unknown{}, datasets, 1, regressions), results(t, c.other, datasets, 1, c.grid)
		alarms, strictest, r := 0, 0, rand.New(rand.NewPCG(1, 1))
		for range trials {
			deal(r, a, b)
			alarms += min(Compare(a, b, defaults).Count(Fail), 1)
			strictest += min(Compare(a, b, Settings{Alpha: 0.05}).Count(Fail), 1)
		}
		t.Logf("%s: %d false alarms in %d at alpha 0.01; %d at 0.05 with no tolerance", name, alarms, trials, strictest)
		if alarms > trials/100 || strictest > trials/20 {
			t.Fail()
		}
	}
}

// Every way to deal a few datasets is tried, which gives the level exactly. Student's
// t would exceed it where differences are of one size, and a loose count of tests
// where there are several cells.
func TestTheLevelHoldsOverEveryDealOfAFewDatasets(t *testing.T) {
	const datasets = 12
	for _, c := range []struct {
		cells  int
		factor float64
		score  Score
		alpha  float64
	}{
		{1, 1.5, Score{}, 0.002}, {2, 1.5, Score{}, 0.02}, {3, 1.5, Score{}, 0.1}, {2, 1.5, tail, 0.02}, {1, 1.5, Score{}, 0.1},
		{2, 100, Score{}, 0.04}, {3, 100, Score{}, 0.2}, {1, math.NaN(), Score{}, 0.01}, {2, math.NaN(), Score{}, 0.04}, {3, math.NaN(), Score{}, 0.2},
	} {
		alarms := 0.0
		for tosses := range 1 << datasets {
			runs := [2]Run{{}, {}}
			for i := range datasets {
				k := Key{Cell: string(rune('a' + i%c.cells)), Score: c.score}
				runs[tosses>>i&1].add(k, i, 1, "ok")
				runs[1-tosses>>i&1].add(k, i, c.factor, "ok")
			}
			alarms += float64(min(Compare(runs[0], runs[1], Settings{Alpha: c.alpha}).Count(Fail), 1)) / (1 << datasets)
		}
		if allowed := c.alpha / 2; alarms > allowed && c.factor != 100 || alarms > c.alpha { // only blow-ups face both kinds of test
			t.Errorf("%+v: the chance of a false alarm is %g", c, alarms)
		}
	}
}

func TestFiellersLimitsAreWhereThePairedStatisticIsT(t *testing.T) {
	var p paired
	r := rand.New(rand.NewPCG(4, 4))
	for range 50 {
		v := r.NormFloat64()
		p.base, p.next = append(p.base, math.Abs(v)), append(p.next, math.Abs(1.1*v+0.2*r.NormFloat64()))
	}
	low, high := p.rmseChange().interval(2.5)
	for ratio, want := range map[float64]float64{low: 2.5, high: -2.5} {
		var differences []float64
		for i, v := range p.base {
			differences = append(differences, p.next[i]*p.next[i]-ratio*ratio*v*v)
		}
		if mean, sd := stat.MeanStdDev(differences, nil); !(math.Abs(mean/sd*math.Sqrt(50)-want) < 1e-9) {
			t.Errorf("at %g the statistic is %g, want %g", ratio, mean/sd*math.Sqrt(50), want)
		}
	}
}

// The changes are real ones, and each trial has datasets of its own.
func TestMeasuredPowerOnRealChanges(t *testing.T) {
	if testing.Short() {
		t.Skip("makes hundreds of runs")
	}
	trials, least := uint64(10), uint64(9)
	if simtest.Measuring() {
		trials, least = 100, 95
	}
	density := scenarios.Grid{Estimators: []string{"unknown"}}
	curve := density.With(scenarios.Grid{Curves: []string{"sine"}})
	// The other comparisons differ too, and so take their shares of alpha.
	others := [2]Run{results(t, estimator.Unknown{}, 500, 1, regressions), results(t, estimator.Unknown{}, 500, 1, regressions.With(scenarios.Grid{Bandwidths: []string{"cv-binned"}}))}
	for _, c := range []struct {
		name   string
		change changed
		grid   scenarios.Grid
	}{
		{"a density's bandwidth 4% larger", changed{1, 1.04}, density},
		{"a curve's bandwidth 7% smaller", changed{1, 0.93}, curve},
		{"4% of a density's fits blow up", changed{0.04, 0.15}, density},
		{"4% of a curve's fits blow up", changed{0.04, 0.15}, curve},
		{"4% of a density's fits fail", changed{0.04, math.NaN()}, density},
	} {
		caught, ratios, r := uint64(0), []float64{}, rand.New(rand.NewPCG(2, 2))
		for seed := range trials {
			deal(r, others[0], others[1])
			base, next := results(t, estimator.Unknown{}, 500, 100+seed, c.grid), results(t, c.change, 500, 100+seed, c.grid)
			k := slices.Collect(maps.Keys(base))[0]
			maps.Copy(base, others[0])
			maps.Copy(next, others[1])
			all := Compare(base, next, defaults).Comparisons
			got := all[slices.IndexFunc(all, func(c Comparison) bool { return c.Key == k })]
			ratios = append(ratios, got.Ratio)
			if got.Verdict == Fail {
				caught++
			}
		}
		t.Logf("%s: ISE up %.1f%%, caught %d times in %d", c.name, 100*(stat.Mean(ratios, nil)-1), caught, trials)
		if caught < least {
			t.Fail()
		}
	}
}

func TestCountsTooSmallToTestTakeNoShareOfAlpha(t *testing.T) {
	base, next := Run{}, Run{}
	for cell := range 30 {
		k := Key{Cell: strconv.Itoa(cell)}
		for dataset := range 100 { // the first cell has 9 more failures, and each other has one fewer
			base.add(k, dataset, 1, map[bool]store.Status{false: "ok", true: "error"}[cell > 0 && dataset == 0])
			next.add(k, dataset, 1, map[bool]store.Status{false: "ok", true: "error"}[cell == 0 && dataset < 9])
		}
	}
	if r := Compare(base, next, defaults); r.Count(Fail) != 1 {
		t.Error(r.Conclusion())
	}
}

func TestARareFaultIsCaughtOverAllCells(t *testing.T) {
	base := results(t, estimator.Unknown{}, 100, 3, regressions)
	for want, fault := range map[string]changed{"more failed fits": {0.01, math.NaN()}, "more blow-ups": {0.02, 0.15}} {
		r := Compare(base, results(t, fault, 100, 3, regressions), defaults)
		if first := r.Comparisons[0]; r.Count(Fail) != 1 || first.Cell != allCells || !strings.Contains(first.finding(), want) {
			t.Errorf("%+v gives %d failures, the first %s: %s", fault, r.Count(Fail), first.Cell, first.finding())
		}
	}
}

// Each change is one that leaves a comparison unsure for longest: a rise halfway
// between failing and passing, or a rare failure.
func TestTheDatasetsNeededSettleIt(t *testing.T) {
	for name, c := range map[string]struct {
		score              Score
		rise, noise, fails float64
	}{"ISE": {Score{}, 1.03, 0.2, 0}, "RMSE": {tail, 1.01, 0.15, 0}, "failures": {Score{}, 1, 0, 0.01}} {
		r := rand.New(rand.NewPCG(3, 3))
		compare := func(datasets int) Comparison {
			k, base, next := Key{Score: c.score}, Run{}, Run{}
			for dataset := range datasets {
				v, change := math.Abs(r.NormFloat64()), c.rise*math.Exp(c.noise*r.NormFloat64())
				if r.Float64() < c.fails {
					change = math.NaN()
				}
				base.add(k, dataset, v, "ok")
				next.add(k, dataset, v*change, "ok")
			}
			return Compare(base, next, defaults).Comparisons[0]
		}
		unsure, settled, byAQuarter := 0, 0, 0
		for range 100 {
			if first := compare(100); first.Verdict == Unsure {
				unsure++
				if compare(first.Needs).Verdict != Unsure {
					settled++
				}
				if compare(first.Needs/4).Verdict != Unsure {
					byAQuarter++
				}
			}
		}
		t.Logf("%s: of %d unsure, %d are settled, and %d by a quarter as many datasets", name, unsure, settled, byAQuarter)
		if unsure < 30 || settled < unsure*8/10 || byAQuarter > unsure*6/10 {
			t.Fail()
		}
	}
}
