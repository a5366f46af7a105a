package likelihood

import "math"

// plateau is the shape with two soft edges, and between them a logarithm that is a line.
// θ holds where the edges are, the log of their softness, and the line's slope.
type plateau struct {
	grid    *grid
	columns []strip
}

func newPlateau(g *grid, pilot []float64) (shape, *posterior) {
	low, high := g.quantile(strip{0, pilot}, 0.1), g.quantile(strip{0, pilot}, 0.9)
	p := newPosterior([]float64{low - (high-low)/8, high + (high-low)/8, math.Log(0.1), 0})
	p.believe(0, -1.6, 1)
	p.believe(1, 1.6, 1)
	p.believe(2, math.Log(0.07), 0.5)
	p.believe(3, 0, 0.3)
	return &plateau{g, denseColumns(4, len(g.x))}, p
}

func (s *plateau) heights(dst, theta []float64) {
	own := math.Exp(theta[2])
	softness := own + s.grid.step/4 // so that an edge can move smoothly across the cells
	for i, x := range s.grid.x {
		u, v := (x-theta[0])/softness, (theta[1]-x)/softness
		left, right := logistic(u), logistic(v)
		dst[i] = left * right * math.Exp(min(theta[3]*x, 200))
		byU, byV := (1-left)/softness, (1-right)/softness
		s.columns[0].values[i], s.columns[1].values[i] = -byU, byV
		s.columns[2].values[i], s.columns[3].values[i] = -own*(byU*u+byV*v), x
	}
}

func (s *plateau) slopes() []strip { return s.columns }
