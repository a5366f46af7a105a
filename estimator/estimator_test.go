package estimator_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/vec"
)

const errorSD = 0.5

// draw returns n subjects whose numbers of repeats cycle through the list.
func draw(seed uint64, n int, regression bool, repeats ...int) estimator.Data {
	r := rand.New(rand.NewPCG(seed, 1))
	var d estimator.Data
	for j := range n {
		x := 4*r.Float64() + 0.3*r.NormFloat64()
		w := make([]float64, repeats[j%len(repeats)])
		for k := range w {
			w[k] = x + errorSD*(r.ExpFloat64()-r.ExpFloat64())/math.Sqrt2
		}
		d.W = append(d.W, w)
		if regression {
			d.Y = append(d.Y, 3+math.Sin(1.5*x)+0.3*r.NormFloat64())
		}
	}
	return d
}

func weighted(d estimator.Data) estimator.Data {
	for j := range d.W {
		d.Weights = append(d.Weights, float64(1+j%3))
	}
	return d
}

type fataler interface {
	Helper()
	Fatal(args ...any)
}

func fit(t fataler, e estimator.Estimator, d estimator.Data, b estimator.Bandwidth) estimator.Estimate {
	t.Helper()
	s, err := estimator.NewSample(d)
	if err != nil {
		t.Fatal(err)
	}
	fitted, err := e.Fit(s, b)
	if err != nil {
		t.Fatal(err)
	}
	return fitted
}

func eval(t fataler, e estimator.Estimate, x []float64) []float64 {
	t.Helper()
	values := make([]float64, len(x))
	if err := e.Eval(values, x); err != nil {
		t.Fatal(err)
	}
	return values
}

func span(low, high float64, count int) []float64 {
	return floats.Span(make([]float64, count), low, high)
}

// gap is the largest difference as a share of the peak, and infinite for NaN.
func gap(got, want []float64) float64 {
	if floats.HasNaN(got) || floats.HasNaN(want) {
		return math.Inf(1)
	}
	return floats.Distance(got, want, math.Inf(1)) / floats.Norm(want, math.Inf(1))
}

type quarticKernel struct{}

func (quarticKernel) FT(t float64) float64 { return math.Pow(1-t*t, 4) }

func TestEstimatesMatchThePapersSums(t *testing.T) {
	laplace, normal := estimator.Laplace{SD: errorSD}, estimator.Normal{SD: errorSD}
	for name, d := range map[string]estimator.Data{
		"pairs":               draw(1, 70, false, 2),
		"unequal":             draw(2, 45, false, 1, 3, 2, 7),
		"weighted":            weighted(draw(3, 40, false, 2, 1)),
		"regression":          draw(4, 100, true, 2),
		"weighted regression": weighted(draw(5, 90, true, 4, 1, 2)),
	} {
		x := span(-2, 6, 37)
		if d.Y != nil {
			x = span(0.4, 3.6, 37)
		}
		for i, c := range []struct {
			estimator estimator.Estimator
			phi       transform
			kernel    func(float64) float64
			h         float64
		}{
			{estimator.Known{Error: laplace}, knownTransform(laplace), paperKernel, 0.14},
			{estimator.Known{Error: normal}, knownTransform(normal), paperKernel, 0.2},
			{estimator.Known{Error: laplace}, knownTransform(laplace), paperKernel, 5},
			{estimator.Known{Error: laplace, Kernel: quarticKernel{}}, knownTransform(laplace), quarticKernel{}.FT, 0.14},
			{estimator.Naive{}, knownTransform(estimator.Normal{}), paperKernel, 0.1},
			{estimator.Unknown{}, tailTransform(d.W), paperKernel, 0.4},
			{estimator.Unknown{Ridge: 0.1}, ridgeTransform(d.W, 0.1), paperKernel, 0.4},
			{estimator.Unknown{}, tailTransform(d.W), paperKernel, 0.14},
		} {
			want := directEstimate(d, directKernel(c.phi, c.kernel, c.h, 1), x)
			for _, path := range vec.Supported() {
				restore := vec.Use(path)
				if g := gap(eval(t, fit(t, c.estimator, d, estimator.Fixed(c.h)), x), want); g > 1e-4 {
					t.Errorf("%s, case %d, %v: off by %.2g of the peak", name, i, path, g)
				}
				restore()
			}
		}
	}
}

func TestTheTailMatchesItsDefinition(t *testing.T) {
	for seed := range uint64(5) {
		d, x := draw(seed, 40, false, 2), span(-2, 6, 21)
		phi := tailTransform(d.W)
		h := 0.6 / phi.jump // the tail is in use
		if g := gap(eval(t, fit(t, estimator.Unknown{}, d, estimator.Fixed(h)), x), directEstimate(d, directKernel(phi, paperKernel, h, 1), x)); g > 1e-4 {
			t.Errorf("seed %d: off by %.2g of the peak", seed, g)
		}
	}
}

func TestCriteriaMatchThePapersSums(t *testing.T) {
	law := estimator.Laplace{SD: errorSD}
	for i, d := range []estimator.Data{draw(1, 40, true, 2), weighted(draw(2, 35, true, 1, 3, 2)), draw(3, 35, false, 1, 3, 2)} {
		for _, c := range []struct {
			estimator estimator.Estimator
			phi       transform
			within    float64
		}{{estimator.Known{Error: law}, knownTransform(law), 1e-4}, {estimator.Unknown{}, tailTransform(d.W), 5e-3}} {
			hs := []float64{0.16, 0.25, 0.6}
			got, err := estimator.Criterion(fit(t, c.estimator, d, estimator.Fixed(1)), hs)
			if err != nil {
				t.Fatal(err)
			}
			for k, h := range hs {
				var want float64
				if d.Y != nil {
					want = directCV(d, directKernel(c.phi, paperKernel, h, 2))
				} else {
					want = directLeastSquares(d, c.phi, h)
				}
				if !(math.Abs(got[k]/want-1) < c.within) {
					t.Errorf("data %d, %T, h = %g: got %g, want %g", i, c.estimator, h, got[k], want)
				}
			}
		}
	}
}

