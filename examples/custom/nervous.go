package main

import (
	"errors"
	"math/rand/v2"

	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

var nervousFlaw = scenarios.Flaw{
	Name: "nervous", Parameter: "K", About: "the first reading's error is K times as large",
	New: func(k float64) sampler.Flaw { return nervous{k} },
}

// nervous is a sampler.Flaw.
type nervous struct{ factor float64 }

func (f nervous) Effect(sampler.Model) (sampler.Effect, error) {
	if f.factor < 0 {
		return sampler.Effect{}, errors.New("the factor must not be negative")
	}
	return sampler.Effect{Stage: sampler.OnError, Apply: func(d *sampler.Dataset, _ *rand.Rand) {
		for j, x := range d.X {
			d.W[j][0] = x + f.factor*(d.W[j][0]-x)
		}
	}}, nil
}
