package normals

import (
	"math"
	"testing"
)

// Given the exact densities of a mixture under two amounts of noise, the fit
// must return that mixture.
func TestAverageRecoversAMixtureUnderNoise(t *testing.T) {
	truth := Mixture{{0.3, -2, 0.5}, {0.7, 2, 1}}
	var f Fitter
	for _, noise := range []float64{0.2, 0.8} {
		noisy := Mixture{{0.3, -2, math.Sqrt(0.25 + noise)}, {0.7, 2, math.Sqrt(1 + noise)}}
		for x := -8.0; x < 9; x += 0.1 {
			f.Bins = append(f.Bins, Bin{x, 5e4 * 0.1 * noisy.PDF(x), noise})
		}
	}
	got := f.Average(nil, 0.01)
	for x := -4.0; x < 5; x += 0.5 {
		if math.Abs(got.PDF(x)-truth.PDF(x)) > 2e-3 {
			t.Errorf("at %g the density is %.4f, want %.4f", x, got.PDF(x), truth.PDF(x))
		}
	}
	for _, c := range f.Average(nil, 4) {
		if c.SD < 2 {
			t.Errorf("%+v is below the floor", c)
		}
	}
}
