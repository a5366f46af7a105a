package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// objective is a log-likelihood.
type objective interface {
	value(theta []float64) float64
	// slope sets the gradient and the information at the θ of the last value.
	slope(gradient []float64, information *triangle)
}

// posterior is the normal approximation to that of θ, under a normal prior.
type posterior struct {
	theta []float64
	// The prior has that mean, and penalty is its precision.
	mean    []float64
	penalty triangle

	// These are the log-likelihood's, at theta.
	value       float64
	gradient    []float64
	information triangle
	// factor is that of information + penalty, and step is Newton's from theta.
	factor triangle
	step   []float64
	// gain is what the step should add to the log of the posterior.
	gain float64

	trial, work []float64
}

func newPosterior(start []float64) *posterior {
	n := len(start)
	all := make([]float64, 5*n)
	p := &posterior{theta: slices.Clone(start), mean: all[:n], gradient: all[n : 2*n], step: all[2*n : 3*n], trial: all[3*n : 4*n], work: all[4*n:]}
	p.penalty.reset(n)
	return p
}

// believe adds the prior that θ[i] is normal with that mean and SD.
func (p *posterior) believe(i int, mean, sd float64) {
	p.mean[i] = mean
	p.penalty.row(i)[i] += 1 / (sd * sd)
}

// clone returns a posterior with p's θ and prior, and any more parameters after them, that has not looked.
func (p *posterior) clone(more ...float64) *posterior {
	other := newPosterior(slices.Concat(p.theta, more))
	copy(other.mean, p.mean)
	copy(other.penalty.values, p.penalty.values)
	return other
}

// extend adds a parameter, with its start and its prior.
func (p *posterior) extend(start, mean, sd float64) {
	*p = *p.clone(start)
	p.believe(len(p.theta)-1, mean, sd)
}

func (p *posterior) logPrior(theta []float64) float64 {
	return -p.penalty.quadratic(floats.SubTo(p.work, theta, p.mean)) / 2
}

// look evaluates o at theta.
func (p *posterior) look(o objective) {
	p.value = o.value(p.theta)
	p.differentiate(o)
}

func (p *posterior) differentiate(o objective) {
	clear(p.gradient)
	p.information.reset(len(p.theta))
	o.slope(p.gradient, &p.information)
}

// aim works out the step for the present prior, and reports whether there is one.
func (p *posterior) aim() bool {
	p.factor.set(&p.information)
	floats.Add(p.factor.values, p.penalty.values)
	if p.gain = math.Inf(1); !p.factor.factorise() {
		return false
	}
	copy(p.step, p.gradient)
	p.penalty.addProduct(p.step, floats.SubTo(p.work, p.mean, p.theta))
	p.factor.forward(p.step)
	p.gain = dot(p.step, p.step) / 2
	p.factor.backward(p.step)
	return !math.IsNaN(p.gain)
}

// advance takes the step, or as much of it as is uphill, and reports whether any was.
func (p *posterior) advance(o objective) bool {
	before := p.value + p.logPrior(p.theta)
	for length := 1.0; length > 1e-3; {
		value := o.value(floats.AddScaledTo(p.trial, p.theta, length, p.step))
		gained := value + p.logPrior(p.trial) - before
		if expected := 2 * p.gain * length; gained > expected/10 {
			p.theta, p.trial, p.value = p.trial, p.theta, value
			p.differentiate(o)
			return true
		} else if length /= 2; !(gained > -expected) {
			length /= 2
		}
	}
	return false
}

// climb goes on from the last look until a step would gain less than tolerance, and reports whether it got there.
func (p *posterior) climb(o objective, tolerance float64, steps int) bool {
	for p.aim() && p.gain > tolerance && steps > 0 && p.advance(o) {
		steps--
	}
	return p.gain <= tolerance
}

// freedom returns the degrees of freedom that the fit uses, as the last aim leaves them: the trace of F⁻¹·information.
func (p *posterior) freedom() (trace float64) {
	var inverse triangle
	inverse.reset(len(p.theta))
	p.factor.invertInto(&inverse)
	for i := range p.theta {
		row, other := inverse.row(i), p.information.row(i)
		trace += 2*dot(row[:i], other) + row[i]*other[i]
	}
	return trace
}

// schwarz returns the gain in log-likelihood that Schwarz's criterion asks of one more parameter.
func schwarz(subjects float64) float64 { return math.Log(subjects) / 2 }
