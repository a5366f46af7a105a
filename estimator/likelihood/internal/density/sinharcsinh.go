package density

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
)

// sinhArcsinh is Jones and Pewsey's skewed shape, in which sinh(asinh u − ε) is standard normal, for
//
//	u = sinh ε + cosh ε·(x − median)/width.
//
// θ holds the median, the log of the width, and ε.
type sinhArcsinh struct {
	grid    *grid.Grid
	columns []linalg.Strip
}

// sinhArcsinhPriors are those of a normal density, and one that allows strong skew either way.
var sinhArcsinhPriors = []newton.Prior{locationPrior, logScalePrior, {Mean: 0, SD: 1}}

func newSinhArcsinh(g *grid.Grid, mass []float64) (shape, *newton.Posterior) {
	const (
		lowShare, highShare = 0.16, 0.84 // one SD each side of a normal's median
		skewScale           = 1.5        // turns the asymmetry of those quantiles into a start for ε
	)
	masses := linalg.Dense(mass)
	low, median, high := g.Quantile(masses, lowShare), g.Quantile(masses, 0.5), g.Quantile(masses, highShare)
	skew := skewScale * (high + low - 2*median) / (high - low)
	start := []float64{median, math.Log((high - low) / 2), skew}
	return &sinhArcsinh{g, linalg.Zeros(len(start), len(g.X))}, newton.NewPosterior(start, sinhArcsinhPriors)
}

// heights works out the slopes too, which costs little more.
func (s *sinhArcsinh) heights(dst, theta []float64) {
	median := theta[0]
	sinh, cosh := math.Sinh(theta[2]), math.Cosh(theta[2])
	rate := cosh / math.Exp(theta[1])
	for i, x := range s.grid.X {
		v := (x - median) * rate
		u := sinh + v
		root := math.Sqrt(1 + u*u)
		// These are the hyperbolic sine and cosine of the angle asinh u − ε.
		z, stretch := u*cosh-root*sinh, root*cosh-u*sinh
		dst[i] = stretch / root * math.Exp(-z*z/2)
		byAngle := z/stretch - z*stretch
		byU := (byAngle - u/root) / root
		s.columns[0].Values[i] = -byU * rate
		s.columns[1].Values[i] = -byU * v
		s.columns[2].Values[i] = byU*(cosh+v*sinh/cosh) - byAngle
	}
}

func (s *sinhArcsinh) slopes() []linalg.Strip { return s.columns }
