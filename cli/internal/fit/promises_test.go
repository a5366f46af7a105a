package fit

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

var learning = methodOf("likelihood", likelihood.Estimator{})

func gridOf(target, law, repeats, flaw string, n int) scenarios.Grid {
	return scenarios.Grid{Targets: []string{target}, Errors: []string{law}, Repeats: []string{repeats}, Flaws: []string{flaw}, N: []int{n}, NSR: []float64{0.25}}
}

func mustFitInput(t *testing.T, in *readings.Input, m Method) *Result {
	t.Helper()
	r, err := Fit(t.Context(), in, m)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("makes hundreds of fits")
	}
}

// Regressions stop short of the size at which the paper's cross-validation is itself warned of.
func TestMeasuredCleanFilesRarelyDrawAWarning(t *testing.T) {
	skipIfShort(t)
	for _, m := range []Method{unknown, learning} {
		for _, n := range []int{30, 100, 500, 2000, 10_000} {
			grids := []scenarios.Grid{gridOf("normal", "normal", "2", "none", n), gridOf("bimodal", "laplace", "2", "none", n), gridOf("chisq", "laplace", "2", "none", n), gridOf("bimodal", "normal", "4", "none", n)}
			if n < manySubjects || m.Support.NoBandwidth {
				grids = append(grids, scenarios.Grid{Curves: []string{"sine"}, N: []int{n}}, scenarios.Grid{Curves: []string{"bump"}, N: []int{n}})
			}
			each := simtest.Size(min(max(3000/n, 1), 10), min(1_000_000/n, 400))
			warned, worst := 0, 0
			for _, g := range grids {
				_, draw := simtest.Drawer(t, g, 1)
				before := warned
				for i := range each {
					in := simtest.Input(t, writtenToDigits(draw(i).Data, i), readings.Layout{})
					if _, err := Fit(t.Context(), in, m); err != nil || len(in.Warnings)+len(in.Skipped) > 0 {
						warned++
					}
				}
				worst = max(worst, warned-before)
			}
			files := each * len(grids)
			t.Logf("%s, n = %d: %.1f%% of %d files, and %.1f%% in the worst model", m.Name, n, 100*float64(warned)/float64(files), files, 100*float64(worst)/float64(each))
			if warned > files/10+1 || simtest.Measuring() && worst >= each/10 {
				t.Fail()
			}
		}
	}
}

// writtenToDigits writes every other file as R or a spreadsheet would: to six significant digits, or to six decimals.
func writtenToDigits(d estimator.Data, file int) estimator.Data {
	format := []string{"%v", "%.6g", "%v", "%.6f"}[file%4]
	for _, w := range d.W {
		for k := range w {
			w[k], _ = strconv.ParseFloat(fmt.Sprintf(format, w[k]), 64)
		}
	}
	return d
}

// coverage counts, for each quantity, the intervals that hold the truth.
type coverage struct {
	truths map[string]float64
	held   map[string]int
	fits   int
	// cautious has the intervals of the quantities that allow for a tail beyond a limit. They
	// nearly always hold a truth whose tail is normal, so it is their width that is bounded.
	cautious map[string][]estimator.Interval
}

func (c *coverage) add(r *Result) {
	c.fits++
	if c.held == nil {
		c.held = map[string]int{}
	}
	for _, q := range r.Quantities {
		if truth := c.truths[q.Name]; q.Low <= truth && truth <= q.High {
			c.held[q.Name]++
		}
		if earlier, ok := c.cautious[q.Name]; ok {
			c.cautious[q.Name] = append(earlier, q.Interval)
		}
	}
}

// check allows three standard errors beyond least.
func (c *coverage) check(t *testing.T, what string, least float64) {
	t.Helper()
	for _, name := range slices.Sorted(maps.Keys(c.truths)) {
		share := float64(c.held[name]) / float64(c.fits)
		what += fmt.Sprintf("; %s %.1f%%", name, 100*share)
		intervals, cautious := c.cautious[name]
		if share < least-3*math.Sqrt(least*(1-least)/float64(c.fits)) || share > 0.995 && c.fits >= 1000 && !cautious {
			t.Errorf("%s is covered %.1f%% of the time", name, 100*share)
		}
		if cautious && c.fits >= 1000 {
			excess := widthOverNeed(intervals, c.truths[name])
			what += fmt.Sprintf(" and %.2f times as wide as needed", excess)
			if excess >= 2.55 { // the docs claim up to 2.5
				t.Errorf("the interval for %s is %.2f times as wide as needed", name, excess)
			}
		}
	}
	t.Log(what)
}

// widthOverNeed returns the intervals' mean width over that of ±1.96 times the root mean squared error.
func widthOverNeed(intervals []estimator.Interval, truth float64) float64 {
	var widths, squares []float64
	for _, i := range intervals {
		widths, squares = append(widths, i.High-i.Low), append(squares, math.Pow(i.Estimate-truth, 2))
	}
	return stat.Mean(widths, nil) / (2 * 1.96 * math.Sqrt(stat.Mean(squares, nil)))
}

