package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood"
)

// legendre has multiples of the Legendre polynomials of degrees 1 to 3. They are orthogonal
// on [−1, 1], so each tests for a shape of its own: a trend, a U and an S.
var legendre = []func(x float64) float64{
	func(x float64) float64 { return x },
	func(x float64) float64 { return 3*x*x - 1 },
	func(x float64) float64 { return (5*x*x - 3) * x },
}

// spread is how the distance between a subject's first two repeats, |W₂ − W₁|, goes with its level.
type spread struct {
	// distances are in order of level.
	distances []float64
	// pairsOnly is true if the levels are means of the very readings that are compared. A skewed
	// or heavy-tailed error then ties the distance to the level, even if its spread is constant.
	pairsOnly bool
	// degree is that of the polynomial that stands out most, or zero if the spread is constant.
	degree int
	// rising is true if the distances rise with that polynomial.
	rising bool
	// logsHelp is true if the spread varies, but is constant after a logarithm.
	logsHelp bool
}

// spreadByLevel tests the spread of the readings, and if that varies, of their logarithms too.
func (v *view) spreadByLevel() spread {
	s := v.spreadOf(func(w float64) float64 { return w })
	if s.degree == 0 || v.in.Log {
		return s
	}
	allPositive := !slices.ContainsFunc(v.in.W, func(w []float64) bool { return slices.Min(w) <= 0 }) &&
		!slices.ContainsFunc(v.rows, func(w []float64) bool { return slices.Min(w) <= 0 })
	s.logsHelp = allPositive && v.spreadOf(math.Log).degree == 0
	return s
}

// spreadOf tests the spread of the transformed readings. If at least half the subjects have
// three repeats, a level is the mean of the third and later ones, whose errors are independent
// of the distance. Otherwise it is the mean of them all.
func (v *view) spreadOf(transform func(float64) float64) spread {
	triples := 0
	for _, row := range v.rows {
		if len(row) >= 3 {
			triples++
		}
	}
	s := spread{pairsOnly: 2*triples < len(v.rows)}

	var levels, distances []float64
	for _, row := range v.rows {
		forLevel := row[2:]
		if s.pairsOnly {
			forLevel = row
		}
		// A limit or a heap alters the distance, whatever the error's spread.
		if len(forLevel) == 0 || !v.isClear(stat.Mean(forLevel, nil)) || v.onHeap(row[0]) || v.onHeap(row[1]) {
			continue
		}
		level := 0.0
		for _, w := range forLevel {
			level += transform(w) / float64(len(forLevel))
		}
		levels = append(levels, level)
		distances = append(distances, math.Abs(transform(row[1])-transform(row[0])))
	}
	if len(levels) < minSubjects {
		return s
	}
	for _, i := range order(levels) {
		s.distances = append(s.distances, distances[i])
	}

	// This, times the error's share of the variance, covers the bend that a Laplace error gives by itself.
	const tailAllowance = 0.15
	bendAllowance := 0.0
	if s.pairsOnly {
		bendAllowance = tailAllowance * v.errorSD * v.errorSD / v.totalVariance
	}
	s.degree, s.rising = rankCorrelationTest(ranks(levels), ranks(distances), bendAllowance)
	return s
}

func (v *view) onHeap(w float64) bool { return v.heaps.Step > 0 && v.heaps.Holds(v.in.Original(w)) }

// rankCorrelationTest correlates the distances' ranks with each polynomial in the levels' ranks.
// For degree 1 that is Spearman's correlation. If distance and level are independent, each
// correlation of n subjects is about normal, with variance 1/(n − 1). Those of degrees 2 and 3
// are reduced by bendAllowance. It returns the degree of the largest that passes, or zero.
func rankCorrelationTest(levelRanks, distanceRanks []float64, bendAllowance float64) (degree int, rising bool) {
	n := float64(len(levelRanks))
	strengthToBeat := max(minCorrelation, criticalZ(len(legendre))/math.Sqrt(n-1))
	scores := make([]float64, len(levelRanks))
	for d, polynomial := range legendre {
		for i, rank := range levelRanks {
			scores[i] = polynomial(2*rank/n - 1)
		}
		correlation := stat.Correlation(scores, distanceRanks, nil)
		strength := math.Abs(correlation)
		if d > 0 {
			strength -= bendAllowance
		}
		if strength > strengthToBeat {
			degree = d + 1
			rising = correlation > 0
			strengthToBeat = strength
		}
	}
	return degree, rising
}

// group divides the distances by level into so many equal groups, and returns group i.
func (s spread) group(i, groups int) []float64 {
	n := len(s.distances)
	return s.distances[i*n/groups : (i+1)*n/groups]
}

// finding describes a spread that varies. It is nil for a constant one.
func (s spread) finding() *finding {
	how := "varies with the level"
	switch {
	case s.degree == 0:
		return nil
	case s.degree == 1 && s.rising:
		how = "grows with the level"
	case s.degree == 1:
		how = "shrinks as the level grows"
	case s.degree == 2 && s.rising:
		how = "is largest at both ends of the range"
	case s.degree == 2:
		how = "is largest in the middle of the range"
	}
	meanOfFifth := func(i int) float64 { return stat.Mean(s.group(i, 5), nil) }
	f := &finding{
		cause: fmt.Sprintf("the spread between repeats %s (differences average %.2g, %.2g and %.2g in the lowest, middle and highest fifths)",
			how, meanOfFifth(0), meanOfFifth(2), meanOfFifth(4)),
		modelled: func(found *likelihood.Findings) bool {
			return found.HighSD > 0 || s.pairsOnly && found.Skewness != 0 || s.degree == 2 && found.Individual > 0
		},
	}
	switch {
	case s.logsHelp:
		f.remedy = "try --log, or --usual if X is to be the arithmetic mean of the readings"
	case s.pairsOnly && s.degree == 1:
		f.cause += ", or else the error is skewed, which looks the same with two repeats"
	case s.degree == 2 && s.rising: // since a large error carries a level outwards
		f.cause += ", or else some subjects have larger errors than others"
		f.remedy = knownSDsRemedy
	}
	return f
}
