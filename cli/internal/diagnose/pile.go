package diagnose

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/render/texttable"
)

// pile is a value that far more readings have than its neighbours.
// It is likely to be a limit that was written as a value, or a code for a missing one.
type pile struct {
	// Tally has the value in the file's units, and its count in the record.
	recording.Tally
	// scaled is the value as W has it.
	scaled float64
	// total is its count in the whole file, and firstPlace says where it is first.
	total      int
	firstPlace string
}

// findPile returns the largest pile, or nil.
func (r *record) findPile() *pile {
	const (
		minShare   = 0.002 // of all the readings
		neighbours = 3     // distinct values on each side
		// A pile has minRatio times the count of any neighbour, and minExtra
		// readings more, since small counts reach that ratio by chance.
		minRatio, minExtra = 4, 4
	)
	if len(r.tallies) <= 2*neighbours {
		return nil
	}
	var largest *pile
	countToBeat := minShare * float64(len(r.sorted))
	for i, t := range r.tallies {
		if t.Count <= countToBeat || r.isHeap(i) {
			continue
		}
		below := r.tallies[max(i-neighbours, 0):i]
		above := r.tallies[i+1 : min(i+1+neighbours, len(r.tallies))]
		commonest := slices.MaxFunc(slices.Concat(below, above), recording.ByCount)
		if t.Count >= minRatio*commonest.Count+minExtra {
			largest = &pile{Tally: t}
			countToBeat = t.Count
		}
	}
	if largest != nil {
		largest.locate(r.in)
	}
	return largest
}

// isHeap reports whether heaping explains the count of tallies[i]. It explains any value on the
// heaps' lattice, except a lowest or highest value that has more readings than the next heap.
func (r *record) isHeap(i int) bool {
	t := r.tallies[i]
	if r.Share == 0 || !r.Heaps.Holds(t.Value) {
		return false
	}
	interior := i > 0 && i < len(r.tallies)-1
	return interior || t.Count <= r.heapCount(t.Value-r.Heaps.Step)+r.heapCount(t.Value+r.Heaps.Step)
}

// heapCount returns the number of readings at a point of the heaps' lattice.
func (r *record) heapCount(point float64) float64 {
	tolerance := r.Heaps.Step / 1000 // since the point was computed, not read
	i := slices.IndexFunc(r.tallies, func(t recording.Tally) bool { return t.Value >= point-tolerance })
	if i < 0 || r.tallies[i].Value > point+tolerance {
		return 0
	}
	return r.tallies[i].Count
}

// locate sets scaled, total and firstPlace from the whole file.
func (p *pile) locate(in *readings.Input) {
	for j := range in.W {
		for k, w := range in.W[j] {
			if in.IsLimit(j, k) || in.Original(w) != p.Value {
				continue
			}
			if p.total == 0 {
				p.scaled = w
				p.firstPlace = in.Place(j, k)
			}
			p.total++
		}
	}
}

// piledUp reports any pile. It is taken for a limit if it is the lowest or highest value and
// other readings crowd against it, and otherwise for a code.
func (r *record) piledUp(errorSD float64) *finding {
	// Readings crowd if those within two error SDs, with the pile's own, are this many times the pile.
	const minCrowding = 1.5
	p := r.pile
	if p == nil {
		return nil
	}
	near := 0.0
	for _, t := range r.tallies {
		if math.IsNaN(errorSD) || math.Abs(r.in.Scaled(t.Value)-p.scaled) <= 2*errorSD {
			near += t.Count
		}
	}
	crowded := near >= minCrowding*p.Count

	value := readings.Written(p.Value)
	f := &finding{cause: fmt.Sprintf("%s are exactly %s (the first on %s)", texttable.Counted(p.total, "reading"), value, p.firstPlace)}
	switch {
	case crowded && p.Value == slices.Max(r.sorted):
		f.cause += ", the highest value, as if cut off at a limit, which makes a false peak"
		f.modelled = func(found *likelihood.Findings) bool { return found.Ceiling != nil }
	case crowded && p.Value == slices.Min(r.sorted):
		f.cause += ", the lowest value, as if cut off at a limit, which makes a false peak"
		if math.IsInf(r.Floor, 0) { // the likelihood estimator would not see it as a floor
			f.remedy = "write them as <" + value
		} else {
			f.modelled = func(found *likelihood.Findings) bool { return found.Floor != nil }
		}
		f.positive = p.Value == 0
	default:
		f.cause += ", far more than have any value nearby" + readings.CodeAdvice("", p.Value)
	}
	return f
}
