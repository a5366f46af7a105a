package design

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// PilotName names the target and the error law that come from pilot data.
const PilotName = "pilot"

// Pilot returns a target and an error law that resemble the data, and a
// sentence that describes them.
func Pilot(data estimator.Data) (scenarios.Catalog, string, error) {
	s, err := estimator.NewSample(data)
	if err != nil {
		return scenarios.Catalog{}, "", err
	}
	e, err := estimator.Adaptive{}.Fit(s, estimator.PlugIn())
	if err != nil {
		return scenarios.Catalog{}, "", err
	}
	noise, signal := s.ErrorVariance(), s.Variance()-s.ErrorVariance()
	if noise == 0 {
		return scenarios.Catalog{}, "", errors.New("the repeats are identical, so they show no error to plan for")
	}
	all := slices.Concat(data.W...)
	density, err := mixtureLike(e, floats.Min(all), floats.Max(all), signal)
	var law sampler.ErrorLaw = sampler.Normal{}
	kurtosis := min(max(s.ErrorKurtosis(), 3), maxKurtosis)
	if kurtosis > 3 {
		law = varianceGamma{3 / (kurtosis - 3)}
	}
	return scenarios.Catalog{
			Targets: []scenarios.Target{{Name: PilotName, Density: density, NSR: noise / signal}},
			Errors:  []scenarios.Error{{Name: PilotName, Law: law}},
		}, fmt.Sprintf("From %d pilot subjects: X has standard deviation %.3g; the error has %.3g, and kurtosis %.2g.",
			len(data.W), math.Sqrt(signal), math.Sqrt(noise), kurtosis), err
}

// mixtureLike turns an estimate on [low, high] into a density that can be drawn
// from. It drops ripples below a fiftieth of the peak, and undoes the widening
// that smoothing causes by scaling to the variance given.
func mixtureLike(e estimator.Estimate, low, high, variance float64) (sampler.Mixture, error) {
	x := floats.Span(make([]float64, min(max(int(1.5*(high-low)/e.Bandwidth()), 20), 400)), low, high)
	heights := make([]float64, len(x))
	if err := e.Eval(heights, x); err != nil {
		return nil, err
	}
	var m sampler.Mixture
	var total, mean float64
	floor := floats.Max(heights) / 50
	for i, height := range heights {
		if height > floor {
			m = append(m, sampler.Component{Weight: height, Mean: x[i], SD: x[1] - x[0]})
			total, mean = total+height, mean+height*x[i]
		}
	}
	for i := range m {
		m[i].Weight /= total
	}
	shrink := math.Sqrt(variance / m.Variance())
	for i := range m {
		m[i].Mean, m[i].SD = (m[i].Mean-mean/total)*shrink, m[i].SD*shrink
	}
	return m, nil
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
