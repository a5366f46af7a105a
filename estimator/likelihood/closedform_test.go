package likelihood

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/sampler"
)

// With X and the error normal, the one-way analysis of variance gives the maximum of the likelihood.
func TestTheNormalCaseHasItsClosedForm(t *testing.T) {
	const n, z = 1500, 1.959964
	d := fittest.Draw(t, n, 1)
	means, within := make([]float64, n), 0.0
	for j, w := range d.W {
		means[j], within = (w[0]+w[1])/2, within+(w[0]-w[1])*(w[0]-w[1])/(2*n)
	}
	mean, total := stat.PopMeanVariance(means, nil)
	for name, known := range map[string]estimator.ErrorLaw{"learned": nil, "known": sampler.Scaled(sampler.Normal{}, 0.5)} {
		t.Run(name, func(t *testing.T) {
			noise, noiseVariance := within/2, 2*within*within/4/n
			if known != nil {
				noise, noiseVariance = 0.125, 0
			}
			e, x := fit(t, Estimator{Error: known}, d.Data), distuv.Normal{Mu: mean, Sigma: math.Sqrt(total - noise)}
			same := func(what string, got estimator.Interval, estimate, se, tolerance float64) {
				fittest.Near(t, what, got.Estimate, estimate, tolerance*se)
				fittest.Near(t, what+"'s standard error", (got.High-got.Low)/(2*z), se, 0.06*se)
			}
			fittest.Near(t, "the error's SD", e.Findings().ErrorSD, math.Sqrt(2*noise), 0.004)
			same("the mean", fittest.Must(e.Mean(0.95))(t), mean, math.Sqrt(total/n), 0.05)
			same("the SD", fittest.Must(e.SD(0.95))(t), x.Sigma, math.Sqrt(2*total*total/n+noiseVariance)/(2*x.Sigma), 0.15)
			for _, p := range []float64{0.1, 0.5, 0.8} {
				fittest.Near(t, "a quantile", fittest.Must(e.Quantile(p, 0.95))(t).Estimate, x.Quantile(p), 0.01)
				fittest.Near(t, "a share", fittest.Must(e.Above(x.Quantile(p), 0.95))(t).Estimate, 1-p, 0.003)
				fittest.Near(t, "the density", eval(t, e, x.Quantile(p))[0], x.Prob(x.Quantile(p)), 0.004)
			}
			for j, reliability := 0, 1-noise/total; j < 40; j++ {
				same("a subject", fittest.Must(e.Subject(j, 0.95))(t), mean+reliability*(means[j]-mean), math.Sqrt(reliability*noise), 0.1)
			}
		})
	}
}

// A line's slope is then the naive one over the reliability, which here is two thirds.
func TestALineIsNotFlattened(t *testing.T) {
	d := fittest.Draw(t, 1500, 1, fittest.Responding(sampler.Noisy(func(x float64) float64 { return x }, 3)), func(_ *testing.T, m *sampler.Model) { m.NSR = 1 })
	var first, second, means []float64
	for _, w := range d.W {
		first, second, means = append(first, w[0]), append(second, w[1]), append(means, (w[0]+w[1])/2)
	}
	ends := eval(t, fit(t, Estimator{}, d.Data), -1, 1)
	fittest.Near(t, "the slope", (ends[1]-ends[0])/2, stat.Covariance(means, d.Y, nil)/stat.Covariance(first, second, nil), 0.02)
}

// With each subject's SD known, its posterior is the normal one for that SD.
func TestKnownSDsShrinkEachSubjectByItsOwn(t *testing.T) {
	d, r := fittest.Draw(t, 1500, 1, fittest.Plan("1")), fittest.Random(2)
	for j, x := range d.X {
		d.ErrorSD = append(d.ErrorSD, 0.2+0.4*float64(j%3))
		d.W[j][0] = x + d.ErrorSD[j]*r.NormFloat64()
	}
	e := fit(t, Estimator{}, d.Data)
	mean, sd := fittest.Must(e.Mean(0.95))(t).Estimate, fittest.Must(e.SD(0.95))(t).Estimate
	fittest.Near(t, "the SD", sd, stat.StdDev(d.X, nil), 0.04)
	for j, errorSD := range d.ErrorSD[:30] {
		got, kept := fittest.Must(e.Subject(j, 0.9))(t), sd*sd/(sd*sd+errorSD*errorSD)
		fittest.Near(t, "a subject", got.Estimate, mean+kept*(d.W[j][0]-mean), 0.03)
		fittest.Near(t, "its interval's length", got.High-got.Low, 2*1.645*errorSD*math.Sqrt(kept), 0.15*errorSD)
	}
}

// The error is learned from a part of so many subjects, but the density must rest on all.
func TestEverySubjectCountsInALargeSample(t *testing.T) {
	skipIfShort(t)
	d := fittest.Draw(t, errormodel.MaxSubjects+1, 1)
	e, total := fit(t, Estimator{}, d.Data), 0.0
	for _, w := range d.W {
		total += (w[0] + w[1]) / 2
	}
	n, mean := float64(len(d.W)), fittest.Must(e.Mean(0.95))(t)
	se := math.Sqrt(1.125 / n)
	fittest.Near(t, "the mean", mean.Estimate, total/n, 0.1*se)
	fittest.Near(t, "its standard error", (mean.High-mean.Low)/(2*1.96), se, 0.05*se)
	// The mean's derivatives by the log-spline's coefficients give its variance in the fit itself.
	spline := e.errorFit.LogSpline
	mass := spline.Mass()
	moments, slopes := slices.Clone(e.grid.X), []float64{}
	floats.AddConst(-linalg.Dot(mass, e.grid.X), moments)
	floats.Mul(moments, mass)
	for _, c := range spline.Spline.Columns {
		slopes = append(slopes, c.Dot(moments))
	}
	variance := spline.Factor.InverseQuadratic(linalg.Dense(slopes), make([]float64, len(slopes)))
	fittest.Near(t, "that in the log-spline", math.Sqrt(variance)*e.data.Scale, se, 0.1*se)
}

// A steep curve takes steps from bin to bin that are far larger than this noise.
func TestAPreciseResponseKeepsItsSteepSlope(t *testing.T) {
	slope := 0.0
	for seed := range 10 {
		d := fittest.Draw(t, 250, seed, fittest.Responding(sampler.Noisy(func(x float64) float64 { return math.Tanh(4 * x) }, 0.01)))
		ends := eval(t, fit(t, Estimator{}, d.Data), -0.15, 0.15)
		slope += (ends[1] - ends[0]) / (2 * math.Tanh(0.6)) / 10
	}
	fittest.Near(t, "the slope over the true one", slope, 1, 0.1)
}
