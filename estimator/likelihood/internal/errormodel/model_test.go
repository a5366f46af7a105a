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
						want[i] *= law.CDF(-0.75) // the limit is −0.84, and a reading is compared with it after rounding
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
	type v = []fittest.Variant
	for name, c := range map[string]struct {
		variants                []fittest.Variant
		serial, subjectVariance float64
	}{
		"exact":             {v{fittest.Plan("1:0.3+3:0.7")}, 0, 0},
		"heaped":            {v{fittest.Flawed(sampler.Rounded{Q: 0.5}, sampler.Heaped{P: 0.5})}, 0, 0},
		"censored":          {v{fittest.Flawed(sampler.Censored{P: 0.3})}, 0, 0},
		"visits":            {v{fittest.Plan("2x2"), fittest.Flawed(sampler.Correlated{R: 0.5}, sampler.Censored{P: 0.1})}, 0, 0},
		"serial":            {v{fittest.Plan("40")}, 0.3, 0},
		"individual":        {v{fittest.Plan("4")}, 0.3, 0.2},
		"individual visits": {v{fittest.Plan("2x2"), fittest.Flawed(sampler.Censored{P: 0.1})}, 0, 0.2},
	} {
		t.Run(name, func(t *testing.T) {
			m := learn(t, fittest.Draw(t, 200, 1, c.variants...).Data, nil)
			m.detailed = true
			mass := make([]float64, len(m.bins.X))
			copy(mass[m.pad:], m.LogSpline.Mass())
			var gradient, squares Parameters
			value := func(p []float64) (sum float64) {
				m.Set(Parameters(p))
				gradient, squares = Parameters{}, Parameters{}
				for j := range m.data.W {
					row, logFactor := m.paddedLikelihood(j)
					v, score := m.score(row, logFactor, mass)
					sum += v
					floats.Add(gradient[:], score[:])
					floats.Add(squares[:], floats.MulTo(score[:], score[:], score[:]))
				}
				return sum
			}
			at := Parameters{logSD: -0.6, tails: 0.4, logOutlierShare: -4, logOutlierSize: 1.8, skew: 0.4, sdSlope: 0.2, sdBend: 0.05, sdPower: 0.05, drift: 0.2, visitVariance: 0.3}
			at[serial], at[subjectVariance] = c.serial, c.subjectVariance
			for k := range subjectVariance + 1 {
				if at[k] == 0 || k == visitVariance && !m.hasVisits() {
					continue
				}
				want := fd.Derivative(func(v float64) float64 {
					moved := at
					moved[k] = v
					return value(moved[:])
				}, at[k], &fd.Settings{Formula: fd.Central, Step: 1e-3})
				value(at[:])
				fittest.Near(t, fmt.Sprint("derivative ", k), gradient[k], want, 0.01*math.Abs(want)+0.05*math.Sqrt(squares[k]))
			}
		})
	}
}

// A usual amount is the mean of its readings, whatever the law of their logarithms and the chance of a zero.
func TestAUsualAmountIsTheMeanOfItsReadings(t *testing.T) {
	m := learn(t, fittest.Draw(t, 200, 1, fittest.Target(sampler.Gamma{Shape: 4}), fittest.Flawed(sampler.Zeros{P: 0.3})).Data, nil)
	m.Set(Parameters{logSD: -0.7, tails: 0.3, skew: -0.8, sdSlope: -0.2, logOutlierShare: -12, logOutlierSize: 2, chanceLogit: 1, chanceSlope: 0.5, chanceVariance: 0.6})
	bin := m.bins.Search(0.5)
	mass := make([]float64, len(m.bins.X))
	mass[bin] = 1
	const step = 0.01
	law, mean := m.FirstReadingLaw(mass), 0.0
	for w := step / 2; w < 300; w += step { // the mean is the integral of the share above
		mean += step * (law(m.data.Standard(1e6)) - law(m.data.Standard(w)))
	}
	fittest.Near(t, "the mean over X", mean/m.data.Original(m.bins.X[bin]), 1, 0.005)
}
