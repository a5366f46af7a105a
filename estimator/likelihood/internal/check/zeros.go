package check

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/recording"
)

// A pile of zeros may be a detection limit, or the zeros may be real, as in a day's intake of a food. Readings
// that are paired with a limit are lower than the rest, while those that are paired with a real zero need not be.

// HasRealZeros reports a pile of zeros whose subjects' other readings are nearly as high as the rest.
func HasRealZeros(d *standard.Data) bool {
	return d.ZeroFloor && !d.HasKnownSDs() && !isScale(d) && recording.ZerosPairHigh(d.Given.W)
}

// RealZeros is the misfit of a fit that has taken the readings for usual amounts, though it was not told to.
const RealZeros = "the zeros seem to be real, as when a food is not eaten every day, and the fit has had to assume that they are no limit and no code"

// zerosMisfit reports zeros that the model takes for a limit, if that puts the mean of X a standard
// error away from the readings' own. A lower bound on X vouches for a mean a little under theirs.
func zerosMisfit(d *standard.Data, fit Fit) string {
	if !d.ZeroFloor || fit.HasLowerBound || isScale(d) {
		return ""
	}
	var first weightedMean
	for _, s := range d.Subjects {
		first.add(d.Weight(s.Index), d.Standard(d.Given.W[s.Index][0]))
	}
	if math.Abs(fit.Mean-first.mean()) < first.se() {
		return ""
	}
	return "the zeros were fitted as a detection limit, but may be real, as when a food is not eaten every day"
}

// isScale reports coarse ratings, whose zero is only the end of their scale: they have raters, or another end.
func isScale(d *standard.Data) bool {
	const mostSteps = 12
	r := d.Recording
	return r.Highest-r.Lowest <= mostSteps*r.Unit && (d.Raters != nil || r.CeilingShare > 0)
}
