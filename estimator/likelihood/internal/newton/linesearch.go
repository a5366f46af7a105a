package newton

// LineSearch chooses how much of Newton's step to take.
type LineSearch interface {
	// judge is given the length just tried, the gain of the whole step, and the increase that
	// was found. It returns whether to accept the point, and the length to try next.
	judge(length, gain, increase float64) (accepted bool, next float64)
	// shortest returns the length under which the search gives up.
	shortest() float64
}

// backtracking starts each step at its whole length, and shortens it until it meets
// Armijo's condition. It suits a function that is exact and cheap to evaluate.
type backtracking struct{}

// armijoDivisor makes the condition: the increase must be over a tenth of what the slope predicts.
const armijoDivisor = 10

// shortest allows nine halvings.
func (backtracking) shortest() float64 { return 1e-3 }

func (backtracking) judge(length, gain, increase float64) (accepted bool, next float64) {
	predicted := 2 * gain * length // by the slope at the current point
	switch {
	case increase > predicted/armijoDivisor:
		return true, 1
	case increase > -predicted:
		return false, length / 2
	default: // far downhill, or not a number
		return false, length / 4
	}
}

// Damped carries the length from one step to the next, as a trust region does its radius.
// It suits a function that is costly to evaluate, and whose values are only approximate.
type Damped struct {
	// Slack is the error of those values. A point is accepted unless it is this much lower.
	Slack float64
}

// The length is halved after an increase under poorShare of the expected one, and doubled
// after one over goodShare of it. These are the usual limits of a trust region.
const poorShare, goodShare = 0.25, 0.75

// shortest allows five halvings.
func (Damped) shortest() float64 { return 0.02 }

func (d Damped) judge(length, gain, increase float64) (accepted bool, next float64) {
	switch expected := expectedIncrease(gain, length); {
	case increase < poorShare*expected:
		length /= 2
	case increase > goodShare*expected:
		length = min(2*length, 1)
	}
	return increase > -d.Slack, length
}
