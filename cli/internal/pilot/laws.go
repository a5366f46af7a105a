package pilot

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/sampler"
)

// lawLike returns an error law with variance 1 and that skewness or, if the skewness is zero, that kurtosis.
// A kurtosis of 3 or less gives the normal law.
func lawLike(skewness, kurtosis float64) sampler.ErrorLaw {
	switch {
	case skewness != 0:
		return centredGamma{shape: 4 / (skewness * skewness), sign: math.Copysign(1, skewness)}
	case kurtosis > 3:
		return varianceGamma{shape: 3 / (min(kurtosis, maxKurtosis) - 3)}
	}
	return sampler.Normal{}
}

// maxKurtosis is where the variance-gamma density becomes unbounded.
const maxKurtosis = 9

// varianceGamma is the law whose transform is the paper's tail, (1 + At²)^(−B):
// a normal variable whose variance has a gamma law with mean 1. Its kurtosis is
// 3 + 3/shape, and shape 1 gives the Laplace law.
type varianceGamma struct{ shape float64 }

func (v varianceGamma) Rand(r *rand.Rand) float64 {
	variance := distuv.Gamma{Alpha: v.shape, Beta: v.shape, Src: r}.Rand()
	return math.Sqrt(variance) * r.NormFloat64()
}

// CF returns the characteristic function, (1 + t²/(2·shape))^(−shape).
func (v varianceGamma) CF(t float64) float64 { return math.Exp(-v.shape * math.Log1p(t*t/(2*v.shape))) }

// centredGamma is a gamma law with mean 0 and variance 1, times a sign. Its skewness is 2/√shape.
type centredGamma struct{ shape, sign float64 }

func (g centredGamma) Rand(r *rand.Rand) float64 {
	return g.sign * (distuv.Gamma{Alpha: g.shape, Beta: 1, Src: r}.Rand() - g.shape) / math.Sqrt(g.shape)
}

// CF returns the modulus of the characteristic function, (1 + t²/shape)^(−shape/2).
func (g centredGamma) CF(t float64) float64 { return math.Exp(-g.shape / 2 * math.Log1p(t*t/g.shape)) }

// Phase returns the argument of the characteristic function.
func (g centredGamma) Phase(t float64) float64 {
	u := g.sign * t / math.Sqrt(g.shape)
	return g.shape * (math.Atan(u) - u)
}

// heapedTo is [sampler.Heaped] with heaps a given distance apart.
type heapedTo struct{ share, step float64 }

// Effect hands [sampler.Heaped], which spaces its heaps by the error's SD,
// a copy of the model whose error has the SD that gives the wanted spacing.
func (h heapedTo) Effect(m sampler.Model) (sampler.Effect, error) {
	const errorSDs = 2.5 // the spacing that sampler.Heaped uses
	m.NSR *= math.Pow(h.step/(errorSDs*m.ErrorSD()), 2)
	return sampler.Heaped{P: h.share}.Effect(m)
}

// roundedTo is [sampler.Rounded] with a given unit.
type roundedTo struct{ unit float64 }

// Effect implements [sampler.Flaw]. It gives readings as a person would write them, such as 0.3 and not 0.30000000000000004.
func (r roundedTo) Effect(sampler.Model) (sampler.Effect, error) {
	return sampler.Effect{Stage: sampler.OnRecord, Apply: func(d *sampler.Dataset, _ *rand.Rand) {
		for _, readings := range d.W {
			for k, w := range readings {
				readings[k] = formula.Round(math.Round(w/r.unit)*r.unit, formula.CleanDigits)
			}
		}
	}}, nil
}
