package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
)

// Objective is a log-likelihood ℓ(θ).
type Objective interface {
	// Value returns ℓ(θ).
	Value(theta []float64) float64
	// Derivatives is given zeros, and sets them to the gradient and the information at the θ of the last Value.
	Derivatives(gradient []float64, information *linalg.Symmetric)
}

// Prior is a normal prior on one parameter.
type Prior struct{ Mean, SD float64 }

// Precision returns 1/SD².
func (p Prior) Precision() float64 { return 1 / (p.SD * p.SD) }

// Posterior is a point θ, and the normal approximation there to the log posterior
//
//	ℓ(θ) − (θ − m)ᵀ·Penalty·(θ − m)/2,
//
// where m is the prior's mean. Its precision is F = Information + Penalty.
type Posterior struct {
	Theta     []float64
	Penalty   linalg.Symmetric
	priorMean []float64

	// These are ℓ and its derivatives at Theta. [Posterior.Evaluate] sets them.
	LogLikelihood float64
	Gradient      []float64
	Information   linalg.Symmetric

	// Factor is that of F, Step is Newton's step from Theta, and Gain is what the step should add to
	// the log posterior, or +Inf if F is not positive definite. [Posterior.Solve] sets them.
	Factor linalg.Cholesky
	Step   []float64
	Gain   float64

	precision   linalg.Symmetric // the memory of Factor
	trial, work []float64
}

// NewPosterior returns a posterior at start, with an independent prior on each parameter.
func NewPosterior(start []float64, priors []Prior) *Posterior {
	return new(Posterior).Extended(start, priors)
}

// Extended returns a posterior with p's θ and prior, followed by more parameters with
// those starts and priors. It has not been evaluated.
func (p *Posterior) Extended(start []float64, priors []Prior) *Posterior {
	n := len(p.Theta) + len(start)
	memory := make([]float64, 5*n)
	q := &Posterior{
		Theta:     slices.Concat(p.Theta, start),
		priorMean: memory[:n],
		Gradient:  memory[n : 2*n],
		Step:      memory[2*n : 3*n],
		trial:     memory[3*n : 4*n],
		work:      memory[4*n:],
	}
	copy(q.priorMean, p.priorMean)
	q.Penalty.Reset(n)
	copy(q.Penalty.Values, p.Penalty.Values)
	for k, prior := range priors {
		i := len(p.Theta) + k
		q.priorMean[i] = prior.Mean
		q.Penalty.Row(i)[i] = prior.Precision()
	}
	return q
}

// Clone returns a posterior with p's θ and prior. It has not been evaluated.
func (p *Posterior) Clone() *Posterior { return p.Extended(nil, nil) }

// LogPrior returns the log of the prior's density at theta, up to a constant.
func (p *Posterior) LogPrior(theta []float64) float64 {
	return -p.Penalty.Quadratic(floats.SubTo(p.work, theta, p.priorMean)) / 2
}

// Evaluate takes the log-likelihood and its derivatives from o, at Theta.
func (p *Posterior) Evaluate(o Objective) {
	p.LogLikelihood = o.Value(p.Theta)
	p.Differentiate(o)
}

// Differentiate is the second half of Evaluate, for an objective whose last Value was at Theta.
func (p *Posterior) Differentiate(o Objective) {
	clear(p.Gradient)
	p.Information.Reset(len(p.Theta))
	o.Derivatives(p.Gradient, &p.Information)
}

// Solve works out Newton's step for the present penalty, and reports whether there is one.
func (p *Posterior) Solve() (ok bool) {
	p.precision.Set(&p.Information)
	floats.Add(p.precision.Values, p.Penalty.Values)
	p.Factor, ok = p.precision.Factorise()
	if !ok {
		p.Gain = math.Inf(1)
		return false
	}
	// The gradient of the log posterior is ℓ′ + Penalty·(m − θ).
	copy(p.Step, p.Gradient)
	p.Penalty.AddProductTo(p.Step, floats.SubTo(p.work, p.priorMean, p.Theta))
	p.Factor.Forward(p.Step)
	p.Gain = linalg.Dot(p.Step, p.Step) / 2
	p.Factor.Backward(p.Step)
	return !math.IsNaN(p.Gain)
}

// Maximise moves Theta, where o must have been evaluated, until a step would gain
// no more than tolerance. It reports whether it got there within maxSteps.
func (p *Posterior) Maximise(o Objective, tolerance float64, maxSteps int) bool {
	settings := Settings{LineSearch: backtracking{}, Tolerance: tolerance, MaxSteps: maxSteps}
	return Maximise(&ascent{Posterior: p, objective: o}, settings) == Converged
}

// TakeStep takes the step of the last Solve, or a part of it, and reports whether any part
// was uphill. It is one step of Maximise, for a caller that changes the penalty between steps.
func (p *Posterior) TakeStep(o Objective) bool {
	s := newSearch(&ascent{Posterior: p, objective: o}, Settings{LineSearch: backtracking{}})
	return s.takeStep(p.Gain) == running
}

// ascent is the [Problem] of maximising a posterior with a given log-likelihood.
type ascent struct {
	*Posterior
	objective          Objective
	trialLogLikelihood float64
}

func (a *ascent) Propose() (Proposal, bool) {
	ok := a.Solve()
	return Proposal{Gain: a.Gain}, ok
}

func (a *ascent) Try(length float64) (increase float64, ok bool) {
	floats.AddScaledTo(a.trial, a.Theta, length, a.Step)
	a.trialLogLikelihood = a.objective.Value(a.trial)
	before := a.LogLikelihood + a.LogPrior(a.Theta)
	return a.trialLogLikelihood + a.LogPrior(a.trial) - before, true
}

func (a *ascent) Accept() {
	a.Theta, a.trial = a.trial, a.Theta
	a.LogLikelihood = a.trialLogLikelihood
	a.Differentiate(a.objective)
}

// StepFor returns Newton's step from Theta under another log-likelihood, or zeros if there is none. It leaves p as it is.
func (p *Posterior) StepFor(o Objective) []float64 {
	other := p.Clone()
	other.Evaluate(o)
	if !other.Solve() {
		clear(other.Step)
	}
	return other.Step
}

// DegreesOfFreedom returns the fit's effective number of parameters, the trace of F⁻¹·Information, as of the last Solve.
func (p *Posterior) DegreesOfFreedom() float64 {
	var inverse linalg.Symmetric
	inverse.Reset(len(p.Theta))
	p.Factor.InverseTo(&inverse)
	return inverse.TraceOfProduct(&p.Information)
}

// Marginal returns the quadratic approximation to the log-likelihood of the first k parameters,
//
//	linear·θ − θᵀ·information·θ/2,
//
// with the other parameters integrated out. Their priors must be independent.
func (p *Posterior) Marginal(k int) (linear []float64, information linalg.Symmetric) {
	information.Set(&p.Information)
	linear = slices.Clone(p.Gradient)
	information.AddProductTo(linear, p.Theta)
	// Integrating out the last parameter is a step of Gaussian elimination.
	for i := len(linear) - 1; i >= k; i-- {
		row := information.Row(i)
		precision := p.Penalty.Row(i)[i]
		pivot := row[i] + precision
		floats.AddScaled(linear[:i], -(linear[i]+precision*p.priorMean[i])/pivot, row[:i])
		information.AddOuter(-1/pivot, linalg.Dense(row[:i]))
	}
	information.Resize(k)
	return linear[:k], information
}
