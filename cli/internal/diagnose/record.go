package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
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

func recordOf(in *readings.Input) *record {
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

// findPile takes the largest that has a 500th of the readings.
func (r *record) findPile() int {
	const neighbours = 3
	pile, most := -1, float64(len(r.sorted))/500
	for i, t := range r.values {
		if t.Count <= most || len(r.values) <= 2*neighbours || r.isHeap(i) {
			continue
		}
		near := slices.Concat(r.values[max(i-neighbours, 0):i], r.values[i+1:min(i+1+neighbours, len(r.values))])
		if t.Count >= 4*slices.MaxFunc(near, recording.ByCount).Count+4 {
			pile, most = i, t.Count
		}
	}
	return pile
}

// isHeap reports a value on the heaps' lattice, unless it is at an end and has more readings than the next heap.
func (r *record) isHeap(i int) bool {
	t, step := r.values[i], r.Heaps.Step
	return r.Share > 0 && r.Heaps.Holds(t.Value) && (i > 0 && i < len(r.values)-1 || t.Count <= r.countAt(t.Value-step, step/1000)+r.countAt(t.Value+step, step/1000))
}

// countAt returns the readings at the first value within a slack of v.
func (r *record) countAt(v, slack float64) float64 {
	i, _ := slices.BinarySearchFunc(r.values, v-slack, func(t recording.Tally, v float64) int { return cmp.Compare(t.Value, v) })
	if i == len(r.values) || r.values[i].Value > v+slack {
		return 0
	}
	return r.values[i].Count
}

func (r *record) locatePile(in *readings.Input) {
	r.piledAt = math.NaN()
	for j := 0; j < len(in.W) && r.pile >= 0; j++ {
		for k, v := range in.W[j] {
			if in.IsLimit(j, k) || in.Original(v) != r.values[r.pile].Value {
				continue
			}
			if r.piledCount++; r.piledCount == 1 {
				r.piledAt, r.pilePlace = v, in.Place(j, k)
			}
		}
	}
}

// piled tells a limit, against which the readings crowd, from a code, which few are near. sd is the error's.
func (r *record) piled(in *readings.Input, sd float64) finding {
	if r.pile < 0 {
		return finding{}
	}
	pile, near := r.values[r.pile], 0.0
	for _, t := range r.values {
		if !(math.Abs(in.Scaled(t.Value)-r.piledAt) > 2*sd) {
			near += t.Count
		}
	}
	cause := fmt.Sprintf("%s are exactly %s (the first on %s)", texttable.Counted(r.piledCount, "reading"), readings.Written(pile.Value), r.pilePlace)
	switch {
	case near < 1.5*pile.Count || r.pile > 0 && r.pile < len(r.values)-1:
		return finding{cause: cause + ", far more than have any value nearby" + readings.CodeAdvice("", pile.Value)}
	case r.pile > 0:
		return finding{cause: cause + ", the highest value, as if cut off at a limit, so the estimate has a false peak there", remedy: "to fit it as a limit, change the sign of every reading"}
	}
	f := finding{cause: cause + ", the lowest value, as if cut off at a limit, which makes a false peak", remedy: "write them as <" + readings.Written(pile.Value)}
	if !math.IsInf(r.Floor, 0) {
		f.remedy, f.modelled = "", func(found *likelihood.Findings) bool { return found.Floor != nil }
	}
	if pile.Value == 0 {
		f.options = ":lower=0"
	}
	return f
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