// truthsOf gives those of a model, for the quantile 0.9 and the share above the median.
func truthsOf(m sampler.Model, mean float64) (Questions, map[string]float64) {
	return Questions{[]float64{0.9}, []float64{sampler.Quantile(m.X, 0.5)}}, map[string]float64{
		"mean": mean, "sd": math.Sqrt(m.X.Variance()), "reliability": 1 / (1 + m.NSR), "repeatability": 1.96 * math.Sqrt2 * m.ErrorSD(),
		"quantile": sampler.Quantile(m.X, 0.9), "above": 0.5,
	}
}

// informative keeps subjects with a chance that rises with X, from 0.15 to 0.85, and weights them by its reciprocal.
func informative(d *sampler.Dataset, mean, sd float64, r *rand.Rand) estimator.Data {
	var kept []int
	d.Weights = nil
	for j, x := range d.X {
		chance := 0.15 + 0.7/(1+math.Exp(-3*(x-mean)/sd))
		d.Weights = append(d.Weights, 1/chance)
		if r.Float64() < chance {
			kept = append(kept, j)
		}
	}
	return d.Subset(estimator.Data{}, kept)
}

func TestMeasuredCoverageWithWeightsAndLimits(t *testing.T) {
	skipIfShort(t)
	for _, target := range []struct {
		name, law string
		mean      float64
	}{{"normal", "normal", 0}, {"bimodal", "laplace", -0.5}, {"gamma", "laplace", 3}} {
		for _, flaw := range []string{"none", "weights", "censored:0.2"} {
			t.Run(target.name+"/"+flaw, func(t *testing.T) {
				t.Parallel()
				g := gridOf(target.name, target.law, "2", flaw, 500)
				if flaw == "weights" {
					g.Flaws, g.N = nil, []int{1000}
				}
				cell, draw := simtest.Drawer(t, g, 1)
				m, c := learning, new(coverage)
				m.Questions, c.truths = truthsOf(cell.Model, target.mean)
				if flaw == "censored:0.2" {
					c.cautious = map[string][]estimator.Interval{"sd": nil, "reliability": nil}
				}
				for i := range simtest.Size(40, 1000) {
					d := draw(i)
					if flaw == "weights" {
						d.Data = informative(d, target.mean, c.truths["sd"], rand.New(rand.NewPCG(uint64(i), 1)))
					}
					c.add(mustFitInput(t, simtest.Input(t, d.Data, readings.Layout{}), m))
				}
				c.check(t, t.Name(), 0.93)
			})
		}
	}
}

func TestTheSDsIntervalAllowsForALongTailBeyondALimit(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	cell, draw := simtest.Drawer(t, gridOf("t", "normal", "2", "censored:0.2", 500), 1)
	c := coverage{truths: map[string]float64{"sd": math.Sqrt(cell.Model.X.Variance())}}
	for i := range 150 {
		c.add(mustFitInput(t, simtest.Input(t, draw(i).Data, readings.Layout{}), learning))
	}
	c.check(t, cell.ID(), 0.95)
}

func TestMeasuredCoverageOfTheAnalysisOfVariance(t *testing.T) {
	skipIfShort(t)
	for _, g := range []scenarios.Grid{
		gridOf("normal", "normal", "2", "none", 30), gridOf("normal", "laplace", "2", "none", 30), gridOf("normal", "laplace", "2", "none", 250),
		gridOf("normal", "laplace", "1:0.5+3:0.5", "none", 250), gridOf("normal", "laplace", "2x2", "correlated:0.5", 250),
	} {
		cell, draw := simtest.Drawer(t, g, 1)
		c, held, subjects := new(coverage), 0.0, 0.0
		_, c.truths = truthsOf(cell.Model, 0)
		delete(c.truths, "quantile")
		delete(c.truths, "above")
		for i := range simtest.Size(300, 4000) {
			d := draw(i)
			r := summarised(t, d.Data, false)
			c.add(r)
			for j := range d.X {
				if x, _ := r.predict(j); x.Low <= d.X[j] && d.X[j] <= x.High {
					held++
				}
				subjects++
			}
		}
		c.check(t, fmt.Sprintf("%s; subjects %.1f%%", cell.ID(), 100*held/subjects), 0.91)
		if math.Abs(held/subjects-0.95) > 0.02 {
			t.Fail()
		}
	}
}

// summarised has only what the analysis of variance gives.
func summarised(t *testing.T, d estimator.Data, log bool) *Result {
	t.Helper()
	s, err := estimator.NewSample(d)
	if err != nil {
		t.Fatal(err)
	}
	in, a := &readings.Input{Data: d, Log: log}, analyse(s, math.NaN(), log)
	f := &fitted{facts: facts{observed: &observed{Input: in, raw: newRawMeans(in)}, Method: Method{Bands: Bands{Level: DefaultLevel}}}}
	quantities, _, err := f.summaries(a)
	if err != nil {
		t.Fatal(err)
	}
	return &Result{facts: f.facts, Quantities: quantities, predict: f.predictor(a)}
}

