package estimator_test

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
)

// directAveraged returns Σ y_j·φ_j·exp(it·mean_j) / Σ φ_j² over all subjects but
// skip, which is left out of the upper sum only.
func directAveraged(d estimator.Data, phi transform, t float64, skip int, y func(j int) float64) complex128 {
	var sum complex128
	var total float64
	for j, w := range d.W {
		n := float64(len(w))
		p := math.Pow(phi.at(t/n), n)
		total += p * p
		if j != skip {
			sum += cmplx.Rect(y(j)*p, t*stat.Mean(w, nil))
		}
	}
	return sum / complex(total, 0)
}

func TestAveragedMatchesItsDefinition(t *testing.T) {
	const h = 0.25
	law := estimator.Laplace{SD: errorSD}
	one := func(int) float64 { return 1 }
	for _, d := range []estimator.Data{draw(1, 24, false, 2), draw(2, 24, false, 1, 3, 2, 6), draw(3, 24, true, 1, 3, 2)} {
		response := func(j int) float64 { return d.Y[j] }
		for e, phi := range map[estimator.Averaged]transform{{Error: law}: knownTransform(law), {}: tailTransform(d.W)} {
			invert := func(x, power float64, skip int, y func(int) float64, probe func(t float64) float64) float64 {
				return quad.Fixed(func(t float64) float64 {
					return math.Pow(paperKernel(h*t), power) * probe(t) * real(cmplx.Rect(1, -t*x)*directAveraged(d, phi, t, skip, y))
				}, 0, 1/h, 120, nil, 0) / math.Pi
			}
			x, flat := span(0.5, 3.5, 7), func(float64) float64 { return 1 }
			want := make([]float64, len(x))
			for i := range x {
				want[i] = invert(x[i], 1, -1, one, flat)
				if d.Y != nil {
					want[i] = invert(x[i], 1, -1, response, flat) / want[i]
				}
			}
			fitted := fit(t, e, d, estimator.Fixed(h))
			if g := gap(eval(t, fitted, x), want); g > 1e-4 {
				t.Errorf("%+v: off by %.2g of the peak", e, g)
			}
			if d.Y == nil {
				continue
			}
			score := 0.0
			for k, w := range d.W {
				n, mean := float64(len(w)), stat.Mean(w, nil)
				probe := func(t float64) float64 { return math.Pow(phi.at(t/n), -n) }
				score += math.Pow(d.Y[k]-invert(mean, 2, k, response, probe)/invert(mean, 2, k, one, probe), 2)
			}
			if got, _ := estimator.Criterion(fitted, []float64{h}); !(math.Abs(got[0]/score-1) < 1e-3) {
				t.Errorf("%+v: the criterion is %g, want %g", e, got[0], score)
			}
		}
	}
}
