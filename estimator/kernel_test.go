package estimator_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

func TestSincAndGaussianMatchThePapersSums(t *testing.T) {
	law := estimator.Laplace{SD: errorSD}
	for name, d := range map[string]estimator.Data{"density": draw(1, 60, false, 1, 3), "regression": weighted(draw(2, 120, true, 2))} {
		x := span(0.4, 3.6, 23)
		// With Laplace error, the normal kernel's deconvolution has a closed form.
		const h = 0.4
		gaussian := func(u float64) float64 {
			return distuv.Normal{Sigma: h}.Prob(u) * (1 + errorSD*errorSD/(2*h*h)*(1-u*u/(h*h)))
		}
		flat := func(float64) float64 { return 1 }
		for i, c := range []struct {
			estimator estimator.Estimator
			kernel    func(float64) float64
		}{
			{estimator.Known{Error: law, Kernel: estimator.Gaussian{}}, gaussian},
			{estimator.Naive{Kernel: estimator.Gaussian{}}, distuv.Normal{Sigma: h}.Prob},
			{estimator.Known{Error: law, Kernel: estimator.Sinc{}}, directKernel(knownTransform(law), flat, h, 1)},
			{estimator.Unknown{Kernel: estimator.Sinc{}}, directKernel(tailTransform(d.W), flat, h, 1)},
		} {
			if g := gap(eval(t, fit(t, c.estimator, d, estimator.Fixed(h)), x), directEstimate(d, c.kernel, x)); g > 1e-4 {
				t.Errorf("%s, case %d: off by %.2g of the peak", name, i, g)
			}
		}
	}
}

// With no error and a normal X, the best bandwidth of the normal kernel is (4/3n)^⅕.
func TestPlugInKnowsTheGaussianKernelsScale(t *testing.T) {
	var d estimator.Data
	for r := rand.New(rand.NewPCG(1, 1)); len(d.W) < 20_000; {
		d.W = append(d.W, []float64{r.NormFloat64()})
	}
	for _, b := range []estimator.Bandwidth{estimator.PlugIn(), estimator.Bootstrap()} {
		if h, want := fit(t, estimator.Naive{Kernel: estimator.Gaussian{}}, d, b).Bandwidth(), math.Pow(4.0/3/20_000, 0.2); math.Abs(h/want-1) > 0.08 {
			t.Errorf("%v gives %g, want %g", b, h, want)
		}
	}
}

func TestKnownUndoesASkewedError(t *testing.T) {
	d, x := draw(1, 60, true, 2), span(0.4, 3.6, 23)
	const h, scale = 0.25, errorSD / math.Sqrt2
	kernel := func(u float64) float64 { // the error is scale·(G − 2), for G gamma with shape 2
		return quad.Fixed(func(t float64) float64 {
			phi := cmplx.Exp(complex(0, -2*scale*t)) / cmplx.Pow(complex(1, -scale*t), 2)
			return paperKernel(h*t) * real(cmplx.Exp(complex(0, -t*u))/phi)
		}, 0, 1/h, 120, nil, 0) / math.Pi
	}
	known := estimator.Known{Error: sampler.Scaled(sampler.Skewed{}, errorSD)}
	for _, d := range []estimator.Data{d, {W: d.W}} {
		if g := gap(eval(t, fit(t, known, d, estimator.Fixed(h)), x), directEstimate(d, kernel, x)); g > 1e-4 {
			t.Errorf("off by %.2g of the peak", g)
		}
	}
}

func TestGaussianIsRefusedWhereTheErrorUndoesIt(t *testing.T) {
	s, _ := estimator.NewSample(draw(1, 100, false, 2))
	e := estimator.Known{Error: estimator.Normal{SD: errorSD}, Kernel: estimator.Gaussian{}}
	for b, refused := range map[estimator.Bandwidth]bool{estimator.Fixed(0.8 * errorSD): true, estimator.Fixed(1.05 * errorSD): false, estimator.PlugIn(): false} {
		if _, err := e.Fit(s, b); (err != nil) != refused || refused && !strings.Contains(err.Error(), "cannot undo") {
			t.Errorf("bandwidth %v: %v", b, err)
		}
	}
}

// triangle has tails like 1/x², and so no second moment.
type triangle struct{}

func (triangle) FT(t float64) float64 { return 1 - t }

func TestAKernelWithoutASecondMomentGetsNoPlugInBandwidth(t *testing.T) {
	d, e := draw(1, 200, false, 2), estimator.Unknown{Kernel: triangle{}}
	s, _ := estimator.NewSample(d)
	if _, err := e.Fit(s, estimator.Bandwidth{}); err == nil || !strings.Contains(err.Error(), "second moment") {
		t.Errorf("got %v", err)
	}
	// The other rules take their range from the paper's kernel.
	papers := fit(t, estimator.Unknown{}, d, estimator.PlugIn()).Bandwidth()
	if h := fit(t, e, d, estimator.CrossValidation()).Bandwidth(); h < papers/3 || h > 3*papers {
		t.Errorf("cross-validation gives %g, and the paper's plug-in %g", h, papers)
	}
}
