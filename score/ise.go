package score

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/reuse"
)

// ISE is the integrated squared error, as a [Score].
type ISE struct{}

// Target implements [Score].
func (ISE) Target(*Truth) (float64, error) { return 0, nil }

// Measure implements [Score].
func (ISE) Measure(t *Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	ise, _, err := t.ISE(e)
	return Value(ise), err
}

// ISE returns the integrated squared error, over the whole line for a density
// and over its Range for a regression. pole reports a regression whose denominator
// is not positive throughout: its true ISE may be infinite.
func (t *Truth) ISE(e estimator.Estimate) (ise float64, pole bool, err error) {
	if spectral, ok := e.(estimator.Spectral); ok && t.spectral != nil {
		ise, err = t.parseval(spectral)
		return ise, false, err
	}
	q := t.rule(true)
	pole, err = t.evaluate(q, e)
	// Missed may be negative by rounding, which would show in an exact estimate.
	ise = max(q.squaredDistance(q.truth)+q.Missed, 0)
	if truncated, ok := estimator.Unwrapped(e).(estimator.Truncated); ok && err == nil && t.overWholeLine() {
		low, high, lost := truncated.Interval()
		below, errBelow := t.squareOver(e, low, 2*t.low-t.high)
		above, errAbove := t.squareOver(e, 2*t.high-t.low, high)
		return ise + below + above + lost, false, errors.Join(errBelow, errAbove)
	}
	return ise, pole, err
}

// squareOver integrates the square of a density over a stretch that the quadrature does not reach, which may be empty.
func (t *Truth) squareOver(e estimator.Estimate, from, to float64) (float64, error) {
	if from >= to {
		return 0, nil
	}
	values := t.fine.fitted
	step := (to - from) / float64(len(values))
	t.reference = floats.Span(reuse.Resize(t.reference, len(values)), from+step/2, to-step/2)
	err := e.Eval(values, t.reference)
	return step * floats.Dot(values, values), err
}

// Distance is ISE, with another estimate in the place of the truth.
func (t *Truth) Distance(e, reference estimator.Estimate) (distance float64, pole bool, err error) {
	a, aSpectral := e.(estimator.Spectral)
	b, bSpectral := reference.(estimator.Spectral)
	if aSpectral && bSpectral && t.overWholeLine() {
		if err := errors.Join(a.Transform(&t.transform, t.low, t.high), b.Transform(&t.other, t.low, t.high)); err != nil {
			return math.NaN(), false, err
		}
		if t.other.Step == t.transform.Step && t.other.Center == t.transform.Center {
			return max(t.against(t.other.Values, t.other.SquaredNorm), 0), false, nil
		}
	}
	q := t.rule(true)
	referencePole, referenceErr := t.evaluate(q, reference)
	t.reference = append(t.reference[:0], q.fitted...)
	pole, err = t.evaluate(q, e)
	return q.squaredDistance(t.reference), pole || referencePole, errors.Join(referenceErr, err)
}

// evaluate sets q.fitted to the estimate at q's nodes.
func (t *Truth) evaluate(q *quadrature, e estimator.Estimate) (pole bool, err error) {
	if ratio, ok := e.(estimator.Ratio); ok && !t.estimand.Distribution {
		t.denominator = reuse.Resize(t.denominator, len(q.Nodes))
		err = ratio.EvalRatio(q.fitted, t.denominator, q.Nodes)
		return floats.Min(t.denominator) <= 0, err
	}
	return false, e.Eval(q.fitted, q.Nodes)
}

func (t *Truth) parseval(e estimator.Spectral) (float64, error) {
	if err := e.Transform(&t.transform, t.low, t.high); err != nil {
		return math.NaN(), err
	}
	t.cf = reuse.Resize(t.cf, len(t.transform.Values))
	t.spectral.CF(t.cf, t.transform.Step, t.transform.Center)
	return t.against(t.cf, t.norm), nil
}

// against returns ∫(f̂ − f)² = ∫f² + ∫f̂² − (2/π)∫₀^∞ Re(φ̂·conj φ) dt, for the f̂ in
// transform and the f that has those values of φ and that ∫f².
func (t *Truth) against(cf []complex128, norm float64) float64 {
	sum := 0.0
	for k, v := range t.transform.Values[:min(len(cf), len(t.transform.Values))] {
		sum += real(v)*real(cf[k]) + imag(v)*imag(cf[k])
		if k == 0 {
			sum /= 2
		}
	}
	return norm + t.transform.SquaredNorm - 2*sum*t.transform.Step/math.Pi
}
