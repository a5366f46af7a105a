package external

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/stats"
)

const (
	// A density has between so many points.
	fewestPoints, mostPoints = 512, 16_384
	// A density that rings is asked for over an interval so many times as wide, at most so often.
	widening, mostWidenings = 4, 2
)

// curvePoints divide the range on which a regression is scored into 500 equal steps.
func curvePoints(low, high float64) []float64 { return floats.Span(make([]float64, 501), low, high) }

// densityPoints reach half the readings' range beyond them. Their step is at most a tenth of
// Freedman and Diaconis's width for a histogram, 2·IQR/∛n, so that long tails do not starve the middle.
func densityPoints(w [][]float64) []float64 {
	all := stats.Sort(slices.Concat(w...))
	low, high := all[0], all[len(all)-1]
	step := (all.Quantile(0.75) - all.Quantile(0.25)) / (5 * math.Cbrt(float64(len(w))))
	count := int(min(max(2*(high-low)/step, fewestPoints), mostPoints))
	return floats.Span(make([]float64, count), low-(high-low)/2, high+(high-low)/2)
}

// followRipples asks for a density over wider intervals while it rings at their ends. Where its
// transform has a spike, as the paper's may, a third of a fit's ISE can lie that far out.
func (e *estimate) followRipples() error {
	for range mostWidenings {
		values := e.reply.Estimate
		// An ISE is some tens of times ∫f²/n, so what is left to extrapolation is under a percent of it.
		slight := 0.1 * floats.Dot(values, values) / float64(len(e.request.data.W))
		if !e.request.estimand.Distribution || widening*len(values) > mostPoints || ripples(values) <= slight {
			return nil
		}
		low, high := e.span()
		wider, reach := e.request, (widening-1)*(high-low)/2
		wider.x = floats.Span(make([]float64, widening*len(values)), low-reach, high+reach)
		answer, err := e.method.ask(wider)
		// Ripples do not grow. A sum over too few frequencies does: it repeats the whole density far away.
		if err != nil || height(ends(answer.Estimate, (widening-1)*len(values)/2)) > 2*height(ends(values, len(values)/4)) {
			return err
		}
		answer.starting += e.reply.starting
		e.request, e.reply = wider, answer
	}
	return nil
}

// ripples returns the sum of squares that further values would add, if the outer eighths of
// these swing to zero or below. Ripples fade as 1/x, so it is three times that of those eighths.
func ripples(values []float64) float64 {
	outer := ends(values, len(values)/8)
	if len(outer) == 0 || slices.Min(outer) > 0 {
		return 0
	}
	return 3 * floats.Dot(outer, outer)
}

func ends(values []float64, count int) []float64 {
	return slices.Concat(values[:count], values[len(values)-count:])
}

func height(values []float64) float64 { return floats.Norm(values, math.Inf(1)) }
