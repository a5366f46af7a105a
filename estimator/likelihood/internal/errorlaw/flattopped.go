package errorlaw

import "math"

// flatTopped is the law of the sum of a uniform variable on ±a and a normal one with the SD s, where a²/3 + s² = 1.
// Its tails are lighter than a normal's, as those of an error that is mostly rounding are. Its density is
//
//	(Φ((z + a)/s) − Φ((z − a)/s))/(2a).
type flatTopped struct {
	// uniformShare is a²/3.
	uniformShare float64
}

// A uniform law has the excess kurtosis uniformExcess. Near a normal law, a hyperbolic one has excessPerTails times its tails.
const uniformExcess, excessPerTails = -1.2, 3

// newFlatTopped returns the law that goes on smoothly from the hyperbolic ones, for tails between −0.4 and 0.
func newFlatTopped(tails float64) flatTopped {
	return flatTopped{math.Sqrt(excessPerTails * tails / uniformExcess)}
}

func (f flatTopped) shape() (skewness, kurtosis float64) {
	return 0, 3 + uniformExcess*f.uniformShare*f.uniformShare
}

func (f flatTopped) tabulate(dst *tabulated) {
	const reach = 7 // beyond which erfc is under minDensity
	a, scale := math.Sqrt(3*f.uniformShare), math.Sqrt(2*(1-f.uniformShare))
	clear(dst[:])
	for i := lastNode / 2; nodes[i]-a < reach*scale; i++ {
		dst[i] = (math.Erfc((nodes[i]-a)/scale) - math.Erfc((nodes[i]+a)/scale)) / (4 * a)
		dst[lastNode-i] = dst[i]
	}
}
