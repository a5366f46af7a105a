package runner

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// twins pairs a named model with its written form.
var twins = map[string][2]scenarios.Grid{
	"bimodal":   {{}, {Targets: []string{"mix(0.5:normal(-3,1),0.5:normal(2,1))"}, Errors: []string{"laplace(0,1)"}}},
	"chisq":     {{Targets: []string{"chisq"}, Errors: []string{"student"}}, {Targets: []string{"chisq(3)"}, Errors: []string{"t(5)"}}},
	"lognormal": {{Targets: []string{"lognormal"}, Errors: []string{"skewed"}}, {Targets: []string{"lognormal(0,0.6)"}, Errors: []string{"gamma(2,1)"}}},
	"quartic":   {{Curves: []string{"quartic"}}, written("x^2*(1-x)^2", "continuous")},
	"bump":      {{Curves: []string{"bump"}}, written("3*x+20/sqrt(2*pi)*exp(-100*(x-0.5)^2)", "continuous")},
	"sine":      {{Curves: []string{"sine"}}, written("0.45*sin(2*pi*x)+0.5", "binary")},
	"step":      {{Curves: []string{"step"}}, written("x>0.5", "continuous")},
}

func written(curve, family string) scenarios.Grid {
	return scenarios.Grid{Targets: []string{"uniform(0,1)"}, Curves: []string{curve}, Families: []string{family}, Ranges: []string{"0:1"}, NSR: []float64{0.1}}
}

func TestAWrittenModelHasItsNamedTwinsMedianISE(t *testing.T) {
	for name, pair := range twins {
		var ise [2][]stats.Sorted
		for i, g := range pair {
			datasets := 2000
			if name == "lognormal" { // whose ISE is a sum over x
				datasets = 300
			}
			for _, s := range run(t, Job{Cells: cells(t, scenarios.Builtin(), g), Datasets: datasets, Seed: 3}).All() {
				ise[i] = append(ise[i], stats.Sort(s.Scores()))
			}
		}
		for k, method := range []string{"known", "unknown"} {
			named, written := ise[0][k], ise[1][k]
			z := (written.Median() - named.Median()) / math.Hypot(named.MedianSE(), written.MedianSE())
			t.Logf("%s, %s: the ratio of medians is %.3f, which is %.1f standard errors from 1", name, method, written.Median()/named.Median(), z)
			if !(math.Abs(z) < 3.5) {
				t.Errorf("%s, %s: the medians are %g and %g", name, method, named.Median(), written.Median())
			}
		}
	}
}

// The reference is ∫f̂² − 2·E f̂(X) + ∫f². The middle term is an integral over X's quantiles, which has no pole and no long tail.
func TestISEHoldsForPolesAndLongTails(t *testing.T) {
	for target, norm := range map[string]float64{
		"chisq(1.2)":     math.Gamma(0.2) / (math.Pow(2, 1.2) * math.Pow(math.Gamma(0.6), 2)),
		"beta(0.6,1)":    0.36 / 0.2,
		"t(3)":           5 / (4 * math.Sqrt(3) * math.Pi),
		"lognormal(0,1)": math.Exp(0.25) / (2 * math.SqrtPi),
	} {
		cell := cells(t, scenarios.Builtin(), scenarios.Grid{Targets: []string{target}, N: []int{400}, Estimators: []string{"naive", "likelihood"}})[0]
		w := worker{seed: 1}
		w.use(&cell)
		for fit, f := range cell.Fits {
			row, e := w.estimate(1, fit)
			at := func(x float64) float64 {
				value := []float64{0}
				if err := e.Eval(value, []float64{x}); err != nil {
					t.Fatal(err)
				}
				return value[0]
			}
			readings := slices.Concat(w.data.W...)
			low, high := slices.Min(readings), slices.Max(readings)
			want := norm + quad.Fixed(func(x float64) float64 { return at(x) * at(x) }, 2*low-high, 2*high-low, 6000, nil, 0)
			want -= 2 * quad.Fixed(func(p float64) float64 { return at(w.truth.Quantile(p)) }, 0, 1, 600, nil, 0)
			if !(math.Abs(row.ISE/want-1) < 2e-3) {
				t.Errorf("%s, %s: the ISE is %g, want %g", target, f.Estimator.Name, row.ISE, want)
			}
		}
	}
}

func TestACurveIsScoredOnItsRangeJumpsAndAll(t *testing.T) {
	catalog := withEstimator("zero", func(*estimator.Sample, estimator.Bandwidth) (estimator.Estimate, error) { return constant(0), nil })
	for curve, want := range map[string]float64{"x": 35.0 / 3, "x>0.37": 2.63, "dnorm(x,0.4,0.02)": 1 / (0.04 * math.SqrtPi)} {
		g := scenarios.Grid{Targets: []string{"normal"}, Curves: []string{curve}, Ranges: []string{"-2:3"}, Estimators: []string{"zero"}}
		w := worker{seed: 1}
		w.use(&cells(t, catalog, g)[0])
		if got := w.row(1, 0).ISE; !(math.Abs(got/want-1) < 2e-3) {
			t.Errorf("the square of %s has the integral %g, want %g", curve, got, want)
		}
	}
}

// exact is an estimate that equals a density.
type exact struct{ sampler.Density }

func (exact) Bandwidth() float64 { return 1 }
func (e exact) Eval(dst, x []float64) error {
	for i := range x {
		dst[i] = e.PDF(x[i])
	}
	return nil
}

func TestAnExactEstimateHasAnISEOfZeroAndNoLess(t *testing.T) {
	for _, target := range []string{"normal(1e6,1)", "normal(3,2)", "gamma(3,1)", "t(5)", "beta(2,4)"} {
		w := worker{seed: 1}
		catalog := withEstimator("exact", func(*estimator.Sample, estimator.Bandwidth) (estimator.Estimate, error) {
			return exact{w.cell.Model.X}, nil
		})
		w.use(&cells(t, catalog, scenarios.Grid{Targets: []string{target}, Estimators: []string{"exact"}})[0])
		if row := w.row(1, 0); !(row.ISE >= 0 && row.ISE < 1e-9) {
			t.Errorf("%s: the ISE is %g, with the status %s", target, row.ISE, row.Status)
		}
	}
}

// BenchmarkWritten gives the cost of a dataset of a written model, in datasets of its named twin, for unknown at n = 250.
func BenchmarkWritten(b *testing.B) {
	for name, pair := range twins {
		b.Run(name, func(b *testing.B) {
			common := scenarios.Grid{N: []int{250}, Estimators: []string{"unknown"}}
			named, written := cells(b, scenarios.Builtin(), pair[0].With(common)), cells(b, scenarios.Builtin(), pair[1].With(common))
			b.ReportMetric(costRatio(b, &written[0], &named[0]), "twins")
		})
	}
}
