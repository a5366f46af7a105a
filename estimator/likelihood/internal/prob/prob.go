// Package prob is the arithmetic of probabilities that the parts of a fit share.
package prob

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// LeastExponent is a floor under the logarithm of a density. It keeps every value
// possible, and keeps products of densities from being subnormal numbers, which are slow.
const LeastExponent = -200

// Logistic returns 1/(1 + exp(−x)).
func Logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// Normalise divides the values by their sum, and returns the log of that sum.
func Normalise(values []float64) float64 {
	sum := floats.Sum(values)
	floats.Scale(1/sum, values)
	return math.Log(sum)
}

// Softmax turns the logs of models' weights into weights that add to one. About a
// thousandth of the largest is first taken off each, down to zero. So negligible models
// need no more work, and yet the weights are continuous in the data.
func Softmax(logs []float64) {
	const cutoff = -7 // the log of that thousandth
	largest := floats.Max(logs)
	for i, v := range logs {
		logs[i] = 0
		if v-largest > cutoff {
			logs[i] = math.Exp(v-largest) - math.Exp(cutoff)
		}
	}
	floats.Scale(1/floats.Sum(logs), logs)
}

// Schwarz returns ½·log n, the gain in log-likelihood that Schwarz's criterion (BIC) asks of one more parameter.
func Schwarz(n float64) float64 { return math.Log(n) / 2 }
