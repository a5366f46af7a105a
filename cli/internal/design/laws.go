package design

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/sampler"
)

// lawLike returns an error law of that skewness, or else of that kurtosis.
func lawLike(skewness, kurtosis float64) sampler.ErrorLaw {
	switch {
	case skewness != 0:
		return centredGamma{4 / (skewness * skewness), math.Copysign(1, skewness)}
	case kurtosis > 3:
		return varianceGamma{3 / (min(kurtosis, maxKurtosis) - 3)}
	}
	return sampler.Normal{}
}

// maxKurtosis is where the variance-gamma density becomes unbounded.
const maxKurtosis = 9

// varianceGamma is the law whose transform is the paper's tail, (1 + At²)^(−B):
// a normal variable whose variance is gamma. Shape 1 is Laplace.
type varianceGamma struct{ shape float64 }

func (v varianceGamma) Rand(r *rand.Rand) float64 {
	return math.Sqrt(distuv.Gamma{Alpha: v.shape, Beta: v.shape, Src: r}.Rand()) * r.NormFloat64()
}

func (v varianceGamma) CF(t float64) float64 { return math.Exp(-v.shape * math.Log1p(t*t/(2*v.shape))) }

// centredGamma is a gamma law with mean 0 and variance 1, times a sign. Its skewness is 2/√shape.
type centredGamma struct{ shape, sign float64 }

func (g centredGamma) Rand(r *rand.Rand) float64 {
	return g.sign * (distuv.Gamma{Alpha: g.shape, Beta: 1, Src: r}.Rand() - g.shape) / math.Sqrt(g.shape)
}

func (g centredGamma) CF(t float64) float64 { return math.Exp(-g.shape / 2 * math.Log1p(t*t/g.shape)) }

func (g centredGamma) Phase(t float64) float64 {
	u := g.sign * t / math.Sqrt(g.shape)
	return g.shape * (math.Atan(u) - u)
}

// heapedTo is [sampler.Heaped] with heaps a given distance apart.
type heapedTo struct{ share, step float64 }

func (h heapedTo) Effect(m sampler.Model) (sampler.Effect, error) {
	const errorSDs = 2.5 // that flaw's distance
	m.NSR *= math.Pow(h.step/(errorSDs*m.ErrorSD()), 2)
	return sampler.Heaped{P: h.share}.Effect(m)
}