func TestCrossValidationFindsTheCriterionsMinimum(t *testing.T) {
	for seed := range uint64(10) {
		d := draw(seed, 150, true, 2)
		e := fit(t, estimator.Unknown{}, d, estimator.CrossValidation())
		scores := make([]float64, 60)
		for i, h := range floats.LogSpan(make([]float64, len(scores)), 0.08, 0.6) {
			s, _ := estimator.Criterion(e, []float64{h})
			scores[i] = s[0]
		}
		if got, _ := estimator.Criterion(e, []float64{e.Bandwidth()}); !(got[0] < 1.005*slices.Min(scores)) {
			t.Errorf("seed %d: the criterion is %g at h = %g, and reaches %g", seed, got[0], e.Bandwidth(), slices.Min(scores))
		}
	}
}

func TestBinnedCrossValidationIsTheExactRuleOnBinnedData(t *testing.T) {
	e := estimator.Known{Error: estimator.Laplace{SD: errorSD}}
	for seed := range uint64(5) {
		d := draw(seed, 200, true, 2)
		got := fit(t, e, d, estimator.BinnedCrossValidation()).Bandwidth()
		all := slices.Sorted(slices.Values(slices.Concat(d.W...)))
		low, width := all[9], (all[389]-all[9])/200 // 400 values
		for _, repeats := range d.W {
			for k, w := range repeats {
				repeats[k] = low + width*(min(max(math.Floor((w-low)/width), 0), 199)+0.5)
			}
		}
		// The two searches have different grids, whose points are about 6% apart.
		if want := fit(t, e, d, estimator.CrossValidation()).Bandwidth(); math.Abs(got/want-1) > 0.06 {
			t.Errorf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

func TestDensitiesIntegrateToOne(t *testing.T) {
	x := span(-15, 19, 3401)
	for _, e := range []estimator.Estimator{estimator.Known{Error: estimator.Laplace{SD: errorSD}}, estimator.Clipped{Estimator: estimator.Unknown{}}} {
		values := eval(t, fit(t, e, draw(1, 50, false, 2), estimator.Bandwidth{}), x)
		if mass := floats.Sum(values) * 0.01; math.Abs(mass-1) > 2e-3 {
			t.Errorf("%T integrates to %g", e, mass)
		}
		if _, clipped := e.(estimator.Clipped); clipped == (floats.Min(values) < 0) {
			t.Errorf("%T has the minimum %g", e, floats.Min(values))
		}
	}
}

func TestIdenticalRepeatsMeanNoError(t *testing.T) {
	d, x := draw(1, 60, false, 2), span(0, 4, 9)
	for _, w := range d.W {
		w[1] = w[0]
	}
	if g := gap(eval(t, fit(t, estimator.Unknown{}, d, estimator.PlugIn()), x), eval(t, fit(t, estimator.Naive{}, d, estimator.PlugIn()), x)); g > 1e-5 {
		t.Errorf("unknown and naive differ by %g", g)
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	good, none := draw(1, 30, false, 2), estimator.Bandwidth{}
	unknown := estimator.Unknown{}
	for _, c := range []struct {
		data      estimator.Data
		estimator estimator.Estimator
		bandwidth estimator.Bandwidth
		want      string
	}{
		{estimator.Data{}, unknown, none, "at least 2 subjects"},
		{estimator.Data{W: [][]float64{{1}, {}}}, unknown, none, "subject 2 has no measurements"},
		{estimator.Data{W: [][]float64{{1}, {math.NaN()}}}, unknown, none, "subject 2 has the measurement NaN"},
		{estimator.Data{W: [][]float64{{math.Inf(1)}, {1}}}, unknown, none, "subject 1 has the measurement +Inf"},
		{estimator.Data{W: [][]float64{{1, 1}, {1}}}, unknown, none, "every measurement equals 1"},
		{estimator.Data{W: [][]float64{{1}, {1e200}}}, unknown, none, "change their units"},
		{estimator.Data{W: [][]float64{{1}, {2}}}, unknown, none, "no subject was measured twice"},
		{estimator.Data{W: [][]float64{{0, 9}, {9, 0}}}, unknown, none, "error variance (40.5) is not below"},
		{estimator.Data{W: good.W, Y: []float64{1}}, unknown, none, "1 responses for 30 subjects"},
		{estimator.Data{W: good.W, Weights: make([]float64, 30)}, unknown, none, "all weights are zero"},
		{good, estimator.Known{}, none, "needs an error law"},
		{good, estimator.Unknown{Ridge: -1}, none, "not negative"},
		{good, unknown, estimator.Fixed(0), "must be positive"},
		{good, unknown, estimator.Fixed(1e-9), "over 10,000 bandwidths"},
		{good, estimator.Known{Error: estimator.Normal{SD: 1}}, estimator.Fixed(0.01), "bandwidth is too small"},
	} {
		s, err := estimator.NewSample(c.data)
		var e estimator.Estimate
		if err == nil {
			e, err = c.estimator.Fit(s, c.bandwidth)
		}
		if err == nil {
			err = e.Eval(make([]float64, 1), []float64{1})
		}
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}
