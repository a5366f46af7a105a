package density

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/prob"
)

// plateau is the shape with a soft edge on each side,
//
//	logistic((x − left)/softness)·logistic((right − x)/softness)·exp(tilt·x).
//
// θ holds left, right, the log of the softness, and the tilt.
type plateau struct {
	grid    *grid.Grid
	columns []linalg.Strip
}

// plateauPriors are centred on a uniform density with about the data's variance, and sharp edges.
var plateauPriors = []newton.Prior{
	{Mean: -1.6, SD: 1},
	{Mean: 1.6, SD: 1},
	{Mean: math.Log(0.07), SD: 0.5},
	{Mean: 0, SD: 0.3},
}

func newPlateau(g *grid.Grid, mass []float64) (shape, *newton.Posterior) {
	const initialSoftness = 0.1
	// A uniform density reaches an eighth of its 10–90% range beyond each end of that.
	low, high := g.Quantile(linalg.Dense(mass), 0.1), g.Quantile(linalg.Dense(mass), 0.9)
	beyond := (high - low) / 8
	start := []float64{low - beyond, high + beyond, math.Log(initialSoftness), 0}
	return &plateau{g, linalg.Zeros(len(start), len(g.X))}, newton.NewPosterior(start, plateauPriors)
}

// heights works out the slopes too, which costs little more.
func (s *plateau) heights(dst, theta []float64) {
	const maxExponent = 200 // so that the tilt cannot overflow
	left, right, fitted, tilt := theta[0], theta[1], math.Exp(theta[2]), theta[3]
	// A quarter of a bin is added, so that an edge can move smoothly across the bins.
	softness := fitted + s.grid.Step/4
	for i, x := range s.grid.X {
		u, v := (x-left)/softness, (right-x)/softness
		rise, fall := prob.Logistic(u), prob.Logistic(v)
		dst[i] = rise * fall * math.Exp(min(tilt*x, maxExponent))
		byLeft, byRight := -(1-rise)/softness, (1-fall)/softness
		s.columns[0].Values[i] = byLeft
		s.columns[1].Values[i] = byRight
		s.columns[2].Values[i] = fitted * (byLeft*u - byRight*v)
		s.columns[3].Values[i] = x
	}
}

func (s *plateau) slopes() []linalg.Strip { return s.columns }
