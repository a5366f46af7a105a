package diagnose

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// selection compares the first readings of subjects that have no other with those of the rest. It matters from half an SD.
func selection(in *readings.Input) finding {
	var single, repeated []float64
	for _, w := range stats.Thin(in.W, checkedSubjects) {
		if len(w) == 1 {
			single = append(single, w[0])
		} else {
			repeated = append(repeated, w[0])
		}
	}
	alone, aloneSE := stats.Mean(single)
	again, againSE := stats.Mean(repeated)
	if min(len(single), len(repeated)) < minSubjects/2 || len(single) < len(repeated)/10 ||
		math.Abs(again-alone) < max(criticalZ(10)*math.Hypot(aloneSE, againSE), stat.StdDev(append(single, repeated...), nil)/2) {
		return finding{}
	}
	return finding{
		cause:    fmt.Sprintf("subjects seem to have been measured again because of their first reading (it averages %.3g for them, and %.3g for the others)", in.Original(again), in.Original(alone)),
		modelled: always,
	}
}

func always(*likelihood.Findings) bool { return true }
