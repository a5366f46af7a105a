package errormodel

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/sampler"
)

// learn fits the error, whose law may be known, and the log-spline.
func learn(t *testing.T, given estimator.Data, law estimator.ErrorLaw) *Fit {
	t.Helper()
	d := fittest.Must(standard.New(given))(t)
	initial := fittest.Must(d.InitialError(law))(t)
	f := Learn(&density.Objective{Table: new(table.Table)}, d, grid.New(d, initial.WithinSD, standard.Unbounded()), initial)
	if !f.Converged {
		t.Fatal("the search did not converge")
	}
	return f
}

// Each subject's row must be the product of its readings' densities, or of their intervals' chances.
func TestRowsAreTheLikelihoodWrittenOut(t *testing.T) {
	const sd, unit = 0.5, 0.5
	d := fittest.Draw(t, 200, 1, fittest.Plan("1:0.3+3:0.7"), fittest.Flawed(sampler.Rounded{Q: unit / sd}, sampler.Censored{P: 0.2}))
	exact := fittest.Draw(t, 200, 1, fittest.Plan("1:0.3+3:0.7"))
	for _, d := range []estimator.Data{d.Data, exact.Data} {
		f := learn(t, d, sampler.Scaled(sampler.Normal{}, sd))
		for j, readings := range d.W {
			want := make([]float64, len(f.grid.X))
			for i, x := range f.grid.X {
				law := distuv.Normal{Mu: f.data.Original(x), Sigma: sd}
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
			row, _ := f.Likelihood(j)
			prob.Normalise(want)
			prob.Normalise(row.Values)
			floats.Sub(row.Of(want), row.Values)
			fittest.Near(t, "the distance between rows", floats.Norm(want, 1), 0, 0.005)
		}
	}
}

func TestBlurringAddsTheVarianceAndKeepsTheMean(t *testing.T) {
	// The bins are uneven, as a grid's are.
	centers, widths := make([]float64, 120), make([]float64, 120)
	for i := range centers {
		angle := (0.1*(float64(i)+0.5) - 6) / 3
		centers[i], widths[i] = 3*math.Sinh(angle), 0.1*math.Cosh(angle)
	}
	for _, a := range []float64{0, 1e-4, 0.05} {
		var b blur
		b.set(centers, widths, 2*a)
		v := make([]float64, len(centers))
		v[70] = 1 / widths[70]
		b.apply(v)
		floats.Mul(v, widths)
		var variance float64
		for i, x := range centers {
			variance += v[i] * (x - centers[70]) * (x - centers[70])
		}
		fittest.Near(t, "the mass", floats.Sum(v), 1, 1e-12)
		fittest.Near(t, "the mean", floats.Dot(v, centers), centers[70], 1e-9)
		fittest.Near(t, "the variance", variance, 2*a, a/100+1e-12)
	}
}

// The scores come from tables of derivatives, and the values from a table of the density, so they agree only to the tables' accuracy.
func TestTheErrorsScoresAreItsGradient(t *testing.T) {
	for name, variants := range map[string][]fittest.Variant{
		"exact":    {fittest.Plan("1:0.3+3:0.7")},
		"heaped":   {fittest.Flawed(sampler.Rounded{Q: 0.5}, sampler.Heaped{P: 0.5})},
		"censored": {fittest.Flawed(sampler.Censored{P: 0.3})},
		"visits":   {fittest.Plan("2x2"), fittest.Flawed(sampler.Correlated{R: 0.5}, sampler.Censored{P: 0.1})},
	} {
		t.Run(name, func(t *testing.T) {
			m := learn(t, fittest.Draw(t, 200, 1, variants...).Data, nil)
			mass := make([]float64, len(m.bins.X))
			copy(mass[m.pad:], m.LogSpline.Mass())
			var gradient, squares Parameters
			value := func(p []float64) (sum float64) {
				m.Set(Parameters(p))
				gradient, squares = Parameters{}, Parameters{}
				for j := range m.data.W {
					row, logFactor := m.paddedLikelihood(j)
					v, score := m.score(row, mass)
					sum += logFactor + v
					floats.Add(gradient[:], score[:])
					floats.Add(squares[:], floats.MulTo(score[:], score[:], score[:]))
				}
				return sum
			}
			at := Parameters{logSD: -0.6, tails: 0.4, logOutlierShare: -4, logOutlierSize: 1.8, skew: 0.4, sdSlope: 0.2, sdBend: 0.05, sdPower: 0.05, drift: 0.2, visitVariance: 0.3}
			want := fd.Gradient(nil, value, at[:], &fd.Settings{Formula: fd.Central, Step: 1e-3})
			value(at[:])
			for k := range at {
				if parameter(k) != visitVariance || m.hasVisits() {
					fittest.Near(t, fmt.Sprint("derivative ", k), gradient[k], want[k], 0.01*math.Abs(want[k])+0.05*math.Sqrt(squares[k]))
				}
			}
		})
	}
}
