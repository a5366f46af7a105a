package likelihood

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

func try(e Estimator, d estimator.Data) (*Estimate, error) {
	s, err := estimator.NewSample(d)
	if err != nil {
		return nil, err
	}
	fitted, err := e.Fit(s, estimator.Bandwidth{})
	if err != nil {
		return nil, err
	}
	return fitted.(*Estimate), nil
}

func fit(t *testing.T, e Estimator, d estimator.Data) *Estimate {
	t.Helper()
	fitted := fittest.Must(try(e, d))(t)
	if fitted.Flag() != "" {
		t.Fatal(fitted.Flag())
	}
	return fitted
}

// fitAnyway is fit for one of many datasets, of which a few are flagged by chance.
func fitAnyway(t *testing.T, d estimator.Data) *Estimate {
	t.Helper()
	return fittest.Must(try(Estimator{}, d))(t)
}

func eval(t *testing.T, e *Estimate, x ...float64) []float64 {
	t.Helper()
	values := make([]float64, len(x))
	return fittest.Must(values, e.Eval(values, x))(t)
}

func TestUnderAKnownLawAVisitIsOneReading(t *testing.T) {
	s := fittest.Must(estimator.NewSample(estimator.Data{
		W: [][]float64{{1, 5, 1, 1}, {4, 6}}, Visits: [][]int{{7, 2, 7, 2}, {1, 1}}, Censored: [][]bool{{true, false, true, true}, {false, false}},
	}))(t)
	d, _ := Estimator{Error: estimator.Normal{SD: 1}}.prepared(s.Data())
	if got := fmt.Sprint(d.W, d.Censored, d.Visits); got != "[[1 3] [5]] [[true false] [false]] []" {
		t.Error(got)
	}
}

func TestMergingBarelyChangesTheLikelihood(t *testing.T) {
	e := fit(t, Estimator{}, fittest.Weighted(fittest.Draw(t, 20_000, 1, fittest.Wave, fittest.Plan("1:0.3+3:0.7"))).Data)
	d, w := e.data, workspaces.Get().(*workspace)
	step := func() []float64 { return e.curve.StepFor(w.curve.For(e.curve, e.curve.LogMass, table.Observed)) }
	e.errorFit.Fill(&w.table, d.Whole(), true)
	move, mergedBlocks := step(), len(w.table.Blocks)

	w.table.Reset(len(e.grid.X), false)
	for _, s := range d.Subjects {
		likelihood, _ := e.errorFit.Likelihood(s.Index)
		w.table.Add(table.Subject{Likelihood: likelihood, Weight: d.Weight(s.Index), Y: d.ResponseUnits.Standard(d.Y[s.Index])})
	}
	w.table.Finish()
	if mergedBlocks > len(w.table.Blocks)*3/4 {
		t.Errorf("merging leaves %d blocks of %d", mergedBlocks, len(w.table.Blocks))
	}
	floats.Sub(move, step())
	fittest.Near(t, "the fit's move in standard errors", math.Sqrt(e.curve.Information.Quadratic(move)), 0, 0.5)
}
