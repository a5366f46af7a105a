package score

import (
	"math"

	"example.com/simstudy/internal/numeric/search"
)

// mise returns the exact MISE of the known-error estimator, with the paper's
// kernel K, at bandwidth h. By Theorem 3.4 and Parseval's identity it is
//
//	∫f² + (1/π)∫₀^(1/h) (K² − 2K)|φ_X|² + K²(φ_U⁻² − |φ_X|²)/M + 2N·K²(1 − |φ_X|²)/M² dt.
func (t *Truth) mise(h float64) float64 {
	m, law := t.model, t.model.TrueError()
	total, pairs := float64(m.Plan.Measurements(m.Subjects)), float64(m.Plan.Pairs(m.Subjects))
	step := 2 * math.Pi / (2*(t.high-t.low) + 200*h)
	cf := make([]complex128, int(min(1/(h*step), 1<<16))+1)
	t.spectral.CF(cf, step, 0)
	sum := 0.0
	for i, v := range cf {
		frequency := float64(i) * step
		k, x2, u := math.Pow(1-h*frequency*h*frequency, 3), real(v)*real(v)+imag(v)*imag(v), law.CF(frequency)
		sum += (k*k-2*k)*x2 + k*k*((1/(u*u)-x2)/total+2*pairs*(1-x2)/(total*total))
		if i == 0 {
			sum /= 2
		}
	}
	return t.norm + sum*step/math.Pi
}

// LeastMISE returns the exact MISE of the known-error estimator at its best
// bandwidth, or zero if there is no formula for it.
func (t *Truth) LeastMISE() float64 {
	if t.spectral == nil || !t.model.IsPapers() {
		return 0
	}
	h := search.Descend(t.mise, math.Sqrt(t.model.X.Variance())/4, 1e-3)
	if math.IsNaN(h) {
		return 0
	}
	return t.mise(h)
}
