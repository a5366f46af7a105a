package vec

import (
	"math"
	"unsafe"
)

// Squashed maps the whole line onto (0, 2·half). It is about linear while |z| is small beside bend.
func Squashed(z, bend, half float64) float64 { return half + half*(z/(bend+math.Abs(z))) }

// Squash sets dst[i] to [Squashed] of (from − x[i])·scale[i]. dst must not be x or scale.
func Squash(dst, x, scale []float64, from, bend, half float64) {
	count, kernel := len(dst), paths[active].squash
	x, scale = x[:count], scale[:count]
	if count < group {
		squashEach(dst, x, scale, from, bend, half)
		return
	}
	kernel(&dst[0], &x[0], &scale[0], from, bend, half, count/group)
	if count%group > 0 { // the last group overlaps the one before
		kernel(&dst[count-group], &x[count-group], &scale[count-group], from, bend, half, 1)
	}
}

func squashEach(dst, x, scale []float64, from, bend, half float64) {
	x, scale = x[:len(dst)], scale[:len(dst)]
	for i := range dst {
		dst[i] = Squashed((from-x[i])*scale[i], bend, half)
	}
}

func squashGo(dst, x, scale *float64, from, bend, half float64, count int) {
	count *= group
	squashEach(unsafe.Slice(dst, count), unsafe.Slice(x, count), unsafe.Slice(scale, count), from, bend, half)
}