func quantity(r *Result, name string) Quantity {
	return r.Quantities[slices.IndexFunc(r.Quantities, func(q Quantity) bool { return q.Name == name })]
}

// X is normal with SD ½, and so exp(X) has the mean exp(⅛).
func TestMeasuredCoverageInOriginalUnits(t *testing.T) {
	skipIfShort(t)
	_, draw := simtest.Drawer(t, gridOf("normal", "normal", "2", "none", 250), 1)
	truths := map[string]float64{
		"mean": math.Exp(0.125), "sd": math.Sqrt(math.Exp(0.5) - math.Exp(0.25)), "reliability": 0.8,
		"geometric_mean": 1, "geometric_sd": math.Exp(0.5), "repeatability_ratio": math.Exp(1.96 * math.Sqrt2 * 0.25),
	}
	for _, m := range []Method{unknown, learning} {
		c := coverage{truths: truths}
		for i := range simtest.Size(60, 1000) {
			d := draw(i)
			for _, w := range d.W {
				w[0], w[1] = math.Exp(w[0]/2), math.Exp(w[1]/2)
			}
			c.add(mustFitInput(t, simtest.Input(t, d.Data, readings.Layout{Log: true}), m))
		}
		c.check(t, m.Name, 0.9)
	}
}

// The textbook's estimate for groups of n₀ is (MSB − MSW)/(MSB + (n₀ − 1)·MSW). Unequal groups are held to lme4 elsewhere.
func TestReliabilityIsThatOfTheOneWayAnalysis(t *testing.T) {
	for _, repeats := range []string{"2", "5"} {
		_, draw := simtest.Drawer(t, gridOf("chisq", "laplace", repeats, "none", 80), 1)
		d := draw(0).Data
		all := slices.Concat(d.W...)
		total, groups, grand := float64(len(all)), float64(len(d.W)), stat.Mean(all, nil)
		var between, sizes float64
		for _, w := range d.W {
			n := float64(len(w))
			between, sizes = between+n*math.Pow(stat.Mean(w, nil)-grand, 2), sizes+n*n
		}
		msb, msw, n0 := between/(groups-1), ((total-1)*stat.Variance(all, nil)-between)/(total-groups), (total-sizes/total)/(groups-1)
		for _, m := range []Method{unknown, learning} {
			r := mustFitInput(t, simtest.Input(t, d, readings.Layout{}), m)
			got := []float64{quantity(r, "reliability").Estimate, quantity(r, "repeatability").Estimate}
			if want := []float64{(msb - msw) / (msb + (n0-1)*msw), 1.959964 * math.Sqrt(2*msw)}; !floats.EqualApprox(got, want, 1e-7) {
				t.Errorf("%s, %s: got %v, want %v", repeats, m.Name, got, want)
			}
		}
	}
}

// X is standard normal, and a subject's error has the SD 0.2 or 1.
func TestKnownSDsGiveTheReliability(t *testing.T) {
	r, d := rand.New(rand.NewPCG(1, 1)), estimator.Data{}
	for j := range 40_000 {
		sd := []float64{0.2, 1}[j%2]
		d.W, d.ErrorSD = append(d.W, []float64{r.NormFloat64() + sd*r.NormFloat64()}), append(d.ErrorSD, sd)
	}
	if got := quantity(summarised(t, d, false), "reliability").Estimate; math.Abs(got-1/1.52) > 0.01 {
		t.Errorf("it is %.3f, want %.3f", got, 1/1.52)
	}
}

// X is N(0, ¼), with as much error. So exp(X) is lognormal, and the subjects' means would overstate its mean by 6%.
func TestOriginalUnitsAreThoseOfTheLognormal(t *testing.T) {
	r, d := rand.New(rand.NewPCG(1, 1)), estimator.Data{}
	for range 8000 {
		x := r.NormFloat64() / 2
		d.W = append(d.W, []float64{math.Exp(x + r.NormFloat64()/2), math.Exp(x + r.NormFloat64()/2)})
	}
	truth := distuv.LogNormal{Sigma: 0.5}
	for _, m := range []Method{unknown, learning} {
		m.Grid = []float64{-0.5, 0.5} // where the density has no curvature, and so smoothing little bias
		fitted := mustFitInput(t, simtest.Input(t, d, readings.Layout{Log: true}), m)
		c := fitted.original()
		got, want := []float64{quantity(fitted, "mean").Estimate, quantity(fitted, "sd").Estimate}, []float64{truth.Mean(), truth.StdDev()}
		if !floats.EqualApprox(got, want, 0.03) || !floats.EqualApprox(c.Estimate, []float64{truth.Prob(c.X[0]), truth.Prob(c.X[1])}, 0.07) {
			t.Errorf("%s: the mean and SD are %.3f, want %.3f; the density at %.2f is %.3f", m.Name, got, want, c.X, c.Estimate)
		}
	}
}
