package selection

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEachRuleIsFoundAndChanceIsNot(t *testing.T) {
	const datasets = 100
	for _, c := range []struct {
		want Rule
		// kept returns how many of the three readings are taken.
		kept func(w []float64, r *rand.Rand) int
	}{
		{None, func(_ []float64, r *rand.Rand) int { return 1 + r.IntN(3) }},
		{Level, func(w []float64, _ *rand.Rand) int { return 1 + count(w[0] > 1) }},
		{Distance, func(w []float64, _ *rand.Rand) int { return 1 + count(math.Abs(w[0]) > 1) }},
		{Distance, func(w []float64, _ *rand.Rand) int { return 1 + count(math.Abs(w[0]) < 0.6) }},
		{Disagreement, func(w []float64, _ *rand.Rand) int { return 2 + count(math.Abs(w[0]-w[1]) > 1) }},
	} {
		right := 0
		for seed := range uint64(datasets) {
			r, readings := rand.New(rand.NewPCG(seed, 1)), make([][]float64, 300)
			for j := range readings {
				x := r.NormFloat64()
				w := []float64{x + 0.7*r.NormFloat64(), x + 0.7*r.NormFloat64(), x + 0.7*r.NormFloat64()}
				readings[j] = w[:c.kept(w, r)]
			}
			right += count(Find(readings) == c.want)
		}
		if right < datasets-3 {
			t.Errorf("rule %d is found in %d of %d datasets", c.want, right, datasets)
		}
	}
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}
