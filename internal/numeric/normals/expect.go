package normals

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// moments are a component's sums over the data, of its responsibility r times:
// 1; p and p·d; p² and p²·(d² − noise). Here d is the distance from its mean and
// p its precision, 1/(variance + noise).
type moments struct{ count, p, pd, p2, p2d2 float64 }

// block is bins of equal noise, one to a lane. A lane with no bin has no count.
type block struct {
	x vec.Vector
	// counts are the bins' times 1, x and x².
	counts [3]vec.Vector
	noise  float64
}

// expectation is the bins laid out for the kernels, and the memory for EM's first step.
type expectation struct {
	densities   [maxComponents]vec.Vector
	shares      [3]vec.Vector
	total, logs vec.Vector
	exponents   [maxComponents]vec.Quadratic
	heights     [maxComponents]float64
	// powers are each component's sums of its responsibility, over its height, times 1, x and x².
	powers [3][maxComponents]float64
	blocks []block
}

var ones = func() (all [maxComponents]vec.Vector) {
	for k := range all {
		floats.AddConst(1, all[k][:])
	}
	return all
}()

func (e *expectation) lay(bins []Bin) {
	e.blocks = e.blocks[:0]
	lane := 0
	for i, bin := range bins {
		if i == 0 || lane == vec.Lanes || bin.Noise != bins[i-1].Noise {
			e.blocks, lane = reuse.Resize(e.blocks, len(e.blocks)+1), 0
			e.blocks[len(e.blocks)-1] = block{noise: bin.Noise}
		}
		b := &e.blocks[len(e.blocks)-1]
		b.x[lane], b.counts[0][lane], b.counts[1][lane], b.counts[2][lane] = bin.X, bin.Count, bin.Count*bin.X, bin.Count*bin.X*bin.X
		lane++
	}
}

// expect sets the components' sums, and returns the log-likelihood less a constant.
func (e *expectation) expect(sums []moments, m *model) (likelihood float64) {
	clear(sums)
	densities := e.densities[:m.size]
	for i := range e.blocks {
		b := &e.blocks[i]
		for k, mean := range m.mean[:m.size] {
			precision := 1 / (m.variance[k] + b.noise)
			e.heights[k], e.exponents[k] = m.weight[k]*math.Sqrt(precision), vec.Quadratic{-precision * mean * mean / 2, precision * mean, -precision / 2}
		}
		vec.ExpQuadratic(densities, ones[:m.size], &b.x, e.exponents[:], vec.LeastExponent)
		vec.Blend(&e.total, densities, e.heights[:])
		floats.AddConst(1e-300, e.total[:]) // so a bin that no component reaches has no say
		vec.Log(e.logs[:], e.total[:])
		likelihood += floats.Dot(b.counts[0][:], e.logs[:])
		floats.DivTo(e.total[:], ones[0][:], e.total[:])
		vec.Scale(e.shares[:], b.counts[:], &e.total)
		e.powers = [3][maxComponents]float64{}
		for power := range e.powers {
			vec.Inner(e.powers[power][:], densities, &e.shares[power])
		}
		for k, mean := range m.mean[:m.size] {
			s, p, height := &sums[k], -2*e.exponents[k][2], e.heights[k]
			r, rx, rxx := height*e.powers[0][k], height*e.powers[1][k], height*e.powers[2][k]
			s.count += r
			s.p += r * p
			s.pd += (rx - r*mean) * p
			s.p2 += r * p * p
			s.p2d2 += (rxx - mean*(2*rx-r*mean) - r*b.noise) * p * p
		}
	}
	return likelihood
}
