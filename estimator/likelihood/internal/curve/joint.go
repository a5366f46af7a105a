package curve

import "example.com/simstudy/estimator/likelihood/internal/table"

// fitJointly takes a new fit whose family is a [law] with the density f, and returns it fitted. The log-likelihood is
//
//	Σⱼ wⱼ·log Σ_g L[j][g]·p[g]·f(yⱼ | η(x_g)).
func (w *Workspace) fitJointly(f *Fit) *Fit {
	if n, ok := f.family.(noise); ok {
		f.noise = n
		n.start(f, f.grid)
	}
	o := w.joint.use(w.Table, f, f.LogMass, table.Observed)
	f.Evaluate(o)
	f.Maximise(o, coarseTolerance, coarseSteps)
	f.learnNoise(o)
	f.average(&w.priors, nil)
	for range maxRefits {
		f.matchPrior(&w.priors)
		if f.noise != nil {
			f.noise.allowForSlope(f.Values)
			f.Evaluate(o)
		}
		f.Maximise(o, fineTolerance, fineSteps)
		f.learnNoise(o)
		f.Converged = f.Maximise(o, fineTolerance, fineSteps)
		if f.average(&w.priors, nil) < trustedDistance {
			break
		}
	}
	return f
}

// learnNoise makes the noise as flexible as the data call for.
func (f *Fit) learnNoise(o *jointObjective) {
	for f.noise != nil && f.noise.enlarge(f, o) {
		f.Maximise(o, coarseTolerance, coarseSteps)
	}
}
