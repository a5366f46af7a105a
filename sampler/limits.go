package sampler

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
)

// maxBeyondLimit is the largest share of X that a limit may cut off.
const maxBeyondLimit = 0.99

// lowerLimit returns the value that has that share of X under it. For a share of zero there is no limit.
func lowerLimit(x Density, share float64) float64 {
	if share > 0 {
		return Quantile(x, share)
	}
	return math.Inf(-1)
}

// unmarkedLimit returns the effect of holding each reading at a limit. A pile there is no amount, so the data cease to say that they are.
func unmarkedLimit(hold func(w, x float64, r *rand.Rand) float64) Effect {
	apply := eachReading(OnRecord, hold).Apply
	return Effect{OnRecord, func(d *Dataset, r *rand.Rand) {
		apply(d, r)
		d.Usual = false
	}}
}

// Floor writes each reading that is under the P quantile of X as that value. Unlike [Censored], it leaves no mark.
type Floor struct{ P float64 }

// Effect implements [Flaw].
func (f Floor) Effect(m Model) (Effect, error) {
	limit := lowerLimit(m.X, f.P)
	raise := func(w, _ float64, _ *rand.Rand) float64 { return max(w, limit) }
	return unmarkedLimit(raise), within("the share", f.P, 0, maxBeyondLimit)
}

// Ceiling writes each reading that is over the 1 − P quantile of X as that value, and leaves no mark.
type Ceiling struct{ P float64 }

// Effect implements [Flaw].
func (c Ceiling) Effect(m Model) (Effect, error) {
	limit := math.Inf(1)
	if c.P > 0 {
		limit = Quantile(m.X, 1-c.P)
	}
	lower := func(w, _ float64, _ *rand.Rand) float64 { return min(w, limit) }
	return unmarkedLimit(lower), cmp.Or(within("the share", c.P, 0, maxBeyondLimit), c.checkRoom(m))
}

// checkRoom refuses a lower limit that reaches the ceiling, since every reading would then have one value.
func (c Ceiling) checkRoom(m Model) error {
	for _, flaw := range m.flaws {
		below := 0.0
		switch f := flaw.(type) {
		case Floor:
			below = f.P
		case Censored:
			below = f.P
		}
		if below+c.P >= 1 {
			return fmt.Errorf("the lower limit cuts off %g of X and the ceiling %g, which leaves nothing between them", below, c.P)
		}
	}
	return nil
}
