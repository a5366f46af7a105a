package likelihood

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

// standard is X standard normal, measured twice with a normal error of SD ½.
func standard(n int) sampler.Model {
	plan, _ := sampler.ParsePlan("2")
	return sampler.Model{X: sampler.Mixture{{Weight: 1, SD: 1}}, Error: sampler.Normal{}, NSR: 0.25, Subjects: n, Plan: plan}
}

// variant changes a model.
type variant func(*testing.T, *sampler.Model)

func plan(text string) variant {
	return func(t *testing.T, m *sampler.Model) { t.Helper(); m.Plan = must(sampler.ParsePlan(text))(t) }
}

func flawed(flaws ...sampler.Flaw) variant {
	return func(t *testing.T, m *sampler.Model) { t.Helper(); *m = must(m.WithFlaws(flaws...))(t) }
}

func errorLaw(law sampler.ErrorLaw) variant {
	return func(_ *testing.T, m *sampler.Model) { m.Error = law }
}
func target(d sampler.Density) variant { return func(_ *testing.T, m *sampler.Model) { m.X = d } }
func responding(r sampler.Response) variant {
	return func(_ *testing.T, m *sampler.Model) { m.Response = r }
}

var (
	wave = responding(sampler.Noisy(func(x float64) float64 { return math.Sin(2 * x) }, 1))
	coin = responding(sampler.Bernoulli(func(x float64) float64 { return logistic(2 * x) }))
)

func draw(t *testing.T, n, seed int, variants ...variant) *sampler.Dataset {
	t.Helper()
	m, d := standard(n), new(sampler.Dataset)
	for _, v := range variants {
		v(t, &m)
	}
	m.Draw(d, random(seed))
	return d
}

func random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

func must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func try(e Estimator, d estimator.Data) (*Estimate, error) {
	s, err := estimator.NewSample(d)
	if err != nil {
		return nil, err
	}
	fitted, err := e.Fit(s, estimator.Bandwidth{})
	if err != nil {
		return nil, err
	}
	return fitted.(*Estimate), nil
}

func fit(t *testing.T, e Estimator, d estimator.Data) *Estimate {
	t.Helper()
	fitted := must(try(e, d))(t)
	if fitted.Flag() != "" {
		t.Fatal(fitted.Flag())
	}
	return fitted
}

func eval(t *testing.T, e *Estimate, x ...float64) []float64 {
	t.Helper()
	values := make([]float64, len(x))
	return must(values, e.Eval(values, x))(t)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}
