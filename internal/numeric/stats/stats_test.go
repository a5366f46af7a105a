package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestQuantilesAreRsDefault(t *testing.T) {
	s := Sort([]float64{10, 1, 4, 2})
	for p, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 0.75: 5.5, 1: 10} {
		if got := s.Quantile(p); got != want {
			t.Errorf("quantile %g is %g, want %g", p, got, want)
		}
	}
	if !math.IsNaN(Sorted{}.Median()) || !math.IsNaN(Sorted{1, 2, 3, 4, 5}.MedianSE()) {
		t.Error("too few values should give NaN")
	}
}

// The median of n standard exponentials has standard error 1/√n.
func TestMedianSEMatchesTheClosedForm(t *testing.T) {
	r, total := rand.New(rand.NewPCG(1, 1)), 0.0
	for range 200 {
		values := make([]float64, 400)
		for i := range values {
			values[i] = r.ExpFloat64()
		}
		total += Sort(values).MedianSE() / 200
	}
	if math.Abs(total*20-1) > 0.05 {
		t.Errorf("the mean standard error is %g, want 0.05", total)
	}
}

func TestMedianRatioIntervalsCover(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, shared := range []float64{0, 0.8, 0.99} {
		covered := 0
		for range 1000 {
			a, b := make([]float64, 500), make([]float64, 500)
			for i := range a {
				z := r.NormFloat64()
				a[i], b[i] = 0.7*math.Exp(0.8*z), math.Exp(0.5*(shared*z+math.Sqrt(1-shared*shared)*r.NormFloat64()))
			}
			if low, high := MedianRatio(a, b).Interval(); low < 0.7 && 0.7 < high {
				covered++
			}
		}
		if covered < 925 || covered > 980 {
			t.Errorf("with correlation %g, %d of 1000 intervals cover", shared, covered)
		}
	}
}

func TestIntervalsByHand(t *testing.T) {
	d := Describe([]float64{-1, 1, -5}, []float64{1, 5, -2})
	modelSE := math.Sqrt((4+16+9)/3.0) / (2 * 1.959964)
	if d.Width.Value != 3 || math.Abs(d.Width.SE-1/math.Sqrt(3)) > 1e-12 || math.Abs(d.ModelSE.Value-modelSE) > 1e-6 || d.Power.Value != 2.0/3 {
		t.Errorf("got %+v", d)
	}
	if d := Describe([]float64{math.Inf(-1), 0}, []float64{1, 1}); !math.IsInf(d.Width.Value, 1) || !math.IsInf(d.ModelSE.Value, 1) || d.Power.Value != 0 {
		t.Errorf("with an open end, got %+v", d)
	}
	if d := Describe(nil, nil); !math.IsNaN(d.Width.Value) || !math.IsNaN(d.ModelSE.Value) || !math.IsNaN(d.Power.Value) {
		t.Errorf("without intervals, got %+v", d)
	}
}
