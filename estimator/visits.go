package estimator

import (
	"slices"

	"example.com/simstudy/internal/numeric/reuse"
)

// visitMeans turns measurements into repeats, reusing its memory.
type visitMeans struct {
	repeats       [][]float64
	values        []float64
	labels, sizes []int
}

// of returns each subject's visit means, in the order that the visits first
// appear. Without visits the measurements are the repeats.
func (v *visitMeans) of(d Data) [][]float64 {
	if d.Visits == nil {
		return d.W
	}
	total := 0
	for _, w := range d.W {
		total += len(w)
	}
	v.repeats, v.values = reuse.Resize(v.repeats, len(d.W)), reuse.Zeroed(v.values, total)
	free := v.values
	for j, w := range d.W {
		v.labels, v.sizes = v.labels[:0], v.sizes[:0]
		for k, label := range d.Visits[j] {
			i := slices.Index(v.labels, label)
			if i < 0 {
				i, v.labels, v.sizes = len(v.labels), append(v.labels, label), append(v.sizes, 0)
			}
			v.sizes[i]++
			free[i] += (w[k] - free[i]) / float64(v.sizes[i])
		}
		count := len(v.labels)
		v.repeats[j], free = free[:count:count], free[count:]
	}
	return v.repeats
}
