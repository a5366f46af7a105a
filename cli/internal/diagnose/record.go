package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
)

// record is how the readings were written down: their rounding, and any heaps, pile or
// preferred digits. Its values are in the file's units, before any logarithm.
type record struct {
	recording.Pattern
	in *readings.Input
	// subjects has the readings of at most maxSubjects, without limits and likely codes. sorted has them all in order.
	subjects [][]float64
	sorted   stats.Sorted
	// tallies are the distinct values among those, in increasing order.
	tallies []recording.Tally
	piles   []*pile
	// digits is looked for only in rounded readings without heaps.
	digits digitPreference
}

func newRecord(in *readings.Input) *record {
	var subjects [][]float64
	for _, j := range stats.Spread(len(in.W), maxSubjects) {
		var kept []float64
		for k, w := range in.W[j] {
			if !in.IsLimit(j, k) && !slices.Contains(in.Suspects, w) {
				kept = append(kept, in.Original(w))
			}
		}
		subjects = append(subjects, kept)
	}
	r := &record{in: in, subjects: slices.Clone(subjects), sorted: slices.Concat(subjects...)}
	r.tallies = recording.Tallied(r.sorted) // which also sorts them
	r.Pattern = recording.Find(r.tallies, stat.StdDev(r.sorted, nil), recording.Marked{Below: in.Censored != nil, Above: in.CensoredAbove != nil})
	r.piles = r.findPiles()
	if r.Share > 0 || r.Unit == 0 || in.Usual {
		return r
	}

	for _, p := range r.piles { // whose last digit would look favoured
		for j := range subjects {
			subjects[j] = slices.DeleteFunc(slices.Clone(subjects[j]), func(w float64) bool { return w == p.Value })
		}
	}
	width := r.sorted.Quantile(0.98) - r.sorted.Quantile(0.02) // the range, without stray values
	r.digits = findDigitPreference(subjects, r.Unit, width)
	return r
}

// period returns the spacing of the heaps or of the preferred digits in the units of W, or zero.
// On the log scale a spacing P near the value w becomes P/w, which is taken at the lower quartile.
func (r *record) period() float64 {
	period := max(r.digits.period, r.Heaps.Step)
	if r.in.Log && period > 0 {
		return period / r.sorted.Quantile(0.25)
	}
	return period
}

// heaping reports the heaps that [recording.Find] found, or else any digit preference.
func (r *record) heaping() *finding {
	f := &finding{
		remedy:     "to smooth it over, use a kernel estimator such as adaptive, without --bandwidth",
		smoothable: true,
	}
	switch d := r.digits; {
	case r.in.Usual: // whose error is far wider than any heaps
		return nil
	case r.Share > 0:
		f.cause = fmt.Sprintf("there is heaping (about %.0f%% of the readings are rounded to multiples of %.4g)", 100*r.Share, r.Heaps.Step)
		f.modelled = func(found *likelihood.Findings) bool { return found.Heaped > 0 }
	case d.period > 0:
		f.cause = fmt.Sprintf("there is digit preference, a kind of heaping (on dividing by %.4g, the remainder %.4g is %.2f times as common as %.4g)",
			d.period, d.favoured, d.ratio, d.shunned)
		f.harmless = func(fit Fitted) bool { return fit.Estimate != nil && !r.digitsShowIn(fit.Estimate) }
	default:
		return nil
	}
	f.cause += ", which makes false peaks"
	return f
}

// coarseRounding reports rounding to a unit of at least √2 times the error's SD. Rounding adds
// the variance unit²/12, which is then a sixth of the error's or more. After a logarithm there
// is no one unit to compare.
func (r *record) coarseRounding(errorSD float64) *finding {
	if r.in.Log || r.Unit < math.Sqrt2*errorSD {
		return nil
	}
	return &finding{
		cause:    fmt.Sprintf("the readings are rounded coarsely (to multiples of %.4g, where the error's SD is %.3g)", r.Unit, errorSD),
		modelled: func(found *likelihood.Findings) bool { return found.Rounding > 0 },
	}
}
