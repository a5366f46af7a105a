package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
)

func bandOf(t *testing.T, e *Estimate, x []float64) (low, high []float64) {
	t.Helper()
	low, high = make([]float64, len(x)), make([]float64, len(x))
	if err := e.Band(low, high, x, 0.95); err != nil {
		t.Fatal(err)
	}
	return low, high
}

// middle is the middle 90% of a standard normal X.
var middle = floats.Span(make([]float64, 41), -1.645, 1.645)

var oddResponses = map[string]func(*rand.Rand) float64{
	"geometric":  func(r *rand.Rand) float64 { return math.Floor(2.5 * r.ExpFloat64()) },
	"Poisson":    func(r *rand.Rand) float64 { return distuv.Poisson{Lambda: 1, Src: r}.Rand() },
	"lognormal":  func(r *rand.Rand) float64 { return math.Exp(r.NormFloat64()) },
	"half zeros": func(r *rand.Rand) float64 { return float64(r.IntN(2)) * math.Exp(r.NormFloat64()) },
	"t":          sampler.T{Nu: 3}.Rand,
	"rare":       func(r *rand.Rand) float64 { return math.Floor(r.Float64() + 0.05) },
	"normal":     (*rand.Rand).NormFloat64,
}

// A false curve is a band that holds no level line, where Y has nothing to do with X. Flags do not excuse one.
func TestMeasuredFalseCurves(t *testing.T) {
	skipIfShort(t)
	sizes, datasets := []int{250}, 40
	if measuring {
		sizes, datasets = []int{250, 500, 5000}, 200
	}
	for name, draw := range oddResponses {
		for _, n := range sizes {
			for _, nsr := range []float64{0.25, 1} {
				curves := 0
				for seed := range datasets {
					d, r := fittest.Draw(t, n, seed, fittest.NSR(nsr)), fittest.Random(-seed-1)
					for range n {
						d.Y = append(d.Y, draw(r))
					}
					if low, high := bandOf(t, fitAnyway(t, d.Data), middle); slices.Max(low) > slices.Min(high) {
						curves++
					}
				}
				t.Logf("%s, n = %d, nsr %g: %d of %d", name, n, nsr, curves, datasets)
				if curves > datasets/20 {
					t.Error("that is over 5%")
				}
			}
		}
	}
}

func TestABandHoldsARealCurveWhateverTheNoise(t *testing.T) {
	skipIfShort(t)
	const datasets = 40
	for _, noise := range []string{"lognormal", "half zeros", "t"} {
		mean := map[string]float64{"lognormal": math.Exp(0.5), "half zeros": math.Exp(0.5) / 2}[noise]
		for _, size := range []float64{0.5, 6} { // a weak curve and a strong one
			var held coverage
			for seed := range datasets {
				d, r := fittest.Draw(t, 500, seed), fittest.Random(-seed-1)
				for _, x := range d.X {
					d.Y = append(d.Y, size*math.Sin(1.5*x)+oddResponses[noise](r)-mean)
				}
				low, high := bandOf(t, fitAnyway(t, d.Data), middle)
				for i, x := range middle {
					held.add(interval(low[i], low[i], high[i]), size*math.Sin(1.5*x))
				}
			}
			held.check(t, noise, 0.9, 1)
		}
	}
}

func TestTheJointFitIsKeptOnlyForAStrongCurveWithNormalNoise(t *testing.T) {
	wave := func(x float64) float64 { return math.Sin(1.5 * x) }
	for noise, joint := range map[string]bool{"normal(0,0.2)": true, "normal(0,2)": false, "exponential(4)": false} {
		response := law.Continuous{Curve: wave, Noise: fittest.Must(law.Parse(noise))(t)}
		e := fit(t, Estimator{}, fittest.Draw(t, 1000, 1, fittest.Responding(response)).Data)
		if e.curve.ByMoments() == joint {
			t.Errorf("with the noise %s, the fit is by moments: %t", noise, !joint)
		}
	}
}

func TestACountsCurveAndBandAreNeverNegative(t *testing.T) {
	for _, height := range []float64{0.05, 1, 15} {
		curve := func(x float64) float64 { return height * math.Exp(0.8*x) }
		e := fit(t, Estimator{}, fittest.Draw(t, 2000, 1, fittest.Responding(law.Count{Curve: curve, Dispersion: 0.3})).Data)
		x := []float64{-1000, -5, -1, 1, 5, 1000}
		low, high := bandOf(t, e, x)
		if slices.Min(low) < 0 || slices.Min(eval(t, e, x...)) <= 0 || math.IsInf(slices.Max(high), 0) {
			t.Errorf("the band is from %v to %v", low, high)
		}
		for _, i := range []int{2, 3} {
			if truth := curve(x[i]); truth < low[i] || truth > high[i] {
				t.Errorf("at %g the band is from %g to %g, and the truth is %g", x[i], low[i], high[i], truth)
			}
		}
	}
}

func TestACostsBandIsNeverNegative(t *testing.T) {
	d, r := fittest.Draw(t, 200, 1), fittest.Random(2)
	for _, x := range d.X {
		d.Y = append(d.Y, math.Exp(x+1.5*r.NormFloat64()))
	}
	if low, _ := bandOf(t, fitAnyway(t, d.Data), []float64{-10, -2, -1, 0}); slices.Min(low) != 0 {
		t.Errorf("the band goes down to %v", low)
	}
}
