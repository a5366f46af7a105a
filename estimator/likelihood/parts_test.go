package likelihood

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

func TestTheHyperbolicLawHasItsMoments(t *testing.T) {
	for _, shape := range [][2]float64{{0.02, 0}, {0.85, 0}, {0.4, 1}, {0.6, -0.5}} {
		var density tabulated
		hyperbolic(&density, shape[0], shape[1])
		h := newHyperbolic(shape[0], shape[1])
		for power, want := range []float64{1, 0, 1, h.skewness, h.kurtosis} {
			var term, sum tabulated
			for i, z := range lawPoints {
				term[i] = math.Pow(z, float64(power)) * density[i]
			}
			sum.integrate(&term)
			near(t, fmt.Sprint("moment ", power, " of ", shape), sum[lawNodes], want, 0.003*(1+math.Abs(want)))
		}
	}
}

func TestAKnownLawIsInvertedToItsDensity(t *testing.T) {
	for known, density := range map[sampler.ErrorLaw]func(float64) float64{
		sampler.Normal{}:  distuv.UnitNormal.Prob,
		sampler.Laplace{}: distuv.Laplace{Scale: math.Sqrt(0.5)}.Prob,
		sampler.Student{}: distuv.StudentsT{Sigma: math.Sqrt(0.6), Nu: 5}.Prob,
		sampler.Skewed{}:  func(z float64) float64 { return distuv.Gamma{Alpha: 2, Beta: math.Sqrt2}.Prob(z + math.Sqrt2) },
	} {
		l := new(law)
		l.setKnown(sampler.Scaled(known, 3))
		for _, z := range []float64{-3, -1, -0.3, 0.4, 2, 4} {
			near(t, fmt.Sprintf("%T at %g", known, z), l.density.at(z), density(z), 1e-7+0.02*density(z))
		}
	}
}

// Each subject's row must be the product of its readings' densities, or of their intervals' chances.
func TestRowsAreTheLikelihoodWrittenOut(t *testing.T) {
	const sd, unit = 0.5, 0.5
	d := draw(t, 200, 1, plan("1:0.3+3:0.7"), flawed(sampler.Rounded{Q: unit / sd}, sampler.Censored{P: 0.2}))
	exact := draw(t, 200, 1, plan("1:0.3+3:0.7"))
	for _, d := range []estimator.Data{d.Data, exact.Data} {
		e := fit(t, Estimator{Error: sampler.Scaled(sampler.Normal{}, sd)}, d)
		for j, readings := range d.W {
			want := make([]float64, len(e.grid.x))
			for i, x := range e.grid.x {
				law := distuv.Normal{Mu: e.data.original(x), Sigma: sd}
				want[i] = 1
				for k, w := range readings {
					switch {
					case d.Censored == nil:
						want[i] *= law.Prob(w)
					case d.Censored[j][k]:
						want[i] *= law.CDF(w)
					default:
						want[i] *= law.CDF(w+unit/2) - law.CDF(w-unit/2)
					}
				}
			}
			row, _ := e.learner.likelihood(j)
			rescale(want)
			rescale(row.values)
			floats.Sub(row.of(want), row.values)
			near(t, "the distance between rows", floats.Norm(want, 1), 0, 0.005)
		}
	}
}

func TestBlurringAddsTheVarianceAndKeepsTheMean(t *testing.T) {
	g := spacedGrid(warp{0, 3}, -6, 0.1, 120)
	for _, a := range []float64{0, 1e-4, 0.05} {
		var w visitWork
		w.factorise(g.x, g.width, a)
		v := make([]float64, len(g.x))
		v[70] = 1 / g.width[70]
		w.blur(v)
		floats.Mul(v, g.width)
		var variance float64
		for i, x := range g.x {
			variance += v[i] * (x - g.x[70]) * (x - g.x[70])
		}
		near(t, "the mass", floats.Sum(v), 1, 1e-12)
		near(t, "the mean", floats.Dot(v, g.x), g.x[70], 1e-9)
		near(t, "the variance", variance, 2*a, a/100+1e-12)
	}
}

func TestMergingBarelyChangesTheLikelihood(t *testing.T) {
	e, w := fit(t, Estimator{}, weighted(draw(t, 20_000, 1, wave, plan("1:0.3+3:0.7"))).Data), borrow()
	w.table.fill(e.learner.errorModel, part{e.data, 1}, true)
	merged, entries := e.curve.stepFor(e.curve.objectiveIn(w, e.curve.logMass)), len(w.table.blocks)
	w.table.blocks = nil
	for _, s := range e.data.subjects {
		row, _ := e.learner.likelihood(s.index)
		rescale(row.values)
		w.table.add(entry{row: row.trimmed(leastInRow), weight: e.data.weight(s.index), y: e.data.response.standard(e.data.Y[s.index])})
	}
	if w.table.pack(); entries > len(w.table.blocks)*3/4 {
		t.Errorf("merging leaves %d blocks of %d", entries, len(w.table.blocks))
	}
	floats.Sub(merged, e.curve.stepFor(e.curve.objectiveIn(w, e.curve.logMass)))
	near(t, "the fit's move in standard errors", math.Sqrt(e.curve.information.quadratic(merged)), 0, 0.5)
}

func TestTrianglesAgreeWithGonum(t *testing.T) {
	const n = 11
	var a, inverse triangle
	a.reset(n)
	inverse.reset(n)
	r, whole, v := random(1), mat.NewSymDense(n, nil), make([]float64, n)
	for range 2 * n {
		for i := range v {
			v[i] = r.NormFloat64()
		}
		a.addOuter(0.5, strip{0, v})
		whole.SymRankOne(whole, 0.5, mat.NewVecDense(n, v))
	}
	near(t, "the quadratic form", a.quadratic(v), mat.Inner(mat.NewVecDense(n, v), whole, mat.NewVecDense(n, v)), 1e-9)
	var want mat.Dense
	if err := want.Inverse(whole); err != nil || !a.factorise() {
		t.Fatal(err)
	}
	a.invertInto(&inverse)
	near(t, "the log of the determinant", 2*a.logRoot(), math.Log(mat.Det(whole)), 1e-9)
	solved := append([]float64{}, v...)
	a.solve(solved)
	for i, row := range inverse.whole() {
		near(t, "the inverse's error", floats.Distance(row.values, want.RawRowView(i), 1), 0, 1e-9)
		near(t, "the solution", solved[i], floats.Dot(want.RawRowView(i), v), 1e-9)
	}
	if a.reset(2); a.factorise() {
		t.Error("zero was taken for positive definite")
	}
}

func TestUnderAKnownLawAVisitIsOneReading(t *testing.T) {
	s := must(estimator.NewSample(estimator.Data{
		W: [][]float64{{1, 5, 1, 1}, {4, 6}}, Visits: [][]int{{7, 2, 7, 2}, {1, 1}}, Censored: [][]bool{{true, false, true, true}, {false, false}},
	}))(t)
	d := Estimator{Error: estimator.Normal{SD: 1}}.readings(s)
	if got := fmt.Sprint(d.W, d.Censored, d.Visits); got != "[[1 3] [5]] [[true false] [false]] []" {
		t.Error(got)
	}
}
