package readings

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/numeric/stats"
)

const (
	// A value this many median deviations from the median is remarked on…
	farOut = 30
	// …and this many is refused: one such value decides the whole fit.
	wild = 1000

	// wildValues bounds those that are sorted.
	wildValues = 50_000
)

// checkWild looks at the value farthest from the median of some columns, which
// are those of t from first on.
func (in *Input) checkWild(t *datafile.Table, columns [][]float64, first int, l Layout) error {
	values := stats.Thin(slices.DeleteFunc(slices.Concat(columns...), math.IsNaN), wildValues)
	median := stats.Sort(values).Median()
	for i, v := range values {
		values[i] = math.Abs(v - median)
	}
	deviations := stats.Sort(slices.DeleteFunc(values, func(d float64) bool { return d == 0 }))
	if len(deviations) == 0 {
		return nil
	}
	var row, column int
	farthest := 0.0
	for c := range columns {
		for r, v := range columns[c] {
			if d := math.Abs(v-median) / deviations[(len(deviations)-1)/2]; d > farthest {
				farthest, row, column = d, r, first+c
			}
		}
	}
	message := fmt.Sprintf("%s: %.40s lies %.3g times as far from the median as is typical", t.Place(row, column), t.Columns[column][row], farthest)
	switch {
	case farthest > wild && !l.AllowWild:
		return fmt.Errorf("%s; correct it, try --log, or give --allow-wild to keep it", message)
	case farthest > farOut:
		in.Warn(message)
	}
	return nil
}
