package vec

import (
	"math"
	"unsafe"
)

// The kernels here take plain slices, a group of values at a time. The twins do what is left over.
const group = 8

// LeastExponent and mostExponent bound the exponents whose exponentials are normal numbers.
const LeastExponent, mostExponent = -708, 709

// Exp replaces each x by exp x, to a relative 2e-13. An x beyond [LeastExponent] or 709 is taken for that limit, and NaN for the least.
func Exp(x []float64) {
	if len(x) >= group {
		paths[active].exp(&x[0], &x[0], LeastExponent, &expConstants, len(x)/group)
	}
	for i := len(x) - len(x)%group; i < len(x); i++ {
		x[i] = expOf(within(x[i], LeastExponent))
	}
}

// Log sets dst to the logarithms of x, which must be positive. That of ∞ or NaN is NaN, and none is under −710.
func Log(dst, x []float64) {
	dst = dst[:len(x)]
	if len(x) >= group {
		paths[active].log(&dst[0], &x[0], &logConstants, len(x)/group)
	}
	for i := len(x) - len(x)%group; i < len(x); i++ {
		dst[i] = logOf(x[i])
	}
}

// Adding rounder leaves a number's nearest whole one in the lowest bits.
const wholeRounder = 3 << 51

// In the assembly exp x is 2^k times Taylor's polynomial at x − k·log 2, whose coefficients end the list.
var expConstants = [16]float64{
	mostExponent, wholeRounder, math.Log2E, math.Ln2,
	1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1,
}

// In Go a look-up is cheaper than a long polynomial, so k goes in finer steps.
const (
	stepBits = 9
	steps    = 1 << stepBits
)

// stepPowers has the bits of 2^(k/steps), less what k itself adds when it is shifted to the exponent.
var stepPowers = func() (all [steps]uint64) {
	for k := range all {
		all[k] = math.Float64bits(math.Exp2(float64(k)/steps)) - uint64(k)<<(52-stepBits)
	}
	return all
}()

// within is quicker than min and max, which must pass NaN on.
func within(x, least float64) float64 {
	if !(x > least) {
		return least
	} else if x > mostExponent {
		return mostExponent
	}
	return x
}

func expOf(x float64) float64 {
	rounded := x*(steps*math.Log2E) + wholeRounder
	k, r := math.Float64bits(rounded), x-(rounded-wholeRounder)*(math.Ln2/steps)
	return math.Float64frombits(stepPowers[k%steps]+k<<(52-stepBits)) * (1 + r + r*r*(0.5+r*(1.0/6)))
}

func expGo(dst, x *float64, least float64, _ *[16]float64, count int) {
	out := unsafe.Slice(dst, count*group)
	for i, v := range unsafe.Slice(x, len(out)) {
		out[i] = expOf(within(v, least))
	}
}

// Adding carryBits to a number's raises its exponent if its fraction is √2 or more.
const (
	oneBits   = 1023 << 52
	carryBits = oneBits - 0x3fe6a09e667f3bcd
)

// The two large numbers turn an exponent's bits into its value. The list ends with the series of 2·atanh.
var logConstants = [14]float64{
	math.Float64frombits(carryBits), 1, 1 << 52, 1<<52 + 1023, math.Ln2,
	2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2,
}

// logOf writes x as 2^k·f, with f between √½ and √2. Then log f = 2·atanh((f − 1)/(f + 1)).
func logOf(x float64) float64 {
	bits := math.Float64bits(x)
	power := (bits + carryBits) >> 52
	f := math.Float64frombits(bits - power<<52 + oneBits)
	r := (f - 1) / (f + 1)
	s := r * r
	series := 2 + s*(2.0/3+s*(2.0/5+s*(2.0/7+s*(2.0/9+s*(2.0/11+s*(2.0/13+s*(2.0/15+s*(2.0/17))))))))
	return x*0 + float64(int64(power)-1023)*math.Ln2 + r*series // the first term is for ∞ and NaN
}

func logGo(dst, x *float64, _ *[14]float64, count int) {
	out := unsafe.Slice(dst, count*group)
	for i, v := range unsafe.Slice(x, len(out)) {
		out[i] = logOf(v)
	}
}
