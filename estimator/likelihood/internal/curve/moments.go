package curve

import "example.com/simstudy/estimator/likelihood/internal/table"

// A curve is strong if X seems to explain at least strongShare of the response's variance, and n·R²/(1 − R²)
// is over strongEvidence, where R² is the share that the readings explain. Under that share a joint fit gains little.
const strongShare, strongEvidence = 0.5, 25

// startMoments makes a new fit one by moments, and fits it under the first fit's penalty. It reports whether the curve is strong.
func (w *Workspace) startMoments(f *Fit) (strong bool) {
	f.spread = &spread{trend: f.family.(quasi).spreadPrior().Mean, curve: make([]float64, len(f.LogMass))}
	o := w.moments.use(w.Table, f, f.LogMass, table.Observed)
	f.Evaluate(o)
	f.Maximise(o, coarseTolerance, coarseSteps)
	f.reweight(o, f.Spline.Values(f.Theta))

	var unexplained, noise float64 // the responses' whole variance is 1
	for i := range o.blocks {
		b := &o.blocks[i]
		for lane, r := range b.residual {
			unexplained += b.Weight[lane] * r * r / w.Table.Size
			noise += b.Weight[lane] * (r*r - b.curveVariance[lane]) / w.Table.Size
		}
	}
	return 1-noise > strongShare && w.Table.Size*(1-unexplained) > strongEvidence*unexplained
}

// finishMoments goes on from startMoments, under the mixture of priors.
func (w *Workspace) finishMoments(f *Fit) {
	o := w.moments.use(w.Table, f, f.LogMass, table.Observed)
	f.Evaluate(o)
	f.average(&w.priors, o.wildGradient())
	for range maxRefits {
		f.matchPrior(&w.priors)
		f.reweight(o, f.Values)
		f.Evaluate(o)
		f.Converged = f.Maximise(o, fineTolerance, fineSteps)
		if f.average(&w.priors, o.wildGradient()) < trustedDistance {
			break
		}
	}
	f.Misfit = w.residualsPValue(f, f.Values) < misfitLevel
	f.spread.nonNormal = farFromNormal(o.blocks)
}

// reweight learns the spread from the residuals of a curve, and gives the objective the weights that follow.
func (f *Fit) reweight(o *momentObjective, curve []float64) {
	f.spread.curve = curve
	o.setVariances(curve)
	f.spread.learn(o.blocks, o.family.spreadPrior())
}
