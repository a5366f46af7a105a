package sampler

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
)

// maxZeros bounds P, so that a dataset has some readings that are not zero.
const maxZeros = 0.99

// Zeros makes readings like a day's intake of a food that is not eaten every day. For a positive X, a
// reading is 0 with chance P, and otherwise X·E/(1 − P), so its mean is still X. The factor E takes the
// place of the model's error. It is lognormal with mean 1 and variance σ²/E X², so that X·E − X has the variance σ².
// The data say that they are usual amounts.
type Zeros struct{ P float64 }

// Effect implements [Flaw].
func (z Zeros) Effect(m Model) (Effect, error) {
	meanSquare := expect(m.X, func(x float64) float64 { return x * x })
	logSD := math.Sqrt(math.Log1p(m.ErrorSD() * m.ErrorSD() / meanSquare))
	reading := func(_, x float64, r *rand.Rand) float64 {
		if r.Float64() < z.P {
			return 0
		}
		return x * math.Exp(logSD*r.NormFloat64()-logSD*logSD/2) / (1 - z.P)
	}
	draw := eachReading(OnError, reading).Apply
	return Effect{OnError, func(d *Dataset, r *rand.Rand) {
		draw(d, r)
		d.Usual = true
	}}, cmp.Or(within("the share", z.P, 0, maxZeros), z.check(m))
}

// check refuses an X that may be negative, and any other flaw that would be lost, or would move the zeros.
func (Zeros) check(m Model) error {
	if low, _ := m.X.Support(); low < 0 {
		return fmt.Errorf("it needs a positive X, and this one reaches down to %.3g", low)
	}
	for _, f := range m.flaws {
		switch f.(type) {
		case Correlated, Spread, Drift, VisitDrift, Outliers, Individual, Serial, Raters:
			return errors.New("it has an error of its own, so it cannot go with correlated, spread, drift, visitdrift, outliers, individual, serial or raters")
		}
	}
	return nil
}
