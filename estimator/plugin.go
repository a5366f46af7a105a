package estimator

import (
	"math"

	"example.com/simstudy/internal/numeric/search"
)

// PlugIn is the two-stage plug-in rule of Delaigle and Gijbels (2002, 2004) for
// the density of X. It ignores any responses.
func PlugIn() Bandwidth { return Bandwidth{rule: plugInRule{}} }

type plugInRule struct{}

func (plugInRule) name() string { return "plugin" }

func (plugInRule) choose(d *deconvolution) float64 { return d.plugIn() }

// plugInTolerance is the relative precision of each stage's bandwidth.
const plugInTolerance = 1e-3

// plugIn returns the two-stage plug-in bandwidth in standard units. With
// θ_r = ∫(f^(r))², μ the kernel's second moment and V_r the integrated variance
// of the estimate's r-th derivative, it takes θ₄ from a normal density, and for
// r = 3 and 2 estimates θ_r at the h that solves μh²θ_(r+1) = V_r(h). It then
// minimises the asymptotic MISE, μ²h⁴θ₂/4 + V₀(h).
func (d *deconvolution) plugIn() float64 {
	h, theta := d.curvature()
	if math.IsNaN(h) {
		return h
	}
	mu := secondMoment(d.kernel)
	return search.Descend(func(h float64) float64 {
		noise, _ := d.roughness(0, h)
		return mu*mu/4*(h*h)*(h*h)*theta + noise
	}, h, plugInTolerance)
}

// curvature returns the estimate of θ₂, and the bandwidth h at which it was made.
func (d *deconvolution) curvature() (h, theta float64) {
	variance, err := d.signalVariance()
	if err != nil {
		return d.fail(err), 0
	}
	mu := secondMoment(d.kernel)
	sd := math.Sqrt(variance)
	theta = 105 / (32 * math.SqrtPi * (variance * variance) * (variance * variance) * sd)
	h = math.Sqrt(d.sample.varW/mu) / 2
	for r := 3; r >= 2; r-- {
		h = search.Root(func(h float64) float64 {
			noise, _ := d.roughness(r, h)
			return math.Log(mu * h * h * theta / noise)
		}, h, plugInTolerance)
		if math.IsNaN(h) {
			return h, 0
		}
		_, theta = d.roughness(r, h)
	}
	return h, theta
}

// roughness returns V_r(h) and the estimate of θ_r at bandwidth h.
func (d *deconvolution) roughness(r int, h float64) (noise, theta float64) {
	l := d.level(1 + squaredMargin*h)
	t, kernel, err := d.smoothed(l, h)
	if err != nil {
		return d.fail(err), math.NaN()
	}
	step := l.step()
	variance, power := t.variance[:len(kernel)], t.power[:len(kernel)]
	for k, weight := range kernel {
		frequency := float64(k) * step
		for range r {
			weight *= frequency
		}
		noise += weight * weight * variance[k]
		theta += weight * weight * power[k]
	}
	if r == 0 {
		noise -= variance[0] / 2
		theta -= power[0] / 2
	}
	if math.IsNaN(noise) { // the error's transform underflowed
		noise = math.Inf(1)
	}
	return noise * step / math.Pi, theta * step / math.Pi
}
