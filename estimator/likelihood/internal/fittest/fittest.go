// Package fittest draws data and checks numbers, for the tests of the likelihood estimator and its parts.
package fittest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
)

// Variant changes the model that [Draw] uses.
type Variant func(*testing.T, *sampler.Model)

// Plan sets the replication plan.
func Plan(text string) Variant {
	return func(t *testing.T, m *sampler.Model) {
		t.Helper()
		m.Plan = Must(sampler.ParsePlan(text))(t)
	}
}

// Flawed adds flaws.
func Flawed(flaws ...sampler.Flaw) Variant {
	return func(t *testing.T, m *sampler.Model) {
		t.Helper()
		*m = Must(m.WithFlaws(flaws...))(t)
	}
}

// ErrorLaw sets the law of the error.
func ErrorLaw(e sampler.ErrorLaw) Variant {
	return func(_ *testing.T, m *sampler.Model) { m.Error = e }
}

// NSR sets the error's variance over that of X.
func NSR(nsr float64) Variant { return func(_ *testing.T, m *sampler.Model) { m.NSR = nsr } }

// Target sets the density of X.
func Target(d sampler.Density) Variant { return func(_ *testing.T, m *sampler.Model) { m.X = d } }

// Responding adds a response.
func Responding(r sampler.Response) Variant {
	return func(_ *testing.T, m *sampler.Model) { m.Response = r }
}

// Wave adds a continuous response, Coin a binary one, and Counts an overdispersed count.
var (
	Wave   = Responding(sampler.Noisy(func(x float64) float64 { return math.Sin(2 * x) }, 1))
	Coin   = Responding(sampler.Bernoulli(func(x float64) float64 { return prob.Logistic(2 * x) }))
	Counts = Responding(law.Count{Curve: func(x float64) float64 { return math.Exp(x / 2) }, Dispersion: 0.5})
)

// Draw returns n subjects. But for the variants, X is standard normal, and is measured twice with a normal error of SD ½.
func Draw(t *testing.T, n, seed int, variants ...Variant) *sampler.Dataset {
	t.Helper()
	m := sampler.Model{X: sampler.Mixture{{Weight: 1, SD: 1}}, Error: sampler.Normal{}, NSR: 0.25, Subjects: n}
	Plan("2")(t, &m)
	for _, v := range variants {
		v(t, &m)
	}
	d := new(sampler.Dataset)
	m.Draw(d, Random(seed))
	return d
}

// Weighted gives d exponential weights, and returns it.
func Weighted(d *sampler.Dataset) *sampler.Dataset {
	r := Random(2)
	for range d.W {
		d.Weights = append(d.Weights, r.ExpFloat64())
	}
	return d
}

// Random returns the stream with that seed.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// Must returns a function that returns v, or ends the test if there was an error.
func Must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// Near fails the test unless got is within the tolerance of want.
func Near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}

// CheckGradient compares o's with finite differences, a little way off θ so that it is not zero.
func CheckGradient(t *testing.T, o newton.Objective, theta []float64) {
	t.Helper()
	p, r := newton.NewPosterior(theta, nil), Random(1)
	for k := range p.Theta {
		p.Theta[k] += 0.1 * r.NormFloat64()
	}
	p.Evaluate(o)
	want := fd.Gradient(nil, o.Value, p.Theta, &fd.Settings{Formula: fd.Central, Step: 1e-5})
	if floats.Norm(want, 2) < 0.1 {
		t.Errorf("the gradient %v is too near zero to test", want)
	}
	for k := range want {
		Near(t, fmt.Sprint("derivative ", k), p.Gradient[k], want[k], 1e-5*(1+math.Abs(want[k])))
	}
}
