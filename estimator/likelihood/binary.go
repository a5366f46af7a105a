package likelihood

import (
	"math"

	"example.com/simstudy/internal/numeric/vec"
)

// binary is a 0/1 response. The curve is its logit.
type binary struct{}

func (binary) terms() int { return 1 }

func (binary) describe(terms []term, i int, channels []channel) {
	t, logit := &terms[0], min(max(channels[0].values[i], -30), 30)
	p := logistic(logit)
	t.exponent[i], t.scores[0][i], t.expected[i] = vec.Quadratic{math.Log(p) - logit, logit}, vec.Quadratic{-p, 1}, p*(1-p)
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
