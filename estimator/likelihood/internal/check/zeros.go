package check

import (
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// A pile of zeros may be a detection limit, or the zeros may be real, as in a day's intake of a food. Readings
// that are paired with a limit are lower than the rest, while those that are paired with a real zero need not be.

// HasRealZeros reports a pile of zeros whose subjects' other readings are nearly as high as the rest.
func HasRealZeros(d *standard.Data) bool {
	const leastRatio = 0.75 // of their means
	if !hasZeroFloor(d) || d.Censored != nil || d.ErrorSD != nil {
		return false
	}
	var beside, others weightedMean
	for s := range d.AtMost(maxSubjects).All {
		w, group := d.W[s.Index], &others
		if slices.Contains(w, 0) {
			group = &beside
		}
		for _, v := range w {
			if v > 0 && len(w) > 1 {
				group.add(d.Weight(s.Index), v)
			}
		}
	}
	return beside.mean() > leastRatio*others.mean()
}

// RealZeros is the report on a fit that has set real zeros aside. d and repeats have the zeros.
func RealZeros(d *standard.Data, repeats [][]float64) Report {
	r := Report{Misfit: "the zeros seem to be real, as when a food is not eaten every day, and the fit has had to assume that they are equally likely for every subject"}
	if !d.Selected && d.Recording.CeilingShare == 0 {
		r.Analysis = analyse(d, repeats, Fit{GivenVariance: math.NaN()})
	}
	r.Overruled = r.Analysis != nil
	return r
}

func hasZeroFloor(d *standard.Data) bool {
	const rounding = 1e-9 // of standardising
	return math.Abs(d.Recording.Floor-d.Standard(0)) < rounding
}

// zerosMisfit reports zeros that the model takes for a limit, if that puts the mean of X a standard
// error away from the readings' own. A lower bound on X vouches for a mean a little under theirs.
func zerosMisfit(d *standard.Data, fit Fit) string {
	if !hasZeroFloor(d) || fit.HasLowerBound {
		return ""
	}
	var first weightedMean
	for _, s := range d.Subjects {
		first.add(d.Weight(s.Index), d.Standard(d.W[s.Index][0]))
	}
	if math.Abs(fit.Mean-first.mean()) < first.se() {
		return ""
	}
	return "the zeros were fitted as a detection limit, but may be real, as when a food is not eaten every day"
}
