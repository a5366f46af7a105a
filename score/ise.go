package score

import (
	"errors"
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/reuse"
)

// ISE returns the integrated squared error, over the whole line for a density
// and over [0, 1] for a regression. pole reports a regression whose denominator
// is not positive throughout: its true ISE may be infinite.
func (t *Truth) ISE(e estimator.Estimate) (ise float64, pole bool, err error) {
	if spectral, ok := e.(estimator.Spectral); ok && t.spectral != nil {
		ise, err = t.parseval(spectral)
		return ise, false, err
	}
	pole, err = t.evaluate(e)
	return t.squaredDistance(t.values), pole, err
}

// Distance is ISE, with another estimate in the place of the truth.
func (t *Truth) Distance(e, reference estimator.Estimate) (distance float64, pole bool, err error) {
	a, aSpectral := e.(estimator.Spectral)
	b, bSpectral := reference.(estimator.Spectral)
	if aSpectral && bSpectral && t.model.Response == nil {
		if err := errors.Join(a.Transform(&t.transform, t.low, t.high), b.Transform(&t.other, t.low, t.high)); err != nil {
			return math.NaN(), false, err
		}
		if t.other.Step == t.transform.Step && t.other.Center == t.transform.Center {
			return max(t.against(t.other.Values, t.other.SquaredNorm), 0), false, nil
		}
	}
	referencePole, referenceErr := t.evaluate(reference)
	t.reference = append(t.reference[:0], t.fitted...)
	pole, err = t.evaluate(e)
	return t.squaredDistance(t.reference), pole || referencePole, errors.Join(referenceErr, err)
}

func (t *Truth) squaredDistance(values []float64) (sum float64) {
	for i, v := range t.fitted {
		sum += t.weights[i] * (v - values[i]) * (v - values[i])
	}
	return sum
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
		if sum += real(v)*real(cf[k]) + imag(v)*imag(cf[k]); k == 0 {
			sum /= 2
		}
	}
	return norm + t.transform.SquaredNorm - 2*sum*t.transform.Step/math.Pi
}
