package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/render/texttable"
)

// findPile takes the largest that has a 500th of the readings.
func (r *record) findPile() int {
	const neighbours = 3
	pile, most := -1, float64(len(r.sorted))/500
	for i, t := range r.values {
		if t.Count <= most || len(r.values) <= 2*neighbours || r.isHeap(i) {
			continue
		}
		near := slices.Concat(r.values[max(i-neighbours, 0):i], r.values[i+1:min(i+1+neighbours, len(r.values))])
		if t.Count >= 4*slices.MaxFunc(near, recording.ByCount).Count+4 {
			pile, most = i, t.Count
		}
	}
	return pile
}

// isHeap reports a value on the heaps' lattice, unless it is at an end and has more readings than the next heap.
func (r *record) isHeap(i int) bool {
	t, step := r.values[i], r.Heaps.Step
	return r.Share > 0 && r.Heaps.Holds(t.Value) && (i > 0 && i < len(r.values)-1 || t.Count <= r.countAt(t.Value-step, step/1000)+r.countAt(t.Value+step, step/1000))
}

// countAt returns the readings at the first value within a slack of v.
func (r *record) countAt(v, slack float64) float64 {
	i, _ := slices.BinarySearchFunc(r.values, v-slack, func(t recording.Tally, v float64) int { return cmp.Compare(t.Value, v) })
	if i == len(r.values) || r.values[i].Value > v+slack {
		return 0
	}
	return r.values[i].Count
}

func (r *record) locatePile(in *readings.Input) {
	r.piledAt = math.NaN()
	for j := 0; j < len(in.W) && r.pile >= 0; j++ {
		for k, v := range in.W[j] {
			if in.IsLimit(j, k) || in.Original(v) != r.values[r.pile].Value {
				continue
			}
			if r.piledCount++; r.piledCount == 1 {
				r.piledAt, r.pilePlace = v, in.Place(j, k)
			}
		}
	}
}

// piled tells a limit, against which the readings crowd, from a code, which few are near. sd is the error's.
func (r *record) piled(in *readings.Input, sd float64) finding {
	if r.pile < 0 {
		return finding{}
	}
	pile, near := r.values[r.pile], 0.0
	for _, t := range r.values {
		if !(math.Abs(in.Scaled(t.Value)-r.piledAt) > 2*sd) {
			near += t.Count
		}
	}
	cause := fmt.Sprintf("%s are exactly %s (the first on %s)", texttable.Counted(r.piledCount, "reading"), readings.Written(pile.Value), r.pilePlace)
	switch {
	case near < 1.5*pile.Count || r.pile > 0 && r.pile < len(r.values)-1:
		return finding{cause: cause + ", far more than have any value nearby" + readings.CodeAdvice("", pile.Value)}
	case r.pile > 0:
		return finding{cause: cause + ", the highest value, as if cut off at a limit, so the estimate has a false peak there", remedy: "to fit it as a limit, change the sign of every reading"}
	}
	f := finding{cause: cause + ", the lowest value, as if cut off at a limit, which makes a false peak", remedy: "write them as <" + readings.Written(pile.Value)}
	if !math.IsInf(r.Floor, 0) {
		f.remedy, f.modelled = "", func(found *likelihood.Findings) bool { return found.Floor != nil }
	}
	if pile.Value == 0 {
		f.options = ":lower=0"
	}
	return f
}
