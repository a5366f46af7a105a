package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

type errorLaw struct {
	rand func(*rand.Rand) float64
	cf   func(float64) float64
}

func (l errorLaw) Rand(r *rand.Rand) float64 { return l.rand(r) }
func (l errorLaw) CF(t float64) float64      { return l.cf(t) }

func normalLaw(mean, drawn, stated float64) errorLaw {
	return errorLaw{func(r *rand.Rand) float64 { return mean + drawn*r.NormFloat64() }, func(t float64) float64 { return math.Exp(-stated * stated * t * t / 2) }}
}

// density is one of gonum's, with its area and variance multiplied.
type density struct {
	law interface {
		Prob(float64) float64
		Quantile(float64) float64
		Variance() float64
	}
	area, variance float64
}

func (d density) Rand(r *rand.Rand) float64    { return d.law.Quantile(r.Float64()) }
func (d density) PDF(x float64) float64        { return d.area * d.law.Prob(x) }
func (d density) Variance() float64            { return d.variance * d.law.Variance() }
func (d density) Support() (low, high float64) { return d.law.Quantile(1e-4), d.law.Quantile(1 - 1e-4) }

type kernel func(float64) float64

func (k kernel) FT(t float64) float64 { return k(t) }

func TestBrokenContractsAreRefusedBeforeAnyWork(t *testing.T) {
	withLaw := func(l sampler.ErrorLaw) Catalog { return Catalog{Errors: []Error{{Name: "laplace", Law: l}}} }
	withTarget := func(d sampler.Density) Catalog {
		return Catalog{Targets: []Target{{Name: "bimodal", Density: d}, {Name: "uniform", Density: d}}}
	}
	withKernel := func(k kernel) Catalog {
		return Catalog{Estimators: []Estimator{{Name: "unknown", New: Always(estimator.Clipped{Estimator: estimator.Unknown{Kernel: k}})}}}
	}
	t3 := errorLaw{
		func(r *rand.Rand) float64 { return distuv.StudentsT{Sigma: 1 / math.Sqrt(3), Nu: 3, Src: r}.Rand() },
		func(t float64) float64 { return (1 + t) * math.Exp(-t) },
	}
	triangle, curve := func(t float64) float64 { return 1 - t }, Grid{Curves: []string{"quartic"}}
	const accepted = "<nil>"
	for i, c := range []struct {
		Catalog
		Grid
		want string
	}{
		{withTarget(density{distuv.Beta{Alpha: 2, Beta: 5}, 1, 1}), curve, accepted},

		{withLaw(normalLaw(0, 1.1, 1.1)), Grid{}, "the variance 1.21, and it must be 1"},
		{withLaw(normalLaw(0, 1.05, 1)), Grid{}, "do not have its CF"},
		{withLaw(normalLaw(0.1, 1, 1)), Grid{}, "it must be 0"},
		{withLaw(normalLaw(0, 1, 1)), Grid{}, accepted},
		{withLaw(t3), Grid{}, accepted},
		{withLaw(errorLaw{sampler.Skewed{}.Rand, sampler.Skewed{}.CF}), Grid{}, accepted},

		{withTarget(density{distuv.UnitNormal, 2, 1}), Grid{}, "the area 2"},
		{withTarget(density{distuv.UnitNormal, 1, 1.3}), Grid{}, "its Variance is 1.3"},
		{withTarget(sampler.Mixture{{Weight: 1, SD: 1}, {Weight: 1, SD: 2}}), Grid{}, "its weights add to 2"},
		{withTarget(density{distuv.LogNormal{Sigma: 1.5}, 1, 1}), Grid{}, accepted},
		{withTarget(density{distuv.StudentsT{Sigma: 1, Nu: 3}, 1, 1}), Grid{}, accepted},
		{withTarget(density{distuv.Weibull{K: 0.4, Lambda: 1}, 1, 1}), Grid{}, accepted},

		{withKernel(triangle), Grid{}, "second moment"},
		{withKernel(func(t float64) float64 { return 1 - t*t*t }), Grid{}, "second moment"},
		{withKernel(func(t float64) float64 { return 2 * (1 - t*t) }), curve, "is 2 at zero"},
		{withKernel(triangle), Grid{Bandwidths: []string{"cv", "0.3", "oracle"}}, accepted},
		{withKernel(func(t float64) float64 { return (1 - t) * (1 - t) * (1 + 2*t) }), Grid{}, accepted},
	} {
		if _, err := Builtin().With(c.Catalog).Cells(c.Grid); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("case %d: got %v, want %q", i, err, c.want)
		}
	}
}
