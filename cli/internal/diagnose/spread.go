package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood"
)

// growth is how the size of a difference between repeats goes with the subject's level.
type growth struct {
	// sizes are in order of level.
	sizes []float64
	// pairsOnly reports levels that are the means of the very readings that are compared.
	// A skewed or heavy-tailed error then ties the two together, though its spread is constant.
	pairsOnly bool
	// correlations are those of the sizes' ranks with the Legendre polynomials of degrees 1 to 3 in the levels' ranks.
	correlations [3]float64
	// shape is the degree that stands out most, or zero if the spread is constant.
	shape int
	// logsHelp reports that it is constant after a logarithm.
	logsHelp bool
}

func (v *view) growth() growth {
	g := v.growthOf(func(w float64) float64 { return w })
	if g.shape > 0 && !v.in.Log && !slices.ContainsFunc(v.in.W, func(w []float64) bool { return slices.Min(w) <= 0 }) {
		g.logsHelp = v.growthOf(math.Log).shape == 0
	}
	return g
}

// growthOf takes the level from a subject's third and later repeats, if most have them.
func (v *view) growthOf(scale func(float64) float64) (g growth) {
	triples := 0
	for _, row := range v.rows {
		triples += min(len(row)-2, 1)
	}
	g.pairsOnly = 2*triples < len(v.rows)
	var levels, sizes []float64
	for _, row := range v.rows {
		others := row[2:]
		if g.pairsOnly {
			others = row
		}
		if len(others) == 0 || stat.Mean(others, nil) < v.clear || v.onHeap(row[0]) || v.onHeap(row[1]) { // where the record alters differences
			continue
		}
		level := 0.0
		for _, w := range others {
			level += scale(w) / float64(len(others))
		}
		levels, sizes = append(levels, level), append(sizes, math.Abs(scale(row[1])-scale(row[0])))
	}
	if len(levels) < minSubjects {
		return g
	}
	for _, i := range order(levels) {
		g.sizes = append(g.sizes, sizes[i])
	}
	allowance := 0.0
	if g.pairsOnly {
		allowance = tailAllowance * v.sd * v.sd / v.variance
	}
	g.test(ranks(levels), ranks(sizes), allowance)
	return g
}

func (v *view) onHeap(w float64) bool { return v.heaps.Step > 0 && v.heaps.Holds(v.in.Original(w)) }

// tailAllowance, times the error's share of the variance, covers the bends that a Laplace error gives by itself.
const tailAllowance = 0.15

// test takes a correlation to matter from 0.1, and from that allowance more if it is with a bend.
func (g *growth) test(levels, sizes []float64, allowance float64) {
	least := max(0.1, criticalZ(len(g.correlations))/math.Sqrt(float64(len(levels)-1)))
	polynomials := [3]func(float64) float64{
		func(x float64) float64 { return x },
		func(x float64) float64 { return 3*x*x - 1 },
		func(x float64) float64 { return (5*x*x - 3) * x },
	}
	terms := make([]float64, len(levels))
	for degree, p := range polynomials {
		for i, rank := range levels {
			terms[i] = p(2*rank/float64(len(levels)) - 1)
		}
		g.correlations[degree] = stat.Correlation(terms, sizes, nil)
		if size := math.Abs(g.correlations[degree]) - allowance*float64(min(degree, 1)); size > least {
			g.shape, least = degree+1, size
		}
	}
}

// part returns the sizes in one of so many equal parts of the levels.
func (g growth) part(part, parts int) []float64 {
	return g.sizes[part*len(g.sizes)/parts : (part+1)*len(g.sizes)/parts]
}

func (g growth) finding() finding {
	if g.shape == 0 {
		return finding{}
	}
	how := "varies with the level"
	switch rising := g.correlations[g.shape-1] > 0; {
	case g.shape == 1 && rising:
		how = "grows with the level"
	case g.shape == 1:
		how = "shrinks as the level grows"
	case g.shape == 2 && rising:
		how = "is largest at both ends of the range"
	case g.shape == 2:
		how = "is largest in the middle of the range"
	}
	f := finding{
		cause: fmt.Sprintf("the spread between repeats %s (differences average %.2g, %.2g and %.2g in the lowest, middle and highest fifths)",
			how, stat.Mean(g.part(0, 5), nil), stat.Mean(g.part(2, 5), nil), stat.Mean(g.part(4, 5), nil)),
		modelled: func(found *likelihood.Findings) bool { return found.HighSD > 0 || g.pairsOnly && found.Skewness != 0 },
	}
	if g.logsHelp {
		f.remedy = "try --log"
	} else if g.pairsOnly && g.shape == 1 {
		f.cause += ", or else the error is skewed, which looks the same with two repeats"
	}
	return f
}
