package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// selection compares the first readings of subjects that were measured once with those of the
// rest, at the stricter level. If the choice of subjects ignored their readings, the difference
// of the two means over its standard error is about standard normal.
func selection(in *readings.Input) *finding {
	const minDifference = 0.5 // in SDs of the first readings
	var single, repeated []float64
	for _, w := range stats.Thin(in.W, maxSubjects) {
		if len(w) == 1 {
			single = append(single, w[0])
		} else {
			repeated = append(repeated, w[0])
		}
	}
	// It does not matter if nearly all the subjects have repeats.
	if min(len(single), len(repeated)) < minSubjects/2 || len(single) < len(repeated)/10 {
		return nil
	}
	singleMean, singleSE := stats.Mean(single)
	repeatedMean, repeatedSE := stats.Mean(repeated)
	difference := math.Abs(repeatedMean - singleMean)
	se := math.Hypot(singleSE, repeatedSE)
	sd := stat.StdDev(slices.Concat(single, repeated), nil)
	if difference < criticalZ(stricter)*se || difference < minDifference*sd {
		return nil
	}
	return &finding{
		cause: fmt.Sprintf("subjects seem to have been measured again because of their first reading (it averages %.3g for them, and %.3g for the others)",
			in.Original(repeatedMean), in.Original(singleMean)),
		// A likelihood is not biased by a choice that depends only on readings that it includes.
		modelled: func(*likelihood.Findings) bool { return true },
	}
}
