package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

// stray is a reading that a gap parts from its subject's others.
type stray struct {
	j, k int
	gap  float64
}

// outliers looks among all the subjects for a gap between repeats that even a Laplace error would hardly give.
// Such gaps matter if they are a twentieth of the error's variance.
func (v *view) outliers(g growth) finding {
	usual, center := v.usualGap(g)
	if usual == 0 || g.logsHelp {
		return finding{}
	}
	var strays []stray
	var all, theirs float64
	// The 80% quantile of a difference of Laplace errors is 2.4 scales, and its tail is (1 + x/2)·exp(−x).
	limit := usual * (math.Log(float64(len(v.in.W))/significance) + 2) / 2.4 * (1 + 2/math.Sqrt(float64(len(v.rows))))
	var sorted []int
	for j := range v.in.W {
		s, squares := v.widestGap(j, center, &sorted)
		if all += squares; s.gap > limit {
			strays, theirs = append(strays, s), theirs+squares
		}
	}
	if theirs <= all/20 {
		return finding{}
	}
	return v.describeStrays(strays, math.Sqrt(all/(all-theirs)))
}

// usualGap returns the 80% quantile of the differences between repeats, at the levels where they are largest, and the median reading.
func (v *view) usualGap(g growth) (usual, center float64) {
	var sizes, firsts []float64
	for _, row := range v.rows {
		sizes, firsts = append(sizes, math.Abs(row[1]-row[0])), append(firsts, row[0])
	}
	if len(sizes) < FewPairs {
		return 0, 0
	}
	usual = stats.Sort(sizes).Quantile(0.8)
	for part, parts := 0, min(len(g.sizes)/minSubjects, 20); part < parts && g.shape > 0; part++ {
		usual = max(usual, stats.Sort(g.part(part, parts)).Quantile(0.8))
	}
	return usual, stats.Sort(firsts).Median()
}

// widestGap returns the reading beside it, on the side that has fewer or is farther from the centre, and the subject's sum of squares.
func (v *view) widestGap(j int, center float64, scratch *[]int) (s stray, squares float64) {
	w, sorted, mean := v.in.W[j], (*scratch)[:0], 0.0
	for k := range w {
		if v.usable(j, k) {
			sorted, mean = append(sorted, k), mean+w[k]
		}
	}
	*scratch, mean = sorted, mean/float64(len(sorted))
	slices.SortFunc(sorted, func(a, b int) int { return cmp.Compare(w[a], w[b]) })
	for i, k := range sorted {
		if squares += (w[k] - mean) * (w[k] - mean); i == 0 || w[k]-w[sorted[i-1]] <= s.gap {
			continue
		}
		below := sorted[i-1]
		if s = (stray{j, k, w[k] - w[below]}); 2*i < len(sorted) || 2*i == len(sorted) && center-w[below] > w[k]-center {
			s.k = below
		}
	}
	return s, squares
}

func (v *view) describeStrays(strays []stray, inflation float64) finding {
	const named = 3
	value := func(s stray) float64 { return v.in.Original(v.in.W[s.j][s.k]) }
	slices.SortStableFunc(strays, func(a, b stray) int { return cmp.Compare(b.gap, a.gap) })
	var cells []string
	for _, s := range strays[:min(len(strays), named)] {
		cells = append(cells, fmt.Sprintf("%.12s on %s", readings.Written(value(s)), v.in.Place(s.j, s.k)))
	}
	if len(strays) > named {
		cells = append(cells, "…")
	}
	f := finding{
		cause:    fmt.Sprintf("outliers lie far from their subjects' other repeats, in %s (%s)", texttable.Counted(len(strays), "cell"), strings.Join(cells, "; ")),
		remedy:   "correct any that are mistakes",
		modelled: func(found *likelihood.Findings) bool { return found.Outliers > 0 },
		remains:  "the estimate allows for them, but the reliability and the repeatability count them as error",
	}
	if !math.IsInf(inflation, 0) {
		f.cause += fmt.Sprintf(", and make the error %.2f times as large", inflation)
	}
	same := 0
	for _, s := range strays {
		if value(s) == value(strays[0]) {
			same++
		}
	}
	if same > len(strays)/2 && (same > 1 || value(strays[0]) == 0) {
		f.remedy = readings.Written(value(strays[0])) + " may be a code" + readings.CodeAdvice("", value(strays[0]))
	}
	return f
}
