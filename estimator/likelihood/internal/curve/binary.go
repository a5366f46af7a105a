package curve

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/vec"
)

// binary is the Bernoulli family with the logit link. With p = logistic(η), the log density is
//
//	y·η + log(1 − p).
type binary struct{ units standard.Units }

// NewBinary returns the family of a response with two distinct values, which are fitted
// as 0 and 1. A response that has only one must be 0 or 1 already.
func NewBinary(distinct []recording.Tally) Family {
	if len(distinct) == 1 {
		return binary{standard.Units{Scale: 1}}
	}
	low, high := distinct[0].Value, distinct[1].Value
	return binary{standard.Units{Center: low, Scale: high - low}}
}

func (b binary) Units() standard.Units { return b.units }

func (binary) inverseLink(eta float64) float64 { return prob.Logistic(eta) }

func (b binary) meanRange() (least, most, event float64) {
	return b.units.Original(0), b.units.Original(1), b.units.Scale
}

// broadPreference was tuned by simulation. It trades sharp features against spurious ones.
func (binary) broadPreference() float64 { return 1.5 }

func (binary) describe(components []component, predictors []predictor) {
	const maxLogit = 30 // keeps p from rounding to 1
	c := &components[0]
	for i, eta := range predictors[0].values {
		eta = min(max(eta, -maxLogit), maxLogit)
		p := prob.Logistic(eta)
		c.logDensity[i] = vec.Quadratic{math.Log(p) - eta, eta}
		c.scores[0][i] = vec.Quadratic{-p, 1}
		c.information[i] = p * (1 - p)
	}
}
