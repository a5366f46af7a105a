package standard

import (
	"math"

	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/selection"
	"example.com/simstudy/internal/numeric/stats"
)

// The methods here find out how the readings were taken and written down.

// maxSubjects bounds the cost of sorting, where a part of the data will do.
const maxSubjects = 20_000

func (d *Data) findSelection() {
	subjects := d.AtMost(maxSubjects)
	readings := make([][]float64, 0, subjects.Count())
	for s := range subjects.All {
		readings = append(readings, d.W[s.Index])
	}
	d.Selection = selection.Find(readings)
	d.Selected = d.Selection != selection.None
}

// findFirstOffset takes the median over the subjects that have repeats.
func (d *Data) findFirstOffset() {
	const little = 0.2 // which the grid's margin covers
	var offsets []float64
	for s := range d.AtMost(maxSubjects).All {
		if w := d.W[s.Index]; len(w) > 1 {
			offsets = append(offsets, d.Standard(w[0])-s.Level)
		}
	}
	if offsets != nil && !d.Unordered {
		median := stats.Sort(offsets).Median()
		d.FirstOffset = math.Copysign(max(math.Abs(median)-little, 0), median)
	}
}

// findRecording looks for rounding, heaps and piles in the ties among the readings that are not limits.
func (d *Data) findRecording() {
	subset := d.AtMost(maxSubjects)
	readings := make([]float64, 0, subset.Count()*int(math.Ceil(d.Repeats)))
	for s := range subset.All {
		for k, w := range d.Recorded[s.Index] {
			if !d.IsLimit(s.Index, k) {
				readings = append(readings, d.Standard(w))
			}
		}
	}
	d.Recording = recording.Find(recording.Tallied(readings), 1, recording.Marked{Below: d.lowerLimits > 0, Above: d.upperLimits > 0})
}
