package recording

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// findPiles sets any floor and ceiling, and returns the values without them.
func (r *Pattern) findPiles(values []Tally, total float64, marked Marked) []Tally {
	if len(values) <= 1+pileNeighbours {
		return values
	}
	last := len(values) - 1
	commonest := slices.MaxFunc(values[1:last], ByCount).Count
	piled := func(end Tally, neighbours []Tally) bool {
		far := end.Count > 4*slices.MaxFunc(neighbours, ByCount).Count
		return len(values) >= 2*pileNeighbours && far && end.Count >= max(5, total/200, commonest)
	}
	first, end := 0, len(values)
	if lowest := values[0]; piled(lowest, values[1:1+pileNeighbours]) || !marked.Below && endsAScale(lowest, values[1], total) {
		r.Floor, r.FloorShare = lowest.Value, lowest.Count/total
		r.FloorGap = Gap(values, 0)
		first++
	}
	if highest := values[last]; piled(highest, values[last-pileNeighbours:last]) || !marked.Above && endsAScale(highest, values[last-1], total) {
		r.Ceiling, r.CeilingShare = highest.Value, highest.Count/total
		r.CeilingGap = Gap(values, last)
		end--
	}
	return values[first:end]
}

// A pile is an end value that far more readings have than any of the next pileNeighbours, and no fewer than any value between the ends.
const pileNeighbours = 3

// endsAScale reports an end value of a coarse scale, such as 0 to 10, that is too
// common for a tail to stop there. Unlike a pile, it need be only half as common as the next.
func endsAScale(end, next Tally, total float64) bool {
	const leastCount, leastShare = 20, 0.05
	common := max(leastCount, leastShare*total)
	return end.Count >= max(next.Count/2, common) && next.Count >= common/2 // beside a heap, the next value is rare
}

// Gap returns the distance from values[end], which is the first or the last, to the next value, if that is far more than the
// spacing of those that follow. Otherwise it returns zero. A pile beyond such a gap was filled in for readings beyond a limit.
func Gap(values []Tally, end int) float64 {
	const (
		// The gap must be gapInReadings times the mean spacing of the next readings, which chance gives once in a thousand times.
		readingsCompared, gapInReadings = 10, 10
		// It must also be gapInValues times that of the next distinct values, which rounding cannot give.
		gapInValues = 2.5
	)
	at := func(i int) Tally { return values[i] } // counted from that end
	if end > 0 {
		at = func(i int) Tally { return values[end-i] }
	}
	if len(values) < 2*pileNeighbours {
		return 0
	}
	gap := math.Abs(at(1).Value - at(0).Value)
	var readings float64
	i := 1
	for ; i < len(values)-1 && (readings < readingsCompared || i <= pileNeighbours); i++ {
		readings += at(i).Count
	}
	span := math.Abs(at(i).Value - at(1).Value)
	if gap > gapInReadings*span/readings && gap > gapInValues*span/float64(i-1) {
		return gap
	}
	return 0
}

// ZerosPairHigh reports that the subjects who have a zero read nearly as high as the rest, on their other
// occasions. Zeros that stand for a detection limit would pair with low readings, and real ones need not.
func ZerosPairHigh(subjects [][]float64) bool {
	// The mean of their readings above zero must be leastRatio of the others', and within mostSDs of those.
	const leastRatio, mostSDs = 0.75, 0.5
	var beside, others []float64
	for _, w := range subjects {
		group := &others
		if slices.Contains(w, 0) {
			group = &beside
		}
		for _, v := range w {
			if v > 0 && len(w) > 1 {
				*group = append(*group, v)
			}
		}
	}
	mean, sd := stat.MeanStdDev(others, nil)
	return stat.Mean(beside, nil) > max(leastRatio*mean, mean-mostSDs*sd)
}
