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

// outlier is reading k of subject j, which a gap parts from that subject's other readings.
type outlier struct {
	j, k int
	gap  float64
}

// outliers looks in every subject of the file for a gap between repeats that even a Laplace
// error would hardly give. It leaves alone a spread that a logarithm would make constant.
func (v *view) outliers(s spread) *finding {
	const minShare = 0.05 // of the sum of squares within subjects
	if len(v.rows) < FewPairs || s.logsHelp {
		return nil
	}
	limit := v.gapLimit(s)
	if limit == 0 {
		return nil
	}
	var firsts []float64
	for _, row := range v.rows {
		firsts = append(firsts, row[0])
	}
	center := stats.Sort(firsts).Median()

	var found []outlier
	var allSquares, outlierSquares float64
	var sorted []int // reused for each subject
	for j, w := range v.w {
		sorted = sorted[:0]
		sum := 0.0
		for k := range w {
			if v.usable(j, k) {
				sorted = append(sorted, k)
				sum += w[k]
			}
		}
		slices.SortFunc(sorted, func(a, b int) int { return cmp.Compare(w[a], w[b]) })
		mean := sum / float64(len(sorted))
		squares := 0.0
		for _, k := range sorted {
			squares += (w[k] - mean) * (w[k] - mean)
		}
		allSquares += squares
		if k, gap := widestGap(w, sorted, center); gap > limit {
			found = append(found, outlier{j, k, gap})
			outlierSquares += squares
		}
	}
	if outlierSquares <= minShare*allSquares {
		return nil
	}
	return v.describeOutliers(found, math.Sqrt(allSquares/(allSquares-outlierSquares)))
}

// gapLimit returns the gap that Laplace errors exceed, in any of the file's n subjects, with
// about the chance significance. For errors of scale b, the distance between two repeats has
//
//	P(|W₂ − W₁| > x·b) = (1 + x/2)·exp(−x).
//
// That is 0.2 at x = 2.4, so b is estimated by the distances' 80% quantile over 2.4, which
// outliers hardly move. It is significance/n at x = log(n/significance) + log(1 + x/2),
// where the last term is about 2.
func (v *view) gapLimit(s spread) float64 {
	const (
		share, scalesAtShare = 0.8, 2.4
		maxGroups            = 20
	)
	var distances []float64
	for _, row := range v.rows {
		distances = append(distances, math.Abs(row[1]-row[0]))
	}
	quantile := stats.Sort(distances).Quantile(share)
	if s.degree > 0 { // the spread varies, so take it at the level where it is largest
		groups := min(len(s.distances)/minSubjects, maxGroups)
		for i := range groups {
			quantile = max(quantile, stats.Sort(s.group(i, groups)).Quantile(share))
		}
	}
	x := math.Log(float64(len(v.in.W))/significance) + 2
	margin := 1 + 2/math.Sqrt(float64(len(v.rows))) // for the quantile's sampling error
	return quantile * x / scalesAtShare * margin
}

// widestGap finds the widest gap between the readings w[k] whose indices are sorted by value.
// It returns the gap and the reading beside it, on the side that has fewer readings or, if the
// sides have equally many, on the one farther from center.
func widestGap(w []float64, sorted []int, center float64) (k int, gap float64) {
	for i := 1; i < len(sorted); i++ {
		below, above := sorted[i-1], sorted[i]
		if w[above]-w[below] <= gap {
			continue
		}
		gap = w[above] - w[below]
		k = above
		countBelow, countAbove := i, len(sorted)-i
		if countBelow < countAbove || countBelow == countAbove && center-w[below] > w[above]-center {
			k = below
		}
	}
	return k, gap
}

// describeOutliers names the worst few. inflation is the factor by which they raise the error's SD.
func (v *view) describeOutliers(outliers []outlier, inflation float64) *finding {
	const maxNamed = 3
	value := func(o outlier) float64 { return v.in.Original(v.in.W[o.j][o.k]) }
	slices.SortStableFunc(outliers, func(a, b outlier) int { return cmp.Compare(b.gap, a.gap) })
	var named []string
	for _, o := range outliers[:min(len(outliers), maxNamed)] {
		named = append(named, fmt.Sprintf("%.12s on %s", readings.Written(value(o)), v.in.Place(o.j, o.k)))
	}
	if len(outliers) > maxNamed {
		named = append(named, "…")
	}
	f := &finding{
		cause:    fmt.Sprintf("outliers lie far from their subjects' other repeats, in %s (%s)", texttable.Counted(len(outliers), "reading"), strings.Join(named, "; ")),
		remedy:   "correct any that are mistakes",
		modelled: func(found *likelihood.Findings) bool { return found.Outliers > 0 },
		remains:  "the estimate allows for them, but the reliability and the repeatability count them as error",
		harmless: func(fit Fitted) bool { return fit.Found != nil && fit.Found.Individual > 0 && fit.Found.Outliers == 0 },
	}
	if !math.IsInf(inflation, 0) {
		f.cause += fmt.Sprintf(", and make the error %.2f times as large", inflation)
	}

	// The worst value may be a code if most outliers have it. A lone one may only if it is zero.
	worst := value(outliers[0])
	same := 0
	for _, o := range outliers {
		if value(o) == worst {
			same++
		}
	}
	if same > len(outliers)/2 && (same > 1 || worst == 0) {
		f.remedy = readings.Written(worst) + " may be a code" + readings.CodeAdvice("", worst)
		if worst == 0 {
			f.remedy += "; if it is a true amount, give --usual"
		}
	}
	return f
}
