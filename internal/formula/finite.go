package formula

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	// peaksPerPart is the number of a part's highest peaks that are searched for a pole.
	peaksPerPart = 3
	// A peak is a pole if the curve is so many times as high there as at any point that was given. Rounding keeps
	// a simple pole, such as that of tan, finite, but over 1e12 times as high as it is a thousandth away.
	poleFactor = 1e8
	// climbSteps narrow a search to neighbouring floating-point numbers, except beside zero, which is tried apart.
	climbSteps = 200
)

// CheckFinite says where the curve is not finite, if it finds such a place at the points, which are in order, or
// between them. Only places for which matters is true count. The error points at the operation that is to blame.
func (c *Curve) CheckFinite(points []float64, matters func(x float64) bool) error {
	highest := 0.0
	for _, x := range points {
		if !matters(x) {
			continue
		}
		v := c.At(x)
		if !finite(v) {
			return c.refuseAt(x)
		}
		highest = max(highest, math.Abs(v))
	}
	for _, s := range append([]suspect{{c.root, 0}}, c.root.suspects(points)...) {
		switch v := c.At(s.x); {
		case !matters(s.x):
		case !finite(v):
			return c.refuseAt(s.x)
		case highest > 0 && math.Abs(v) > poleFactor*highest:
			return s.Refuse(fmt.Sprintf("it is not finite at x = %.4g, where this has a pole", s.x))
		}
	}
	return nil
}

func (c *Curve) refuseAt(x float64) error {
	culprit := c.root.culprit(x)
	return culprit.Refuse(fmt.Sprintf("it is not finite at x = %.4g, where this gives %g", x, culprit.at(x)))
}

// culprit returns the innermost part that is not finite at x, given that p is not.
func (p *part) culprit(x float64) *part {
	operands := p.parts
	if p.Symbol == "ifelse" && operands[0].at(x) == 0 {
		operands = operands[2:]
	}
	for _, operand := range operands {
		if !finite(operand.at(x)) {
			return operand.culprit(x)
		}
	}
	return p
}

// suspect is a peak of a part's size, which may be a pole.
type suspect struct {
	*part
	x float64
}

// suspects returns the highest peaks of each part that could have a pole, innermost first.
// Parts are searched apart, since a trend in the whole curve would hide a narrow pole.
func (p *part) suspects(points []float64) (found []suspect) {
	for _, operand := range p.parts {
		found = append(found, operand.suspects(points)...)
	}
	if p.Kind != Call && p.Symbol != "/" && p.Symbol != "^" {
		return found
	}
	sizes := make([]float64, len(points))
	for i, x := range points {
		sizes[i] = p.size(x)
	}
	var peaks []int
	for i := 1; i < len(points)-1; i++ {
		if sizes[i] > sizes[i-1] && sizes[i] >= sizes[i+1] {
			peaks = append(peaks, i)
		}
	}
	slices.SortStableFunc(peaks, func(i, j int) int { return cmp.Compare(sizes[j], sizes[i]) })
	for _, i := range peaks[:min(len(peaks), peaksPerPart)] {
		found = append(found, suspect{p, p.climb(points[i-1], points[i+1])})
	}
	return found
}

// size is the part's absolute value at x, and infinite where it has none.
func (p *part) size(x float64) float64 {
	v := p.at(x)
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return math.Abs(v)
}

// climb returns the top of a peak between low and high, by ternary search.
func (p *part) climb(low, high float64) float64 {
	top := low
	for range climbSteps {
		left, right := low+(high-low)/3, high-(high-low)/3
		higher := left
		if p.size(left) < p.size(right) {
			low, higher = left, right
		} else {
			high = right
		}
		if p.size(higher) > p.size(top) {
			top = higher
		}
	}
	return top
}
