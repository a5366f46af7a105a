package score_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

func modelOf(t *testing.T, g scenarios.Grid) sampler.Model {
	t.Helper()
	cells, err := scenarios.Builtin().Cells(g)
	if err != nil {
		t.Fatal(err)
	}
	return cells[0].Model
}

func TestTrueMomentsAndShares(t *testing.T) {
	for _, c := range []struct {
		target             string
		mean, sd, aboveOne float64
	}{
		{"normal", 0, 1, 0.158655},
		{"chisq", 3, math.Sqrt(6), 0.801252},
		{"uniform", 0.5, math.Sqrt(1.0 / 12), 0},
		{"exponential(2)", 0.5, 0.5, math.Exp(-2)},
		{"125+15*t(5)", 125, 15 * math.Sqrt(5.0/3), 0.999789},
	} {
		var truth score.Truth
		truth.Set(modelOf(t, scenarios.Grid{Targets: []string{c.target}, Curves: []string{"x"}}))
		for s, want := range map[score.Score]float64{score.Mean{}: c.mean, score.SD{}: c.sd, score.Above{X: 1}: c.aboveOne} {
			if got, err := s.Target(&truth); err != nil || math.Abs(got-want) > 1e-4*(want+0.01) {
				t.Errorf("%T of %s is %g (%v), want %g", s, c.target, got, err, want)
			}
		}
	}
}

func TestTrueReliabilityIsThatOfTheFirstReading(t *testing.T) {
	for _, flaw := range []string{
		"none", "outliers:0.03", "zeros:0.3", "rounded:2", "heaped:0.6", "outliers:0.02+rounded:1.5",
		"spread:0.5", "individual:0.5", "serial:0.5", "correlated:0.5", "drift:1", "raters:1",
	} {
		m := modelOf(t, scenarios.Grid{Targets: []string{"gamma"}, NSR: []float64{0.5}, N: []int{400_000}, Flaws: []string{flaw}})
		var d sampler.Dataset
		m.Draw(&d, rand.New(rand.NewPCG(1, 2)))
		first := make([]float64, len(d.W))
		for j, w := range d.W {
			first[j] = w[0]
		}
		want := stat.Variance(d.X, nil) / stat.Variance(first, nil)
		if got, err := m.Reliability(); err != nil || math.Abs(got-want) > 0.008 {
			t.Errorf("under %s the reliability is %g (%v), and the draws give %g", flaw, got, err, want)
		}
	}
}

type ownFlaw struct{ sampler.Drift }

func TestReliabilityIsRefusedUnderAnUnknownFlaw(t *testing.T) {
	m, _ := modelOf(t, scenarios.Grid{}).WithFlaws(ownFlaw{})
	if _, err := m.Reliability(); err == nil || !strings.Contains(err.Error(), "ownFlaw") {
		t.Errorf("got %v", err)
	}
}

// The mean squares are 2 within subjects and 32 between them, so var X is (32 − 2)/2.
func TestMomentsOfAKernelEstimateAreThoseOfTheAnalysisOfVariance(t *testing.T) {
	sample, _ := estimator.NewSample(estimator.Data{W: [][]float64{{0, 2}, {4, 6}, {10, 8}}})
	for s, want := range map[score.Score]float64{score.Mean{}: 5, score.SD{}: math.Sqrt(15), score.Reliability{}: 15.0 / 17} {
		got, err := s.Measure(truthOf(nil), sample, shifted{})
		if err != nil || math.Abs(got.Estimate-want) > 1e-12 || !(got.Low < want && want < got.High) {
			t.Errorf("%T is %+v (%v), want %g", s, got, err, want)
		}
	}
}
