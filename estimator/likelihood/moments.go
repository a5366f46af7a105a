package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
)

// Mean returns that of X.
func (e *Estimate) Mean(level float64) (estimator.Interval, error) {
	mean, _, err := e.MomentsOf(func(x float64) float64 { return x }, level)
	return holding(mean.Estimate, max(mean.Low, e.data.original(e.support.low)), min(mean.High, e.data.original(e.support.high))), err
}

// SD returns the standard deviation of X.
func (e *Estimate) SD(level float64) (estimator.Interval, error) {
	_, sd, err := e.MomentsOf(func(x float64) float64 { return x }, level)
	return sd, err
}

// MomentsOf returns the mean and the standard deviation of f(X). With [math.Exp] it undoes a logarithm.
func (e *Estimate) MomentsOf(f func(float64) float64, level float64) (mean, sd estimator.Interval, err error) {
	z, err := normalLimit(level)
	if err != nil {
		return mean, sd, err
	}
	values, loose := make([]float64, len(e.grid.x)), e.looseFit()
	for i, x := range e.grid.x {
		values[i] = f(e.data.original(x))
	}
	mean.Estimate, sd.Estimate = stat.PopMeanStdDev(values, e.density.mass)
	center, spread := stat.PopMeanStdDev(values, loose.mass)
	reach, factor := z*loose.changes.sdOf(values), math.Exp(z*loose.changes.sdOf(relativeSquares(values, loose.mass))/2)
	return holding(mean.Estimate, center-reach, center+reach), holding(sd.Estimate, spread/factor, spread*factor), nil
}

// relativeSquares returns the squared deviations over their mean. Their product with a change in the masses is that in the log of the variance.
func relativeSquares(values, mass []float64) []float64 {
	mean, variance := stat.PopMeanVariance(values, mass)
	squares := make([]float64, len(values))
	for i, v := range values {
		squares[i] = (v - mean) * (v - mean) / variance
	}
	return squares
}

func (e *Estimate) trueSD() float64 { return stat.PopStdDev(e.grid.x, e.density.mass) * e.data.scale }

// Reliability returns X's share of the variance of one reading, which is the intraclass correlation, and the
// standard deviation of the rest. Unlike the ErrorSD of [Findings], that counts outliers, rounding and heaping.
func (e *Estimate) Reliability(level float64) (reliability, errorSD estimator.Interval, err error) {
	z, err := normalLimit(level)
	if err != nil {
		return reliability, errorSD, err
	}
	f, l, loose, scale := e.Findings(), e.learner, e.looseFit(), e.data.scale
	var rest, least float64
	if !l.first.known {
		// Even outliers too few to report make up for tails that the law's own cannot reach.
		share, size := max(f.Outliers, math.Exp(l.parameters[outliers])), math.Exp(l.parameters[outlierSize])
		rest = share*(size*size-1)*(f.ErrorSD*f.ErrorSD-f.VisitSD*f.VisitSD) + ((1-f.Heaped)*f.Rounding*f.Rounding+f.Heaped*f.Heaping*f.Heaping)/12
		least = e.data.spreadError()
	}
	noiseAt := func(p parameters, mass []float64) float64 {
		return math.Pow(e.ownSD(&p, mass), 2) + p[shared]*l.unit*l.unit + rest/(scale*scale)
	}
	// The last of the changes in the masses go with the steps in the error's parameters.
	noise, squares, steps := noiseAt(l.parameters, e.density.mass), relativeSquares(e.grid.x, loose.mass), l.standardSteps()
	var noiseSD, ratioSD float64 // of the logarithms of variances
	for i, c := range loose.changes {
		p, mass := l.parameters, floats.AddTo(make([]float64, len(c)), e.density.mass, c)
		if k := i - len(loose.changes) + len(steps); k >= 0 {
			p = l.moved(steps[k], 1)
		}
		if change := math.Log(noiseAt(p, mass) / noise); !math.IsNaN(change - change) {
			noiseSD, ratioSD = math.Hypot(noiseSD, change), math.Hypot(ratioSD, dot(c, squares)-change)
		}
	}
	if least > noiseSD {
		noiseSD, ratioSD = least, math.Sqrt(ratioSD*ratioSD+(least-noiseSD)*(least+noiseSD))
	}
	logRatio := func(mass []float64) float64 { return math.Log(stat.PopVariance(e.grid.x, mass) / noise) }
	center, sd, factor := logRatio(loose.mass), math.Sqrt(noise)*scale, math.Exp(z*noiseSD/2)
	return holding(logistic(logRatio(e.density.mass)), logistic(center-z*ratioSD), logistic(center+z*ratioSD)), holding(sd, sd/factor, sd*factor), nil
}

// spreadError returns the relative standard error of the variance within subjects, among those that have no limit.
// It assumes no law, and so is a floor for the model's, which is too small if the error's tails are heavier than the law's.
func (d *data) spreadError() float64 {
	var squares, freedom []float64
	for _, s := range d.subjects {
		if w := d.W[s.index]; len(w) > 1 && (d.Censored == nil || !slices.Contains(d.Censored[s.index], true)) {
			weight := d.weight(s.index) * float64(len(w)-1)
			squares, freedom = append(squares, weight*stat.Variance(w, nil)), append(freedom, weight)
		}
	}
	total := floats.Sum(squares)
	floats.AddScaled(squares, -total/floats.Sum(freedom), freedom)
	return floats.Norm(squares, 2) / total
}
