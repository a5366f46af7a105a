package sampler_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

const draws = 200_000

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

// TestDensities checks every method of each target against its PDF.
func TestDensities(t *testing.T) {
	for _, target := range scenarios.Builtin().Targets {
		t.Run(target.Name, func(t *testing.T) {
			d := target.Density
			low, high := d.Support()
			expect := func(f func(x float64) float64) float64 {
				return quad.Fixed(func(x float64) float64 { return f(x) * d.PDF(x) }, low, high, 4000, nil, 0)
			}
			mean := expect(func(x float64) float64 { return x })
			near(t, "the mass", expect(func(float64) float64 { return 1 }), 1, 1e-5)
			spectral, closed := d.(sampler.Spectral) // those that are not have long tails beyond their support
			near(t, "the variance", d.Variance()/expect(func(x float64) float64 { return (x - mean) * (x - mean) }), 1, map[bool]float64{true: 1e-4, false: 3e-3}[closed])

			const center = 0.3
			step, cf := 0.2/math.Sqrt(d.Variance()), make([]complex128, 40)
			if closed {
				near(t, "∫f²", spectral.SquaredNorm(), expect(d.PDF), 1e-6)
				spectral.CF(cf, step, center)
			}
			r, values := new(sampler.Stream).Start(1, target.Name, 1), make([]float64, draws)
			for i := range values {
				values[i] = d.Rand(r)
			}
			for k := 0; k < len(cf); k += 3 {
				angle := func(x float64) float64 { return float64(k) * step * (x - center) }
				want := complex(expect(func(x float64) float64 { return math.Cos(angle(x)) }), expect(func(x float64) float64 { return math.Sin(angle(x)) }))
				if closed {
					near(t, "the error of CF", cmplx.Abs(cf[k]-want), 0, 1e-5)
				}
				var drawn complex128
				for _, x := range values {
					drawn += cmplx.Rect(1.0/draws, angle(x))
				}
				near(t, "the error of the draws' transform", cmplx.Abs(drawn-want), 0, 4/math.Sqrt(draws))
			}
		})
	}
}

func TestDrawFollowsTheModel(t *testing.T) {
	plan, _ := sampler.ParsePlan("1:0.7+3:0.3")
	m := sampler.Model{
		X: sampler.Uniform{Max: 1}, Error: sampler.Laplace{}, NSR: 0.5, Subjects: draws, Plan: plan,
		Response: sampler.Noisy(func(x float64) float64 { return 6 * x }, 0.1),
	}
	var d sampler.Dataset
	m.Draw(&d, new(sampler.Stream).Start(1, "", 1))
	var errors, residuals []float64
	for j, repeats := range d.W {
		for _, w := range repeats {
			errors = append(errors, w-d.X[j])
		}
		residuals = append(residuals, d.Y[j]-6*d.X[j])
	}
	near(t, "M", float64(len(errors)), 1.6*draws, 0)
	near(t, "var U", stat.Variance(errors, nil), 0.5/12, 1e-3)
	near(t, "var V", stat.Variance(residuals, nil), 0.1*36/12, 5e-3)

	m.Response = sampler.Bernoulli(func(x float64) float64 { return x * x })
	m.Draw(&d, new(sampler.Stream).Start(1, "", 1))
	near(t, "the share of ones", stat.Mean(d.Y, nil), 1.0/3, 5e-3)
}

func TestStreamsDependOnEachArgumentAndNothingElse(t *testing.T) {
	var s sampler.Stream
	first := []uint64{s.Start(1, "a", 1).Uint64(), s.Start(2, "a", 1).Uint64(), s.Start(1, "b", 1).Uint64(), s.Start(1, "a", 2).Uint64()}
	if again := s.Start(1, "a", 1).Uint64(); again != first[0] {
		t.Errorf("a restarted stream gave %d, then %d", first[0], again)
	}
	slices.Sort(first)
	if len(slices.Compact(first)) != 4 {
		t.Errorf("streams coincide: %v", first)
	}
}

func TestPlans(t *testing.T) {
	for text, want := range map[string]string{
		"2":                 "2 [{2 10}]",
		"4:1":               "4 [{4 10}]",
		"3:0.30 + 1:.7":     "1:0.7+3:0.3 [{3 3} {1 7}]",
		"1:0.99+2:0.01":     "1:0.99+2:0.01 [{1 10}]",
		"1:0.5+2:0.4":       "the shares add to 0.9, not 1",
		"2+3":               "the shares add to 2, not 1",
		"2:0.5+2:0.5":       "2 appears twice",
		"0":                 "not a whole number from 1 to 10000",
		" 2 x 3":            "2x3 [{6 10}]",
		"top:.30":           "top:0.3 [{2 3} {1 7}]",
		"top:1":             "above 0 and below 1",
		"2x0":               "not a whole number",
		"200x200":           "over 10000 readings",
		"2.5":               "not a whole number",
		"1:-0.5+2:1.5":      `the share "-0.5"`,
		"1:NaN":             `the share "NaN"`,
		"99999999999999999": "not a whole number",
	} {
		p, err := sampler.ParsePlan(text)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(p, " ", p.AppendGroups(nil, 10))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}
