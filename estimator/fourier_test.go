package estimator_test

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/vec"
)

func TestSumsMatchTheirDefinitions(t *testing.T) {
	for _, d := range []estimator.Data{weighted(draw(1, 45, true, 1, 4, 2)), draw(2, 33, false, 2)} {
		for _, path := range vec.Supported() {
			restore := vec.Use(path)
			s, _ := estimator.NewSample(d)
			grid, weight := s.Frequencies(50), func(j, k int) float64 { return math.Sin(float64(j + 3*k)) }
			var sums estimator.Sums
			own := make([]complex128, 70)
			if err := errors.Join(s.Sums(&sums, grid, len(own)), s.WeightedSum(own, grid, weight)); err != nil || grid.Step > 2*math.Pi/50 {
				t.Fatal(err, grid)
			}
			restore()
			for i := range own {
				frequency, total := float64(i)*grid.Step, 0.0
				var z, yz, mine complex128
				for j, repeats := range d.W {
					for k, w := range repeats {
						term := cmplx.Rect(1, frequency*(w-grid.Center))
						z, mine, total = z+complex(weightOf(d, j), 0)*term, mine+complex(weight(j, k), 0)*term, total+weightOf(d, j)
						if d.Y != nil {
							yz += complex(weightOf(d, j)*d.Y[j], 0) * term
						}
					}
				}
				pairs := differences(d.W)
				cosines := float64(len(pairs)) * meanOf(pairs, func(d float64) float64 { return math.Cos(frequency * d) })
				if off := cmplx.Abs(sums.Z[i]-z) + cmplx.Abs(sums.YZ[i]-yz) + cmplx.Abs(own[i]-mine) + math.Abs(sums.Pairs[i]-cosines); !(off < 1e-9*total) {
					t.Fatalf("%v, frequency %d: got %v, %v, %v, %v; want %v, %v, %v, %v", path, i, sums.Z[i], sums.YZ[i], own[i], sums.Pairs[i], z, yz, mine, cosines)
				}
			}
		}
	}
}
