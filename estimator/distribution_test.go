package estimator_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
)

// plain hides all but an estimate's values.
type plain struct{ estimator.Estimate }

// The normal kernel without deconvolution is a normal mixture, whose F is known.
func TestDistributionMatchesAClosedForm(t *testing.T) {
	d := draw(1, 50, false, 2)
	s, _ := estimator.NewSample(d)
	e, _ := estimator.Naive{Kernel: estimator.Gaussian{}}.Fit(s, estimator.Fixed(0.3))
	above := func(x float64) float64 {
		return meanOf(slices.Concat(d.W...), func(w float64) float64 { return distuv.Normal{Mu: w, Sigma: 0.3}.Survival(x) })
	}
	for _, e := range []estimator.Estimate{e, plain{e}} {
		var f estimator.Distribution
		if err := f.Reset(s, e); err != nil {
			t.Fatal(err)
		}
		for _, x := range []float64{-1e9, -1, 0.7, 3, 4.5, 1e9} {
			if got := f.Above(x); math.Abs(got-above(x)) > 1e-5 {
				t.Errorf("%T: the share above %g is %g, want %g", e, x, got, above(x))
			}
		}
		for _, p := range []float64{0.01, 0.5, 0.9} {
			if got := 1 - above(f.Quantile(p)); math.Abs(got-p) > 1e-5 {
				t.Errorf("%T: a share %g is below the %g quantile", e, got, p)
			}
		}
	}
}

func TestQuantilesRiseEvenWhereTheEstimateIsNegative(t *testing.T) {
	s, _ := estimator.NewSample(draw(1, 30, false, 2))
	e, _ := estimator.Known{Error: estimator.Laplace{SD: errorSD}}.Fit(s, estimator.Fixed(0.04))
	var f estimator.Distribution
	if err := f.Reset(s, e); err != nil || slices.Min(eval(t, e, span(0, 4, 200))) > -0.1 {
		t.Fatal("the estimate should swing below zero", err)
	}
	var quantiles []float64
	for _, p := range span(0.05, 0.95, 91) {
		quantiles = append(quantiles, f.Quantile(p))
	}
	if !slices.IsSorted(quantiles) || quantiles[0] < -2 || quantiles[90] > 6 {
		t.Errorf("the quantiles are %.3g", quantiles)
	}
}
