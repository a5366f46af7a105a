package curve

import (
	"slices"
	"testing"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

func TestEveryResponseHasTheRightGradient(t *testing.T) {
	for name, v := range map[string]fittest.Variant{"binary": fittest.Coin, "normal": fittest.Wave, "mixed": fittest.Wave} {
		t.Run(name, func(t *testing.T) {
			d := fittest.Must(standard.New(fittest.Weighted(fittest.Draw(t, 100, 1, v)).Data))(t)
			distinct := fittest.Must(d.TallyResponses())(t)
			family := NewBinary(distinct)
			if name != "binary" {
				family = fittest.Must(NewNormal(d, distinct))(t)
			}
			f, o := regress(t, d, family)
			theta := f.Theta
			if n, ok := family.(*normal); ok && name == "mixed" && !n.mixed {
				n.mixed = true
				theta = slices.Concat(theta, trialMixtures[0])
			}
			fittest.CheckGradient(t, o.For(f, f.LogMass, table.Observed), theta)
		})
	}
}

// regress fits the error, the density and then the curve. It also returns the curve's objective.
func regress(t *testing.T, d *standard.Data, family Family) (*Fit, *Objective) {
	t.Helper()
	d.ResponseUnits = family.Units()
	initial := fittest.Must(d.InitialError(nil))(t)
	g := grid.New(d, initial.WithinSD, standard.Unbounded())
	o := &density.Objective{Table: new(table.Table)}
	estimate := fittest.Must(density.Average(o, d, errormodel.Learn(o, d, g, initial).LogSpline))(t)
	w := &Workspace{Objective: Objective{Table: o.Table}}
	f := Regress(w, d, g, family, estimate.Mass)
	if !f.Converged {
		t.Fatal("the search did not converge")
	}
	return f, &w.Objective
}
