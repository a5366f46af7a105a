package curve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/recording"
)

// count is the family of a count, with the log link. Its mean is average·exp(rate·η), so it is never
// negative. The variance of its noise is in proportion to a power of the mean, and no law is assumed.
type count struct {
	units standard.Units
	// average is that of the responses, in those units.
	average float64
	// rate is the responses' SD over their mean, or 1 if that is less. So η counts SDs where the counts are large.
	rate float64
}

// AreCounts reports whole responses, none negative, whose mean is near enough to zero for that bound to matter.
// Whole numbers that are farther from it, such as blood pressures, are continuous ones that were rounded.
func AreCounts(distinct []recording.Tally) bool {
	const farFromZero = 5 // SDs, as a Poisson count is whose mean is 25
	notCount := func(t recording.Tally) bool { return t.Value < 0 || t.Value != math.Floor(t.Value) }
	if slices.ContainsFunc(distinct, notCount) {
		return false
	}
	values, counts := make([]float64, len(distinct)), make([]float64, len(distinct))
	for i, t := range distinct {
		values[i], counts[i] = t.Value, t.Count
	}
	mean, sd := stat.PopMeanStdDev(values, counts)
	return mean < farFromZero*sd
}

// NewCount returns the family of a count, which is fitted with the standard deviation 1.
func NewCount(d *standard.Data, distinct []recording.Tally) (Family, error) {
	moments, err := unitsOf(d, distinct)
	average := moments.Center / moments.Scale
	return count{units: standard.Units{Scale: moments.Scale}, average: average, rate: min(1/average, 1)}, err
}

// OfCounts reports a fit in this family.
func (f *Fit) OfCounts() bool {
	_, is := f.family.(count)
	return is
}

func (c count) Units() standard.Units { return c.units }

func (c count) inverseLink(eta float64) float64 {
	const maxExponent = 30 // so that neither a wild step nor the end of a band can overflow
	return c.average * math.Exp(min(max(c.rate*eta, -maxExponent), maxExponent))
}

func (c count) linkSlope(eta float64) float64 { return c.rate * c.inverseLink(eta) }

func (count) meanRange() (least, most, event float64) { return 0, math.Inf(1), 1 }

func (count) broadPreference() float64 { return 0 }

func (c count) spreadTerm(_, mean float64) float64 {
	const offset = 0.05 // keeps a stretch of zeros from getting all the weight
	return math.Log(mean/c.average + offset)
}

// spreadPrior puts the power between that of a Poisson count, which is 1, and that of a much overdispersed one, which is 2.
func (count) spreadPrior() newton.Prior { return newton.Prior{Mean: 1.3, SD: 0.4} }
