package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

const (
	// A value this many median deviations from the median is remarked on…
	farOut = 30
	// …and this many is refused: one such value decides the whole fit.
	wild = 1000

	// A departure from the model is reported if it is significant at this level
	// and also large enough to matter, since with many subjects everything is.
	significance = 0.01
	matters      = 0.1
	// checkedValues bounds what the checks sort; a larger sample is thinned.
	checkedValues = 50_000
	// checkedColumns bounds the repeats that are compared with one another.
	checkedColumns = 8
)

// thin returns at most limit of the values, evenly spread.
func thin(values []float64, limit int) []float64 {
	if len(values) <= limit {
		return values
	}
	kept := make([]float64, limit)
	for i := range kept {
		kept[i] = values[i*len(values)/limit]
	}
	return kept
}

// checkWild looks at the value farthest from the median of some columns, which
// are those of t from first on.
func (in *Input) checkWild(t *datafile.Table, columns [][]float64, first int, l Layout) error {
	values := thin(slices.DeleteFunc(slices.Concat(columns...), math.IsNaN), checkedValues)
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
		in.warn(message)
	}
	return nil
}

// shift is the mean difference between two repeats, over subjects that have both.
type shift struct {
	from, to string
	mean, se float64
	subjects int
}

func columnShifts(names []string, columns [][]float64) []shift {
	var shifts []shift
	for b := 1; b < min(len(columns), checkedColumns); b++ {
		for a := range b {
			var differences []float64
			for row, v := range columns[b] {
				if d := v - columns[a][row]; present(d) {
					differences = append(differences, d)
				}
			}
			mean, se := stats.Mean(differences)
			shifts = append(shifts, shift{names[a], names[b], mean, se, len(differences)})
		}
	}
	return shifts
}

// pairs holds, for each subject measured twice or more, its mean, its standard
// deviation and its first two measurements.
type pairs struct{ means, spreads, firsts, seconds []float64 }

func (in *Input) pairs() pairs {
	var p pairs
	for _, w := range in.W {
		if len(w) > 1 {
			mean, sd := stat.MeanStdDev(w, nil)
			p.means, p.spreads = append(p.means, mean), append(p.spreads, sd)
			p.firsts, p.seconds = append(p.firsts, w[0]), append(p.seconds, w[1])
		}
	}
	return p
}

// checkModel warns of what the repeats say against the model. errorSD is theirs,
// and reliedOn says that the error law will come from them. What the fit has modelled is passed over.
func (in *Input) checkModel(p pairs, errorSD float64, reliedOn bool, modelled likelihood.Findings) {
	repeated := len(p.means)
	switch {
	case errorSD == 0:
		in.warn("every subject's repeats are identical, so the error seems to be zero: check that they are not copies")
	case repeated > 0:
		if modelled.HighSD == 0 {
			in.warn(p.spreadWarning())
		}
		if modelled.Drift == 0 {
			in.warn(in.shiftWarning(p, errorSD))
		}
	}
	if reliedOn && repeated > 0 && repeated < fewPairs {
		in.warn("the error law rests on the repeats of only " + texttable.Counted(repeated, "subject"))
	}
}

// shiftWarning tests each pair of repeats with a paired t test.
func (in *Input) shiftWarning(p pairs, errorSD float64) string {
	shifts := in.shifts
	if shifts == nil {
		shifts = columnShifts([]string{"a subject's first row", "its second row"}, [][]float64{p.firsts, p.seconds})
	}
	for _, s := range shifts {
		if s.subjects < 3 || math.Abs(s.mean) <= matters*errorSD {
			continue
		}
		limit := distuv.StudentsT{Sigma: 1, Nu: float64(s.subjects - 1)}.Quantile(1 - significance/2/float64(len(shifts)))
		if math.Abs(s.mean) > limit*s.se {
			return fmt.Sprintf("the repeats differ systematically: %s less %s averages %.3g (standard error %.2g), "+
				"and the model takes their errors to be alike", s.to, s.from, s.mean, s.se)
		}
	}
	return ""
}

// spreadWarning tests Spearman's correlation of subjects' spreads with their means.
func (p pairs) spreadWarning() string {
	means, spreads := thin(p.means, checkedValues), thin(p.spreads, checkedValues)
	rho := stat.Correlation(ranks(means), ranks(spreads), nil)
	if !(math.Abs(rho) > max(matters, distuv.UnitNormal.Quantile(1-significance/2)/math.Sqrt(float64(len(means)-1)))) {
		return ""
	}
	if rho < 0 {
		return fmt.Sprintf("the spread between repeats shrinks as the level grows (rank correlation %.2f), and the model takes it to be constant", rho)
	}
	return fmt.Sprintf("the spread between repeats grows with the level (rank correlation %.2f), and the model takes it to be constant: try --log", rho)
}

// ranks gives tied values their mean rank.
func ranks(values []float64) []float64 {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	out := make([]float64, len(values))
	for first, end := 0, 0; first < len(order); first = end {
		for end < len(order) && values[order[end]] == values[order[first]] {
			end++
		}
		for _, i := range order[first:end] {
			out[i] = float64(first+end) / 2
		}
	}
	return out
}

// denominatorWarning names the stretches of x where the estimated density is
// below a twentieth of its peak.
func denominatorWarning(x, denominator []float64, peak float64) string {
	var stretches []string
	for first := 0; first < len(x); first++ {
		end := first
		for end < len(x) && denominator[end] < peak/20 {
			end++
		}
		if end > first {
			stretches = append(stretches, fmt.Sprintf("%.4g to %.4g", x[first], x[end-1]))
		}
		first = end
	}
	if len(stretches) == 0 {
		return ""
	}
	return fmt.Sprintf("the regression's denominator nears zero for x from %s: the curve cannot be trusted there", label(stretches))
}
