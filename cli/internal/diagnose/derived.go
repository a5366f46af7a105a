package diagnose

import (
	"fmt"
	"math"
	"math/bits"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/numeric/stats"
)

// derivedColumn looks for a column of measurements that is the mean of some others, as spreadsheets often have.
// Of many columns it tries only the mean of all the others.
func derivedColumn(in *readings.Input) *finding {
	const fewColumns, mostColumns = 6, 24
	count := len(in.Names)
	if count < 3 || count > mostColumns {
		return nil
	}
	rows := fileRows(in)
	for c := count - 1; c >= 0; c-- {
		allOthers := (uint(1)<<count - 1) &^ (1 << c)
		for others := allOthers; others > 0 && (others == allOthers || count <= fewColumns); others = (others - 1) & allOthers {
			if bits.OnesCount(others) < 2 || !isMeanOf(rows, c, others) {
				continue
			}
			which := "the others"
			if others != allOthers {
				which = strings.Join(pick(in.Names, others), " and ")
			}
			return &finding{
				cause:  fmt.Sprintf("column %q is the mean of %s, and no repeat, so it makes the error too small", in.Names[c], which),
				remedy: "leave it out of --w",
			}
		}
	}
	return nil
}

// fileRows returns some of the file's rows in its own units, with NaN for what is not an exact reading.
func fileRows(in *readings.Input) (rows [][]float64) {
	const mostSubjects = 500 // are ample, since the test is all but exact
	for _, j := range stats.Spread(len(in.W), mostSubjects) {
		own := map[int32][]float64{}
		for k, w := range in.W[j] {
			field := in.Field(j, k)
			if own[field.Row] == nil {
				own[field.Row] = missing(len(in.Names))
				rows = append(rows, own[field.Row])
			}
			if !in.IsLimit(j, k) {
				own[field.Row][field.Column] = in.Original(w)
			}
		}
	}
	return rows
}

// isMeanOf reports that column c is, in nine rows of ten, far nearer to the mean of the others than those are to each other.
func isMeanOf(rows [][]float64, c int, others uint) bool {
	const (
		fewestRows, share = 8, 0.9
		// nearness is a share of the others' SD. It allows for the mean being rounded. A repeat would lie some two SDs away.
		nearness = 0.15
	)
	var distances, spreads []float64
	for _, row := range rows {
		if values := dropNaN(pick(row, others)); len(values) > 1 && present(row[c]) {
			mean, sd := stat.MeanStdDev(values, nil)
			distances, spreads = append(distances, math.Abs(row[c]-mean)), append(spreads, sd)
		}
	}
	return len(distances) >= fewestRows && stats.Sort(distances).Quantile(share) < nearness*stats.Sort(spreads).Median()
}

// pick returns the values whose bits are set.
func pick[E string | float64](values []E, set uint) (picked []E) {
	for i, v := range values {
		if set&(1<<i) != 0 {
			picked = append(picked, v)
		}
	}
	return picked
}
