package diagnose

import (
	"math"
	"slices"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/numeric/recording"
)

// pile is a value that far more readings have than its neighbours.
type pile struct {
	// Tally has the value in the file's units, and its count in the record.
	recording.Tally
	// scaled is the value as W has it.
	scaled float64
	// total is its count in the whole file, and firstPlace says where it is first.
	total      int
	firstPlace string
	// side is the end that it lies at, if any. next is then the nearest other value, and gap the distance to that if it is wide.
	side      readings.Side
	next, gap float64
}

// findPiles returns the few largest, in that order. Amounts have real zeros, and usual portions, so only their highest value can be one.
func (r *record) findPiles() (piles []*pile) {
	const (
		most = 3
		// A lesser pile needs this share of the readings, or else chance would often add one.
		minLesserShare = 0.01
		minShare       = 0.002 // of all the readings
		neighbours     = 3     // distinct values on each side
		// A pile has minRatio times the count of any neighbour, and minExtra
		// readings more, since small counts reach that ratio by chance.
		minRatio, minExtra = 4, 4
		// Two piles side by side would hide each other. So a neighbour is passed over if both have twinRatio times the count of any other.
		twinRatio = 10
	)
	if len(r.tallies) <= 2*neighbours {
		return nil
	}
	total := float64(len(r.sorted))
	for i, t := range r.tallies {
		if t.Count <= minShare*total || r.isHeap(i) || r.in.Usual && i < len(r.tallies)-1 {
			continue
		}
		below := r.tallies[max(i-neighbours, 0):i]
		above := r.tallies[i+1 : min(i+1+neighbours, len(r.tallies))]
		nearby := slices.SortedFunc(slices.Values(slices.Concat(below, above)), recording.ByCount)
		commonest := nearby[len(nearby)-1]
		if second := nearby[len(nearby)-2]; min(t.Count, commonest.Count) >= twinRatio*(second.Count+1) {
			commonest = second
		}
		p := r.pileAt(i)
		// Beyond a gap, it need only be the commonest.
		if t.Count >= minRatio*commonest.Count+minExtra || p.gap > 0 && t.Count >= commonest.Count+minExtra {
			piles = append(piles, p)
		}
	}
	slices.SortStableFunc(piles, func(a, b *pile) int { return recording.ByCount(b.Tally, a.Tally) })
	for i, p := range piles {
		if i == most || i > 0 && p.Count < minLesserShare*total {
			return piles[:i]
		}
		p.locate(r.in)
	}
	return piles
}

func (r *record) pileAt(i int) *pile {
	p := &pile{Tally: r.tallies[i]}
	switch i {
	case 0:
		p.side, p.next = readings.Under, r.tallies[1].Value
	case len(r.tallies) - 1:
		p.side, p.next = readings.Over, r.tallies[i-1].Value
	default:
		return p
	}
	p.gap = recording.Gap(r.tallies, i)
	if beyondSecond := recording.Gap(r.tallies[1:], 0); i == 0 && p.gap == 0 && beyondSecond > 0 { // as with the limits of two batches
		p.next = r.tallies[2].Value
		p.gap = p.next - p.Value
	}
	// A value off the readings' lattice was not read, however near it is.
	if distance := math.Abs(p.next - p.Value); r.Unit > 0 && distance > r.Unit && !(recording.Lattice{Origin: p.next, Step: r.Unit}).Holds(p.Value) {
		p.gap = distance
	}
	return p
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
	first := math.MaxInt
	for j := range in.W {
		for k, w := range in.W[j] {
			if in.IsLimit(j, k) || in.Original(w) != p.Value {
				continue
			}
			if line := in.Line(j, k); line < first {
				first, p.scaled = line, w
				p.firstPlace = in.Place(j, k)
			}
			p.total++
		}
	}
}
