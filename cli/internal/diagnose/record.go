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

// record is how the readings were written down, in the file's units.
type record struct {
	recording.Pattern
	// values are those of the checked subjects, without limits and likely codes.
	values []recording.Tally
	sorted stats.Sorted
	// pile is the place in values of one that far more readings have than its neighbours, or −1.
	pile int
	// piledAt is that value as W has it, or NaN. It is first at pilePlace, and piledCount times in all.
	piledAt    float64
	pilePlace  string
	piledCount int
	digits     digits
}

func newRecord(in *readings.Input) *record {
	r := new(record)
	var subjects [][]float64
	for _, j := range stats.Spread(len(in.W), checkedSubjects) {
		var kept []float64
		for k, w := range in.W[j] {
			if !in.IsLimit(j, k) && !slices.Contains(in.Suspects, w) {
				kept = append(kept, in.Original(w))
			}
		}
		subjects = append(subjects, kept)
	}
	r.sorted = slices.Concat(subjects...)
	r.values = recording.Tallied(r.sorted)
	r.Pattern = recording.Find(r.values, stat.StdDev(r.sorted, nil))
	if r.pile = r.findPile(); r.Share == 0 && r.Unit > 0 {
		for j := 0; j < len(subjects) && r.pile >= 0; j++ {
			subjects[j] = slices.DeleteFunc(subjects[j], func(w float64) bool { return w == r.values[r.pile].Value })
		}
		r.digits = findDigits(subjects, r.Unit, r.sorted.Quantile(0.98)-r.sorted.Quantile(0.02))
	}
	r.locatePile(in)
	return r
}

// period is that of the heaps or the digits, in the units of W. After a logarithm it is taken at the lower quartile.
func (r *record) period(in *readings.Input) float64 {
	period := max(r.digits.period, r.Heaps.Step)
	if in.Log && period > 0 {
		return period / r.sorted.Quantile(0.25)
	}
	return period
}

func (r *record) heaped(in *readings.Input) finding {
	f := finding{
		cause:  fmt.Sprintf("there is heaping (about %.0f%% of the readings are rounded to multiples of %.4g)", 100*r.Share, r.Heaps.Step),
		remedy: "to smooth it over, use a kernel estimator such as adaptive, without --bandwidth", smoothable: true,
	}
	switch d := r.digits; {
	case r.Share > 0:
		f.modelled = func(found *likelihood.Findings) bool { return found.Heaped > 0 }
	case d.period > 0:
		f.cause = fmt.Sprintf("there is digit preference, a kind of heaping (on dividing by %.4g, the remainder %.4g is %.2f times as common as %.4g)", d.period, d.favoured, d.ratio, d.shunned)
		f.harmless = func(fit Fitted) bool { return fit.Estimate != nil && !d.followedBy(fit.Estimate, in, r.sorted) }
	default:
		return finding{}
	}
	f.cause += ", which makes false peaks"
	return f
}

// coarse reports rounding that is over a sixth of the error's variance.
func (r *record) coarse(in *readings.Input, sd float64) finding {
	if in.Log || r.Unit < math.Sqrt2*sd {
		return finding{}
	}
	return finding{
		cause:    fmt.Sprintf("the readings are rounded coarsely (to multiples of %.4g, where the error's SD is %.3g)", r.Unit, sd),
		modelled: func(found *likelihood.Findings) bool { return found.Rounding > 0 },
	}
}
