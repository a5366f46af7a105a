package density

import (
	"fmt"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

// EachCandidate calls visit with each candidate's name, its objective and its start.
func EachCandidate(o *Objective, g *grid.Grid, mass []float64, visit func(name string, o *Objective, theta []float64)) {
	for _, c := range candidates {
		s, p := c.start(g, mass)
		o.use(s, g, table.Observed)
		visit(fmt.Sprintf("%T", s), o, p.Theta)
	}
}
