package vec

import (
	"math/rand/v2"
	"testing"

	"example.com/simstudy/internal/yardstick"
)

// BenchmarkTransform sums exp(itw) over 512 values at 128 frequencies: the work
// of one yardstick.
func BenchmarkTransform(b *testing.B) {
	for _, path := range Supported() {
		b.Run(path.String(), func(b *testing.B) {
			defer Use(path)()
			x, z, sums, ones := randomVector(rand.New(rand.NewPCG(1, 1))), new(Block), new(Sums), new(Complex)
			state, step := new(Complex), new(Complex)
			Phase(ones, &x, 0)
			yardstick.Benchmark(b, func() {
				for range 512 / Lanes {
					*state = *ones
					Phase(step, &x, 0.05)
					for range 128 / Depth {
						Powers(z, state, step)
						Dot(sums, z, &ones.Re)
					}
				}
			})
		})
	}
}
