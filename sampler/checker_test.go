package sampler_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// definition says what one flaw, law or plan must do. Unless its grid says
// otherwise, X is standard normal and is measured twice, with Laplace error of SD ½.
type definition struct {
	grid scenarios.Grid
	// unknown marks a flaw that the law given to known does not allow for.
	unknown bool
	claims  []claim
}

// claim is the mean of a statistic over subjects. The statistic is NaN for those that it is not about.
type claim struct {
	what      string
	mean      float64
	statistic func(subject) float64
}

// subject is one subject's draw. e holds the errors, in units of σ.
type subject struct {
	x, y, sigma float64
	w, e        []float64
	visits      []int
	censored    []bool
}

// check is the one checker of flaws, laws and plans. It goes by the names that the flags take.
func check(t *testing.T, d definition) {
	t.Helper()
	base := scenarios.Grid{Targets: []string{"normal"}, NSR: []float64{0.25}, N: []int{draws}, Estimators: []string{""}}
	cells, err := scenarios.Builtin().Cells(base.With(d.grid))
	if err != nil {
		t.Fatal(err)
	}
	m, id := cells[0].Model, cells[0].ID()
	t.Run(id, func(t *testing.T) {
		var data, reused sampler.Dataset
		small := m
		small.Subjects = 1000
		small.Draw(&data, new(sampler.Stream).Start(1, id, 1))
		for _, dataset := range []int{2, 1} {
			small.Draw(&reused, new(sampler.Stream).Start(1, id, dataset))
		}
		if !reflect.DeepEqual(data.Data, reused.Data) {
			t.Error("a dataset depends on what its memory held")
		}
		m.Draw(&data, new(sampler.Stream).Start(1, id, 1))
		sample, err := estimator.NewSample(data.Data)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "M", float64(len(slices.Concat(data.W...))), float64(m.Plan.Measurements(draws)), 0)
		near(t, "var X", stat.Variance(data.X, nil)/m.X.Variance(), 1, 0.03)
		for _, c := range d.claims {
			var values []float64
			for j := range data.W {
				values = append(values, c.statistic(subjectOf(&data, j, m.ErrorSD())))
			}
			nearMean(t, c.what, slices.DeleteFunc(values, math.IsNaN), c.mean)
		}
		if !d.unknown {
			checkTrueError(t, m, sample, data.X)
		}
	})
}

func subjectOf(d *sampler.Dataset, j int, sigma float64) subject {
	s := subject{x: d.X[j], sigma: sigma, w: d.W[j], censored: make([]bool, len(d.W[j]))}
	for _, w := range s.w {
		s.e = append(s.e, (w-s.x)/sigma)
	}
	if d.Y != nil {
		s.y = d.Y[j]
	}
	if d.Visits != nil {
		s.visits = d.Visits[j]
	}
	if d.Censored != nil {
		s.censored = d.Censored[j]
	}
	return s
}

func nearMean(t *testing.T, what string, values []float64, want float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(values, nil)
	near(t, what, mean, want, 4.5*sd/math.Sqrt(float64(len(values)))+1e-9)
}

// checkTrueError sets the law given to known against each subject's first repeat, and against its own draws.
func checkTrueError(t *testing.T, m sampler.Model, s *estimator.Sample, x []float64) {
	t.Helper()
	law, r := m.TrueError(), rand.New(rand.NewPCG(1, 1))
	for source, draw := range map[string]func(int) float64{
		"the data":  func(j int) float64 { return s.Repeats()[j][0] - x[j] },
		"its draws": func(int) float64 { return law.(interface{ Rand(*rand.Rand) float64 }).Rand(r) },
	} {
		errors, values := make([]float64, len(x)), make([]float64, len(x))
		for j := range errors {
			errors[j] = draw(j)
		}
		expect := func(what string, want float64, f func(float64) float64) {
			for j, u := range errors {
				values[j] = f(u)
			}
			nearMean(t, "in "+source+", the true law's "+what, values, want)
		}
		expect("variance", law.Variance(), func(u float64) float64 { return u * u })
		for _, frequency := range []float64{0.5 / m.ErrorSD(), 2.5 / m.ErrorSD()} {
			want := complex(law.CF(frequency), 0)
			if skew, ok := law.(estimator.Asymmetric); ok {
				want = cmplx.Rect(real(want), skew.Phase(frequency))
			}
			expect("real part", real(want), func(u float64) float64 { return math.Cos(frequency * u) })
			expect("imaginary part", imag(want), func(u float64) float64 { return math.Sin(frequency * u) })
		}
	}
}
