package density_test

import (
	"testing"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/sampler"
)

func TestEveryShapeHasTheRightGradient(t *testing.T) {
	drawn := fittest.Weighted(fittest.Draw(t, 100, 1, fittest.Target(sampler.Gamma{Shape: 4})))
	d := fittest.Must(standard.New(drawn.Data))(t)
	initial := fittest.Must(d.InitialError(nil))(t)
	g := grid.New(d, initial.WithinSD, standard.Unbounded())
	o := &density.Objective{Table: new(table.Table)}
	spline := errormodel.Learn(o, d, g, initial).LogSpline
	estimate := fittest.Must(density.Average(o, d, spline))(t)

	fittest.CheckGradient(t, o.For(spline, table.Observed), spline.Theta)
	density.EachCandidate(o, g, estimate.Mass, func(name string, o *density.Objective, theta []float64) {
		t.Run(name, func(t *testing.T) { fittest.CheckGradient(t, o, theta) })
	})
}
