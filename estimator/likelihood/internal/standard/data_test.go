package standard

import (
	"testing"

	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/sampler"
)

// An edge at a limit, and two peaks of X, could pass for heaps.
func TestRoundingAloneIsNoHeaping(t *testing.T) {
	bimodal := fittest.Target(sampler.Mixture{{Weight: 0.5, Mean: -3, SD: 1}, {Weight: 0.5, Mean: 2, SD: 1}})
	for seed := range 20 {
		for _, limit := range []float64{0, 0.2} {
			d := fittest.Must(New(fittest.Draw(t, 3000, seed, bimodal, fittest.Flawed(sampler.Rounded{Q: 1}, sampler.Censored{P: limit})).Data))(t)
			fittest.Near(t, "the heaped share", d.Recording.Share, 0, 0)
		}
	}
}
