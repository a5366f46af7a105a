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
	for name, v := range map[string]fittest.Variant{
		"binary": fittest.Coin, "normal": fittest.Wave, "mixed": fittest.Wave, "moments": fittest.Wave, "count": fittest.Counts,
	} {
		t.Run(name, func(t *testing.T) {
			d := fittest.Must(standard.New(fittest.Weighted(fittest.Draw(t, 100, 1, v)).Data))(t)
			distinct := fittest.Must(d.TallyResponses())(t)
			family := NewBinary(distinct)
			if name == "count" {
				family = fittest.Must(NewCount(d, distinct))(t)
			} else if name != "binary" {
				family = fittest.Must(NewNormal(d, distinct))(t)
			}
			w, f := prepare(t, d, family)
			if name == "moments" || name == "count" {
				w.startMoments(f)
				w.finishMoments(f)
			} else {
				w.fitJointly(f)
			}
			if !f.Converged {
				t.Fatal("the search did not converge")
			}
			theta := f.Theta
			if n, ok := family.(*normal); ok && name == "mixed" && !n.mixed {
				n.mixed = true
				theta = slices.Concat(theta, trialMixtures[0])
			}
			fittest.CheckGradient(t, w.For(f, f.LogMass, table.Observed), theta)
		})
	}
}

// prepare fits the error and the density, and returns a new fit of the curve.
func prepare(t *testing.T, d *standard.Data, family Family) (*Workspace, *Fit) {
	t.Helper()
	d.ResponseUnits = family.Units()
	initial := fittest.Must(d.InitialError(nil))(t)
	g := grid.New(d, initial.WithinSD, standard.Unbounded())
	o := &density.Objective{Table: new(table.Table)}
	estimate := fittest.Must(density.Average(o, d, errormodel.Learn(o, d, g, initial).LogSpline))(t)
	w, spline := &Workspace{Table: o.Table}, grid.NewSpline(g, knotSpacing, maxCoefficients)
	w.priors.reset(spline, family.broadPreference())
	return w, newFit(spline, g, d.Size, family, estimate.Mass)
}
