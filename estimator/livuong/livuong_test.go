package livuong_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/livuong"
)

// draw has a normal X and a strongly skewed error, whose mean is zero.
func draw(n int, repeats ...int) (d estimator.Data) {
	r := rand.New(rand.NewPCG(1, 2))
	for j := range n {
		x, w := 3+r.NormFloat64(), make([]float64, repeats[j%len(repeats)])
		for k := range w {
			w[k] = x + 0.8*(r.ExpFloat64()-1)
		}
		d.W, d.Y = append(d.W, w), append(d.Y, math.Sin(x)+0.1*r.NormFloat64())
	}
	return d
}

func eval(t *testing.T, e estimator.Estimator, d estimator.Data, h float64, x []float64) []float64 {
	t.Helper()
	s, _ := estimator.NewSample(d)
	values := make([]float64, len(x))
	if fitted, err := e.Fit(s, estimator.Fixed(h)); err != nil || fitted.Eval(values, x) != nil {
		t.Fatal("cannot fit", err)
	}
	return values
}

// direct follows the definition pair by pair, with the midpoint rule in t.
func direct(d estimator.Data, h float64, xs []float64) []float64 {
	sums := func(t float64) (plain, first, response complex128) {
		for j, w := range d.W {
			for a := range w {
				for b := range w {
					if a != b {
						term := cmplx.Rect(1, t*w[b])
						plain, first = plain+term, first+complex(w[a], 0)*term
						if d.Y != nil {
							response += complex(d.Y[j], 0) * term
						}
					}
				}
			}
		}
		return plain, first, response
	}
	const steps = 2000
	density, numerator := make([]float64, len(xs)), make([]float64, len(xs))
	var integral complex128
	for i := range steps {
		step := 1 / h / steps
		t := (float64(i) + 0.5) * step
		plain, first, response := sums(t)
		rise := complex(0, step) * first / plain
		phi := cmplx.Exp(integral + rise/2)
		phi *= complex(math.Pow(1-h*t*h*t, 3)*step/math.Pi/max(cmplx.Abs(phi), 1), 0)
		integral += rise
		for k, x := range xs {
			density[k] += real(cmplx.Rect(1, -t*x) * phi)
			numerator[k] += real(cmplx.Rect(1, -t*x) * phi * response / plain)
		}
	}
	if d.Y == nil {
		return density
	}
	return floats.DivTo(numerator, numerator, density)
}

func TestMatchesItsDefinition(t *testing.T) {
	d, x := draw(150, 2, 1, 3), floats.Span(make([]float64, 13), 1.5, 4.5)
	for _, d := range []estimator.Data{d, {W: d.W}} {
		for _, h := range []float64{0.5, 0.25} {
			got, want := eval(t, livuong.Estimator{}, d, h, x), direct(d, h, x)
			if off := floats.Distance(got, want, math.Inf(1)) / floats.Norm(want, math.Inf(1)); !(off < 1e-3) {
				t.Errorf("h = %g: off by %.2g of the peak", h, off)
			}
		}
	}
}

// What it estimates is the normal density smoothed by the kernel. Unknown, which takes the error to be symmetric, misses that.
func TestNeedsNoSymmetry(t *testing.T) {
	const h = 0.3
	d, x := estimator.Data{W: draw(200_000, 2).W}, floats.Span(make([]float64, 13), 0, 6)
	want := make([]float64, len(x))
	for i := range x {
		want[i] = quad.Fixed(func(t float64) float64 { return math.Cos(t*(x[i]-3)) * math.Exp(-t*t/2) * math.Pow(1-h*t*h*t, 3) }, 0, 1/h, 100, nil, 0) / math.Pi
	}
	ours := floats.Distance(eval(t, livuong.Estimator{}, d, h, x), want, math.Inf(1))
	papers := floats.Distance(eval(t, estimator.Unknown{}, d, h, x), want, math.Inf(1))
	if !(ours < 0.003 && papers > 0.015) {
		t.Errorf("the largest error is %g, and %g for unknown", ours, papers)
	}
}

// With so few subjects and so small a bandwidth, the integral would take the modulus far above 1.
func TestItsTransformIsAtMostOne(t *testing.T) {
	s, _ := estimator.NewSample(estimator.Data{W: draw(12, 2).W})
	e, err := livuong.Estimator{Kernel: estimator.Sinc{}}.Fit(s, estimator.Fixed(0.05))
	var transform estimator.Transform
	if err != nil || e.(estimator.Spectral).Transform(&transform, 0, 6) != nil {
		t.Fatal("cannot fit", err)
	}
	held := 0
	for k, v := range transform.Values[1:] {
		if size := cmplx.Abs(v); size > 1+1e-9 {
			t.Fatalf("the modulus at frequency %d is %g", k+1, size)
		} else if size > 1-1e-9 {
			held++
		}
	}
	if held == 0 {
		t.Error("the limit is never reached, so it is not tested")
	}
}
