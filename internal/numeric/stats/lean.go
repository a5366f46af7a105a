package stats

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Lean returns −1 if the readings are skewed to the left, and otherwise 1. An order that goes by the readings times this does not depend on their sign.
func Lean(readings [][]float64) int {
	if stat.Moment(3, slices.Concat(readings...), nil) < 0 {
		return -1
	}
	return 1
}
