package check

import (
	"cmp"
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// distributionMisfit compares the share of first readings under each of some values with the share that the fit
// predicts. First readings have no drift, and are not chosen for their size. The fit was made to these
// very data, so a right one is nearer to them than a binomial standard error would suggest.
func distributionMisfit(d *standard.Data, fit Fit) string {
	const (
		values, criticalZ = 15, 3
		leastGap          = 0.015 // between the shares
	)
	if fit.FirstReadingLaw == nil || d.Selected && d.Unordered {
		return ""
	}
	first, exact := firstReadings(d)
	var all weightedMean
	for _, r := range first {
		all.add(r.weight, 0)
	}
	var below float64
	next := 1 // counts the values
	for i, r := range first[:len(first)-1] {
		below += r.weight / all.weight
		const slack = 1e-9 // so that rounding does not decide which reading reaches a share
		if below+slack < float64(next)/(values+1) || r.value == first[i+1].value || r.value < exact.Low || first[i+1].value > exact.High {
			continue
		}
		next = 1 + int((below+slack)*(values+1))
		expected := recordedBelow(d, fit, r.value, first[i+1].value)
		se := math.Sqrt(max(expected*(1-expected), below*(1-below)) / all.size())
		if math.Abs(below-expected) > max(criticalZ*se, leastGap) {
			return "the readings are not distributed as the fit predicts, as when some values are favoured or cut off, or the error has an unusual law"
		}
	}
	return ""
}

// recordedBelow returns the fitted share of first readings that are recorded as at most low, given that none is recorded between that and high.
func recordedBelow(d *standard.Data, fit Fit, low, high float64) float64 {
	const rounding = 1e-9 // of standardising
	pattern, middle := d.Recording, (low+high)/2
	switch {
	case d.Usual && d.Original(low) < d.Original(high)*rounding: // which is a zero
		return fit.FirstReadingLaw(low)
	case low <= pattern.Floor:
		return fit.FirstReadingLaw(low + pattern.Unit/2)
	case high >= pattern.Ceiling:
		return fit.FirstReadingLaw(high - pattern.Unit/2)
	case pattern.Share == 0:
		return fit.FirstReadingLaw(middle)
	}
	// A heaped reading is recorded under the middle if the heap that is nearest to it lies there.
	heaps := pattern.Heaps
	boundary := heaps.Origin + heaps.Step*(math.Floor((middle-heaps.Origin)/heaps.Step)+0.5)
	return (1-pattern.Share)*fit.FirstReadingLaw(middle) + pattern.Share*fit.FirstReadingLaw(boundary)
}

type weightedReading struct{ value, weight float64 }

// firstReadings returns them in order, and the range between their limits. A usual
// amount is a mean over days of every kind, so there the subjects give each of their readings in turn.
func firstReadings(d *standard.Data) (first []weightedReading, exact standard.Range) {
	subjects := d.AtMost(maxSubjects)
	first, exact = make([]weightedReading, 0, subjects.Count()), standard.Unbounded()
	for s := range subjects.All {
		k := 0
		if d.Usual && !d.Selected {
			k = len(first) % len(d.W[s.Index])
		}
		w := d.Standard(d.Recorded[s.Index][k])
		first = append(first, weightedReading{w, d.Weight(s.Index)})
		if d.IsLowerLimit(s.Index, k) {
			exact.Low = max(exact.Low, w)
		} else if d.IsUpperLimit(s.Index, k) {
			exact.High = min(exact.High, w)
		}
	}
	slices.SortFunc(first, func(a, b weightedReading) int { return cmp.Compare(a.value, b.value) })
	return first, exact
}
