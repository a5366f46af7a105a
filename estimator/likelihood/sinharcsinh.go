package likelihood

import "math"

// sinhArcsinh is Jones and Pewsey's skewed family, in which sinh(asinh u − ε) is
// standard normal and u is linear in x. θ holds the median, the log of the width there, and ε.
type sinhArcsinh struct {
	grid    *grid
	columns []strip
}

func newSinhArcsinh(g *grid, pilot []float64) (shape, *posterior) {
	masses := strip{0, pilot}
	low, median, high := g.quantile(masses, 0.16), g.quantile(masses, 0.5), g.quantile(masses, 0.84)
	p := newPosterior([]float64{median, math.Log((high - low) / 2), 1.5 * (high + low - 2*median) / (high - low)})
	p.believe(0, 0, 1.5)
	p.believe(1, 0, 0.7)
	p.believe(2, 0, 1)
	return &sinhArcsinh{g, denseColumns(3, len(g.x))}, p
}

// heights works out the slopes too, which costs little more.
func (s *sinhArcsinh) heights(dst, theta []float64) {
	sinh, cosh := math.Sinh(theta[2]), math.Cosh(theta[2])
	rate := cosh / math.Exp(theta[1])
	for i, x := range s.grid.x {
		v := (x - theta[0]) * rate
		u := sinh + v
		root := math.Sqrt(1 + u*u)
		// These are the hyperbolic sine and cosine of asinh u − ε.
		z, stretch := u*cosh-root*sinh, root*cosh-u*sinh
		dst[i] = stretch / root * math.Exp(-z*z/2)
		byAngle := z/stretch - z*stretch
		byU := (byAngle - u/root) / root
		s.columns[0].values[i], s.columns[1].values[i], s.columns[2].values[i] = -byU*rate, -byU*v, byU*(cosh+v*sinh/cosh)-byAngle
	}
}

func (s *sinhArcsinh) slopes() []strip { return s.columns }
