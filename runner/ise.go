package runner

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/sampler"
)

// Numbers of points for integrals over x.
const (
	regressionNodes = 96
	densityNodes    = 3 * 2048
)

// truth scores estimates against a model's density or curve.
type truth struct {
	model     sampler.Model
	low, high float64
	spectral  sampler.Spectral // nil unless the target is a density that has a CF
	norm      float64          // its ∫f²

	// A quadrature rule and the true values on it, made on first use.
	nodes, weights, values []float64

	fitted, denominator, reference []float64
	transform, other               estimator.Transform
	cf                             []complex128
}

func (t *truth) set(m sampler.Model) {
	t.model, t.spectral, t.nodes = m, nil, t.nodes[:0]
	t.low, t.high = 0, 1
	if m.Response != nil {
		return
	}
	t.low, t.high = m.X.Support()
	if spectral, ok := m.X.(sampler.Spectral); ok {
		t.spectral, t.norm = spectral, spectral.SquaredNorm()
	}
}

func (t *truth) at(x float64) float64 {
	if t.model.Response != nil {
		return t.model.Response.Mean(x)
	}
	return t.model.X.PDF(x)
}

// ise returns the integrated squared error, over the whole line for a density
// and over [0, 1] for a regression. pole reports a regression whose denominator
// is not positive throughout: its true ISE may be infinite.
func (t *truth) ise(e estimator.Estimate) (ise float64, pole bool, err error) {
	if spectral, ok := e.(estimator.Spectral); ok && t.spectral != nil {
		ise, err = t.parseval(spectral)
		return ise, false, err
	}
	pole, err = t.evaluate(e)
	return t.squaredDistance(t.values), pole, err
}

// distance is ise, with another estimate in the place of the truth.
func (t *truth) distance(e, reference estimator.Estimate) (distance float64, pole bool, err error) {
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

// evaluate sets fitted to the estimate at the nodes.
func (t *truth) evaluate(e estimator.Estimate) (pole bool, err error) {
	if len(t.nodes) == 0 {
		t.makeRule()
	}
	if ratio, ok := e.(estimator.Ratio); ok && t.model.Response != nil {
		err = ratio.EvalRatio(t.fitted, t.denominator, t.nodes)
		return floats.Min(t.denominator) <= 0, err
	}
	return false, e.Eval(t.fitted, t.nodes)
}

func (t *truth) squaredDistance(values []float64) (sum float64) {
	for i, v := range t.fitted {
		sum += t.weights[i] * (v - values[i]) * (v - values[i])
	}
	return sum
}

func (t *truth) parseval(e estimator.Spectral) (float64, error) {
	if err := e.Transform(&t.transform, t.low, t.high); err != nil {
		return math.NaN(), err
	}
	t.cf = reuse.Resize(t.cf, len(t.transform.Values))
	t.spectral.CF(t.cf, t.transform.Step, t.transform.Center)
	return t.against(t.cf, t.norm), nil
}

// against returns ∫(f̂ − f)² = ∫f² + ∫f̂² − (2/π)∫₀^∞ Re(φ̂·conj φ) dt, for the f̂ in
// transform and the f that has those values of φ and that ∫f².
func (t *truth) against(cf []complex128, norm float64) float64 {
	sum := 0.0
	for k, v := range t.transform.Values[:min(len(cf), len(t.transform.Values))] {
		if sum += real(v)*real(cf[k]) + imag(v)*imag(cf[k]); k == 0 {
			sum /= 2
		}
	}
	return norm + t.transform.SquaredNorm - 2*sum*t.transform.Step/math.Pi
}

// makeRule uses Gauss–Legendre for a regression. For a density it uses the
// midpoint rule on the support and as much again on each side, with the ends of
// the support, where a density may jump, between nodes.
func (t *truth) makeRule() {
	count := densityNodes
	if t.model.Response != nil {
		count = regressionNodes
	}
	for _, s := range []*[]float64{&t.nodes, &t.weights, &t.values, &t.fitted, &t.denominator} {
		*s = reuse.Resize(*s, count)
	}
	if t.model.Response != nil {
		quad.Legendre{}.FixedLocations(t.nodes, t.weights, 0, 1)
	} else {
		width := t.high - t.low
		step := 3 * width / float64(count)
		for i := range t.nodes {
			t.nodes[i], t.weights[i] = t.low-width+(float64(i)+0.5)*step, step
		}
	}
	for i, x := range t.nodes {
		t.values[i] = t.at(x)
	}
}
