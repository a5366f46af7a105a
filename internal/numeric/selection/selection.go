// Package selection finds out whether subjects were measured again because of their earlier readings. A likelihood is
// not biased by such a choice, but the analysis of variance is, and so is any test that compares a subject's readings.
package selection

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
)

// Rule is what the choice seems to have gone by.
type Rule int

const (
	// None means that no choice shows.
	None Rule = iota
	// Level is how high the readings so far were.
	Level
	// Distance is how far they were from the middle, as when only extreme or only borderline readings are repeated.
	Distance
	// Disagreement is how much the last two differed.
	Disagreement
)

const (
	// maxSubjects and maxReadings bound the time that the tests take.
	maxSubjects, maxReadings = 20_000, 4
	// Those who go on must differ from those who stop by criticalZ standard errors, which allows
	// for the number of tests, and by leastDifference SDs, since with many subjects everything is significant.
	criticalZ, leastDifference = 3.7, 0.5
	// Each group needs leastGroup subjects for a standard error. The choice does not matter if fewer than one in
	// rareOneIn stop, or if so few go on to a third reading or a later one, since the error is then learned from the rest.
	leastGroup, rareOneIn = 5, 12
)

// Find takes each reading in turn, and compares the subjects who stop there with those who go on.
func Find(readings [][]float64) Rule {
	readings = stats.Thin(readings, maxSubjects)
	for taken := 1; taken < maxReadings; taken++ {
		var stopped, continued [][]float64
		for _, w := range readings {
			if len(w) == taken {
				stopped = append(stopped, w)
			} else if len(w) > taken {
				continued = append(continued, w[:taken])
			}
		}
		rare := rareOneIn*len(stopped) < len(continued) || taken > 1 && rareOneIn*len(continued) < len(stopped)
		if rare || min(len(stopped), len(continued)) < leastGroup {
			continue
		}
		if rule := ruleBetween(stopped, continued); rule != None {
			return rule
		}
	}
	return None
}

// ruleBetween is given the readings so far, of which all subjects have equally many.
func ruleBetween(stopped, continued [][]float64) Rule {
	level := func(w []float64) float64 { return stat.Mean(w, nil) }
	middle := stats.Sort(append(each(stopped, level), each(continued, level)...)).Median()
	differ := func(measure func([]float64) float64) bool {
		a, b := each(stopped, measure), each(continued, measure)
		meanA, errorA := stats.Mean(a)
		meanB, errorB := stats.Mean(b)
		return math.Abs(meanA-meanB) > max(criticalZ*math.Hypot(errorA, errorB), leastDifference*stat.StdDev(append(a, b...), nil))
	}
	last := len(stopped[0]) - 1
	switch {
	case differ(level):
		return Level
	case differ(func(w []float64) float64 { return math.Abs(level(w) - middle) }):
		return Distance
	case last > 0 && differ(func(w []float64) float64 { return math.Abs(w[last] - w[last-1]) }):
		return Disagreement
	}
	return None
}

func each(subjects [][]float64, measure func([]float64) float64) []float64 {
	values := make([]float64, len(subjects))
	for j, w := range subjects {
		values[j] = measure(w)
	}
	return values
}
