// Package newton maximises a function by Newton's method with a line search.
//
// At a point with gradient g and information F (minus the Hessian, or a positive
// definite stand-in for it), Newton's step is F⁻¹·g. If the function were quadratic, the
// whole step would raise it by the gain gᵀ·F⁻¹·g/2, and the multiple t of the step by
//
//	gain·t·(2 − t).
//
// [Maximise] is the loop. It knows only gains and step lengths, and leaves the
// parameters to a [Problem]. [Posterior] is the usual problem: a log-likelihood with a normal prior.
package newton

// Problem is a function to maximise, together with the current point of the search.
type Problem interface {
	// Propose works out Newton's step from the current point. It reports false if there is none.
	Propose() (Proposal, bool)
	// Try evaluates the function at the current point plus length times that step, and returns
	// how much higher it is there. It reports false if the search cannot go on.
	Try(length float64) (increase float64, ok bool)
	// Accept makes the point last tried the current one.
	Accept()
}

// Proposal describes a step.
type Proposal struct {
	// Gain is the increase that the whole step should bring.
	Gain float64
	// NewParameter reports that the problem has just gained a parameter, so that
	// the line search must start again from the whole step.
	NewParameter bool
}

// Settings control a search.
type Settings struct {
	LineSearch LineSearch
	// Tolerance is the expected increase at or under which the search has converged.
	Tolerance float64
	// MaxSteps limits the steps accepted, and MaxEvaluations the points evaluated,
	// of which the start is the first. Zero means no limit.
	MaxSteps, MaxEvaluations int
}

// Status says how a search ended.
type Status int

const (
	running Status = iota
	// Converged means that the next step was expected to add no more than the tolerance.
	Converged
	// Stalled means that the line search accepted no length.
	Stalled
	// LimitReached means that the search ran out of steps or evaluations.
	LimitReached
	// Failed means that the problem had no step, or could not be evaluated.
	Failed
)

// Maximise takes Newton steps from the problem's current point, which must have been evaluated.
func Maximise(p Problem, settings Settings) Status {
	s := newSearch(p, settings)
	for steps := 0; ; steps++ {
		proposal, ok := p.Propose()
		if proposal.NewParameter {
			s.length = 1
		}
		switch {
		case !ok:
			return Failed
		case expectedIncrease(proposal.Gain, s.length) <= s.Tolerance:
			return Converged
		case s.MaxSteps > 0 && steps == s.MaxSteps:
			return LimitReached
		}
		if status := s.takeStep(proposal.Gain); status != running {
			return status
		}
	}
}

// expectedIncrease returns what that multiple of Newton's step would add to a quadratic function.
func expectedIncrease(gain, length float64) float64 { return gain * length * (2 - length) }

// search is the state that passes from one step to the next.
type search struct {
	Settings
	problem Problem
	// length is the multiple of Newton's step to try next.
	length      float64
	evaluations int
}

func newSearch(p Problem, settings Settings) search {
	return search{Settings: settings, problem: p, length: 1, evaluations: 1}
}

// takeStep tries lengths of the proposed step until the line search accepts one.
func (s *search) takeStep(gain float64) Status {
	for s.length >= s.LineSearch.shortest() {
		if s.evaluations == s.MaxEvaluations {
			return LimitReached
		}
		s.evaluations++
		increase, ok := s.problem.Try(s.length)
		if !ok {
			return Failed
		}
		accepted, next := s.LineSearch.judge(s.length, gain, increase)
		s.length = next
		if accepted {
			s.problem.Accept()
			return running
		}
	}
	return Stalled
}
