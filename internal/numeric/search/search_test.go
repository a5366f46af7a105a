package search

import (
	"math"
	"testing"
)

func TestFindsClosedForms(t *testing.T) {
	for _, start := range []float64{1e-3, 0.7, 2, 500} {
		root := Root(func(x float64) float64 { return math.Log(x*x*x+x) - math.Log(10) }, start, 1e-9)
		// x⁴ + 128/x is least at x = 2.
		least := Descend(func(x float64) float64 { return x*x*x*x + 128/x }, start, 1e-6)
		if !(math.Abs(root-2) < 1e-7 && math.Abs(least-2) < 1e-4) {
			t.Errorf("from %g: root %g and minimum %g, want 2", start, root, least)
		}
	}
}

func TestScanSkipsPolesAndShallowMinima(t *testing.T) {
	f := func(x float64) float64 {
		if x < 0.2 {
			return math.NaN()
		}
		return min((x-1)*(x-1)+1, (x-6)*(x-6))
	}
	if got := Scan(f, 0.1, 10, 30, 1e-6); !(math.Abs(got-6) < 1e-4) {
		t.Errorf("got %g, want 6", got)
	}
}

func TestGivesUpWithNaN(t *testing.T) {
	nan := func(float64) float64 { return math.NaN() }
	one := func(float64) float64 { return 1 }
	for i, got := range []float64{Root(nan, 1, 1e-6), Root(one, 1, 1e-6), Descend(nan, 1, 1e-6), Scan(nan, 1, 2, 5, 1e-6)} {
		if !math.IsNaN(got) {
			t.Errorf("case %d: got %g", i, got)
		}
	}
}
