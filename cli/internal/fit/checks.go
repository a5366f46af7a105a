package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

const (
	// A departure from the model is reported if it is significant at this level
	// and also large enough to matter, since with many subjects everything is.
	significance = 0.01
	matters      = 0.1
	// checkedValues bounds what the checks sort; a larger sample is thinned.
	checkedValues = 50_000
	// checkedColumns bounds the repeats that are compared with one another.
	checkedColumns = 8
)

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
				if d := v - columns[a][row]; !math.IsNaN(d) {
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

func pairsOf(in *readings.Input) pairs {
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
func checkModel(in *readings.Input, p pairs, errorSD float64, reliedOn bool, modelled likelihood.Findings) {
	repeated := len(p.means)
	switch {
	case errorSD == 0:
		in.Warn("every subject's repeats are identical, so the error seems to be zero: check that they are not copies")
	case repeated > 0:
		if modelled.HighSD == 0 {
			in.Warn(p.spreadWarning())
		}
		if modelled.Drift == 0 {
			in.Warn(shiftWarning(in, p, errorSD))
		}
	}
	if reliedOn && repeated > 0 && repeated < fewPairs {
		in.Warn("the error law rests on the repeats of only " + texttable.Counted(repeated, "subject"))
	}
}

// shiftWarning tests each pair of repeats with a paired t test.
func shiftWarning(in *readings.Input, p pairs, errorSD float64) string {
	shifts := columnShifts(in.Names, columnsOf(in))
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
	means, spreads := stats.Thin(p.means, checkedValues), stats.Thin(p.spreads, checkedValues)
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
	return fmt.Sprintf("the regression's denominator nears zero for x from %s: the curve cannot be trusted there", readings.Label(stretches))
}

// Cautions checks the model's assumptions, for data that will not go through
// Fit. It returns every warning, and what was skipped.
func Cautions(in *readings.Input) []string {
	if s, err := estimator.NewSample(in.Data); err == nil {
		checkModel(in, pairsOf(in), math.Sqrt(s.ErrorVariance()), true, likelihood.Findings{})
	}
	in.Warn(strings.TrimPrefix(in.Skipped.String(), "; "))
	return in.Warnings
}

func columnsOf(in *readings.Input) (columns [][]float64) {
	for c := 0; c < len(in.Names) && !in.Long; c++ {
		columns = append(columns, slices.Repeat([]float64{math.NaN()}, len(in.W)))
	}
	for j := 0; j < len(in.W) && columns != nil; j++ {
		for k, w := range in.W[j] {
			columns[in.Cell(j, k).Column][j] = w
		}
	}
	return columns
}
