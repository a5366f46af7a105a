package standard

import (
	"cmp"
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/stats"
)

// These two limits keep outliers from setting the units.
const (
	// levelReach is how many error SDs a level may lie from the subject's reading nearest to the centre.
	levelReach = 3
	// scaleReach is how far from the centre a level may count in the scale, in 10–90% ranges of the means.
	scaleReach = 1.5
)

// standardise sets the units and the levels, and sorts the subjects.
func (d *Data) standardise() {
	means := make(stats.Sorted, len(d.Subjects))
	for i, s := range d.Subjects {
		for _, w := range d.W[s.Index] {
			means[i] += w / float64(len(d.W[s.Index]))
		}
		d.Subjects[i].Level = means[i]
	}
	slices.Sort(means)
	d.Center = means.Median()

	overall := d.errorOf(d.Subjects)
	reach := levelReach * overall.SD
	for i, s := range d.Subjects {
		w := d.W[s.Index]
		innermost := min(max(d.Center, slices.Min(w)), slices.Max(w))
		d.Subjects[i].Level = min(max(s.Level, innermost-reach), innermost+reach)
	}
	bound := scaleReach * (means.Quantile(0.9) - means.Quantile(0.1))
	d.Scale = d.winsorisedSD(cmp.Or(bound, math.Inf(1)))

	d.OverallError = overall.dividedBy(d.Scale)
	d.sortSubjects()
}

// sortSubjects puts the levels in standard units, and the subjects in their order.
func (d *Data) sortSubjects() {
	for i, s := range d.Subjects {
		d.Subjects[i].Level = d.Standard(s.Level)
	}
	// Ties are broken by the readings, so that the order of the rows does not matter.
	slices.SortFunc(d.Subjects, func(a, b Subject) int {
		if a.Level != b.Level {
			return cmp.Compare(a.Level, b.Level)
		}
		return cmp.Or(slices.Compare(d.W[a.Index], d.W[b.Index]), a.Index-b.Index)
	})
}

// winsorisedSD returns the standard deviation of the levels, with each held within bound of the centre.
func (d *Data) winsorisedSD(bound float64) float64 {
	var sum, squares float64
	for _, s := range d.Subjects {
		deviation := min(max(s.Level-d.Center, -bound), bound)
		sum += deviation
		squares += deviation * deviation
	}
	n := float64(len(d.Subjects))
	return math.Sqrt(max(squares-sum*sum/n, 0) / n)
}
