// Package density estimates the density of X from a table of likelihoods.
//
// A shape is a family of densities with parameters θ. It gives bin g a mass p[g], and
// is fitted by maximising Σⱼ wⱼ·log Σ_g L[j][g]·p[g] under a normal prior on θ.
//
// The [LogSpline] is a shape that is flexible enough for any smooth density. The other
// shapes have few parameters, and do better where they are about right. [Average] gives
// each shape a weight in proportion to
//
//	exp(1.3·(log-likelihood − cost·degrees of freedom + log prior weight)),
//
// and returns four fifths of their weighted mean plus a fifth of the log-spline.
package density

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

// candidate is a shape with few parameters, which is averaged with the log-spline.
type candidate struct {
	// start returns the shape, and a posterior that starts near the log-spline's masses.
	start func(g *grid.Grid, mass []float64) (shape, *newton.Posterior)
	// logPriorWeight is relative to that of the log-spline. It was tuned by simulation:
	// a higher one helps where X has this shape, and harms where it only seems to.
	logPriorWeight float64
	// forCurves is set for those that a regression tries. It gains little from the others.
	forCurves bool
}

var candidates = []candidate{
	{start: mixtureOf(1, commonSD), logPriorWeight: 2, forCurves: true},
	{start: newSinhArcsinh, logPriorWeight: 1},
	{start: newPlateau, logPriorWeight: 0, forCurves: true},
	{start: mixtureOf(2, commonSD), logPriorWeight: 0.5},
	{start: mixtureOf(2, separateSDs), logPriorWeight: -1.5},
	{start: mixtureOf(3, commonSD), logPriorWeight: -1.3},
	{start: mixtureOf(3, separateSDs), logPriorWeight: -1.2},
}

// These were tuned by simulation. They trade the gain from a shape that is right against the loss from one that is wrong.
const (
	// inverseTemperature multiplies the log weights. The higher it is, the nearer averaging comes to choosing the best.
	inverseTemperature = 1.3
	// logSplineShare is the share that the log-spline has whatever its weight.
	logSplineShare = 0.2
	// A degree of freedom costs baseCost at n = baseSize, and costSlope more for each unit of log n.
	// That is held between Akaike's cost, which is 1, and twice that.
	baseCost, baseSize, costSlope = 1.35, 100, 0.6
	minCost, maxCost              = 1, 2
)

// These save the time of fitting a candidate that would get no weight.
const (
	// maxDeficit is how far it may start under the log-spline's log-likelihood, and as much again for every 250 subjects.
	maxDeficit        = 15
	maxCandidateSteps = 30
)

// Average fits the candidates to the objective's table, and averages them with the
// log-spline, which must have been fitted to it. One whose search fails is left out.
func Average(o *Objective, d *standard.Data, spline *LogSpline) (*Estimate, error) {
	if spline.Failed() || math.IsNaN(spline.LogLikelihood) {
		return nil, errors.New("the likelihood is not finite: look for wild values")
	}
	cost := min(max(baseCost+costSlope*math.Log(d.Size/baseSize), minCost), maxCost)
	logWeight := func(p *newton.Posterior, logPriorWeight float64) float64 {
		return inverseTemperature * (p.LogLikelihood - cost*p.DegreesOfFreedom() + logPriorWeight)
	}
	lowestStart := spline.LogLikelihood - maxDeficit*(1+d.Size/standard.UsualSize)

	g, splineMass := spline.grid, spline.Mass()
	masses := [][]float64{splineMass}
	weights := []float64{logWeight(spline.Posterior, 0)}
	for _, c := range candidates {
		if d.Y != nil && !c.forCurves {
			continue
		}
		s, p := c.start(g, splineMass)
		o.use(s, g, table.Observed)
		p.LogLikelihood = o.Value(p.Theta)
		if !(p.LogLikelihood > lowestStart) {
			continue
		}
		p.Differentiate(o)
		if p.Maximise(o, tolerance, maxCandidateSteps) {
			masses = append(masses, slices.Clone(o.mass)) // o was last evaluated at the maximum
			weights = append(weights, logWeight(p, c.logPriorWeight))
		}
	}
	prob.Softmax(weights)

	mean := floats.ScaleTo(make([]float64, len(splineMass)), logSplineShare, splineMass)
	for k, mass := range masses {
		floats.AddScaled(mean, (1-logSplineShare)*weights[k], mass)
	}
	return NewEstimate(g, mean), nil
}
