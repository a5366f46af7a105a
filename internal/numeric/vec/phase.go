package vec

import "math"

// phaseConstants is laid out for the assembly kernels, which index it.
var phaseConstants = [18]float64{
	// Adding and subtracting this rounds to the nearest integer.
	3 << 51,
	math.Pi / 2,
	// Taylor coefficients of sin(a)/a in a², highest first.
	-1.0 / 1307674368000, 1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1,
	// Taylor coefficients of cos(a) in a², highest first.
	-1.0 / 87178291200, 1.0 / 479001600, -1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -1.0 / 2, 1,
}

// phaseGo drops whole turns, takes the series at a quarter of the angle, where
// eight terms reach 1e-15, and squares the result twice. It has no branches.
func phaseGo(dst *Complex, x *Vector, turns float64, c *[18]float64) {
	for i, v := range x {
		v *= turns
		a := (v - (v + c[0] - c[0])) * c[1]
		q := a * a
		im := a * (((((((c[2]*q+c[3])*q+c[4])*q+c[5])*q+c[6])*q+c[7])*q+c[8])*q + c[9])
		re := ((((((c[10]*q+c[11])*q+c[12])*q+c[13])*q+c[14])*q+c[15])*q+c[16])*q + c[17]
		re, im = re*re-im*im, 2*re*im
		dst.Re[i], dst.Im[i] = re*re-im*im, 2*re*im
	}
}
