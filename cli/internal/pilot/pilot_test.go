package pilot

import (
	"math"
	"math/cmplx"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

func TestPilotRecoversItsModel(t *testing.T) {
	cells, err := scenarios.Builtin().Cells(scenarios.Grid{N: []int{20000}, Repeats: []string{"3"}})
	if err != nil {
		t.Fatal(err)
	}
	var d sampler.Dataset
	truth := cells[0].Model
	truth.Draw(&d, new(sampler.Stream).Start(1, "", 1))
	pilot, err := New(simtest.Input(t, d.Data, readings.Layout{}))
	if err != nil {
		t.Fatal(err)
	}
	target, law := pilot.Catalog.Targets[0], pilot.Catalog.Errors[0].Law
	if v := target.Density.Variance(); math.Abs(v/7.25-1) > 0.03 || math.Abs(target.NSR/0.25-1) > 0.05 {
		t.Errorf("the variance is %g and the ratio %g", v, target.NSR)
	}
	for _, x := range []float64{-2.5, -1.5, 0, 2.5, 4} { // the pilot's density is centred
		if got, want := target.Density.PDF(x), truth.X.PDF(x-0.5); math.Abs(got-want) > 0.035 {
			t.Errorf("the density at %g is %.3f, want %.3f", x, got, want)
		}
	}
	r, cosines := new(sampler.Stream).Start(1, "", 2), make([]float64, 100_000)
	for i := range cosines {
		cosines[i] = math.Cos(1.5 * law.Rand(r))
	}
	if drawn := stat.Mean(cosines, nil); math.Abs(drawn-law.CF(1.5)) > 0.01 || math.Abs(drawn-truth.Error.CF(1.5)) > 0.02 {
		t.Errorf("the error's transform at 1.5 is %g, and its draws give %g", law.CF(1.5), drawn)
	}
}

func TestPilotCarriesItsFlawsOver(t *testing.T) {
	for _, flaw := range []string{"correlated:0.5", "spread:0.4", "drift:0.5", "outliers:0.02", "rounded:1", "heaped:0.25", "censored:0.2", "none"} {
		g := scenarios.Grid{N: []int{3000}, Repeats: []string{"2x2"}, Flaws: []string{flaw}}
		_, draw := simtest.Drawer(t, g, 1)
		pilot, err := New(simtest.Input(t, draw(0).Data, readings.Layout{Visits: "1,1,2,2"}))
		if err != nil {
			t.Fatal(err)
		}
		name, strength, _ := strings.Cut(flaw, ":")
		want, _ := strconv.ParseFloat(strength, 64)
		for _, found := range pilot.Flaws {
			foundName, strength, _ := strings.Cut(found, ":")
			if got, _ := strconv.ParseFloat(strength, 64); foundName == name && math.Abs(got/want-1) < 0.3 {
				want = 0
			} else if got > 0.05 {
				t.Errorf("%s gives %s", flaw, found)
			}
		}
		g.Targets, g.Errors, g.Flaws = []string{Name}, []string{Name}, []string{pilot.With("")}
		if _, err := scenarios.Builtin().With(pilot.Catalog).Cells(g); want != 0 || err != nil {
			t.Errorf("%s gives %q; %v", flaw, pilot.Flaws, err)
		}
	}
}

func TestASkewedLawHasItsTransform(t *testing.T) {
	law, r := lawLike(-1.2, 0), new(sampler.Stream).Start(1, "", 1)
	var drawn complex128
	for range 100_000 {
		drawn += cmplx.Rect(1e-5, 1.5*law.Rand(r))
	}
	if want := cmplx.Rect(law.CF(1.5), law.(estimator.Asymmetric).Phase(1.5)); cmplx.Abs(drawn-want) > 0.01 || imag(want) < 0.1 {
		t.Errorf("draws give %.3f, and the formula %.3f", drawn, want)
	}
}
