package standard

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
)

// IsLowerLimit reports whether reading k of row j is known only to be under its value.
func (d *Data) IsLowerLimit(j, k int) bool { return d.Censored != nil && d.Censored[j][k] }

// IsUpperLimit reports whether it is known only to be over its value.
func (d *Data) IsUpperLimit(j, k int) bool { return d.CensoredAbove != nil && d.CensoredAbove[j][k] }

// IsLimit reports whether it is either.
func (d *Data) IsLimit(j, k int) bool { return d.IsLowerLimit(j, k) || d.IsUpperLimit(j, k) }

// ShareBelow returns the share of the readings that are lower limits, or lie on a floor.
func (d *Data) ShareBelow() float64 { return d.lowerLimits + d.Recording.FloorShare }

// ShareAbove returns the share that are upper limits, or lie on a ceiling.
func (d *Data) ShareAbove() float64 { return d.upperLimits + d.Recording.CeilingShare }

// CutOffShare returns the share that are cut off at either end.
func (d *Data) CutOffShare() float64 { return d.ShareBelow() + d.ShareAbove() }

// findSeen returns Seen, once the recording is known.
func (d *Data) findSeen() Range {
	seen := Range{math.Inf(1), math.Inf(-1)}
	for j := 0; j < len(d.W) && d.lowerLimits+d.upperLimits > 0; j++ {
		for k, w := range d.Recorded[j] {
			if d.IsLowerLimit(j, k) {
				seen.Low = min(seen.Low, d.Standard(w))
			} else if d.IsUpperLimit(j, k) {
				seen.High = max(seen.High, d.Standard(w))
			}
		}
	}
	if math.IsInf(seen.Low, 1) {
		seen.Low = d.Recording.Floor
	}
	if math.IsInf(seen.High, -1) {
		seen.High = d.Recording.Ceiling
	}
	return seen
}

// withPilesAsLimits is for a pile that a gap parts from the other readings, as when half the detection
// limit was filled in. It returns the data with that pile marked as a limit, at the nearest other reading.
func (d *Data) withPilesAsLimits() estimator.Data {
	r, marked := d.Recording, d.Data
	marked.W, marked.Censored, marked.CensoredAbove = nil, nil, nil
	for j, recorded := range d.Recorded {
		readings := slices.Clone(recorded)
		lower, upper := make([]bool, len(readings)), make([]bool, len(readings))
		for k, w := range recorded {
			lower[k], upper[k] = d.IsLowerLimit(j, k), d.IsUpperLimit(j, k)
			switch z := d.Standard(w); {
			case d.IsLimit(j, k):
			case r.FloorGap > 0 && z <= r.Floor:
				readings[k], lower[k] = d.Original(r.Floor+r.FloorGap), true
			case r.CeilingGap > 0 && z >= r.Ceiling:
				readings[k], upper[k] = d.Original(r.Ceiling-r.CeilingGap), true
			}
		}
		marked.W = append(marked.W, readings)
		marked.Censored = append(marked.Censored, lower)
		marked.CensoredAbove = append(marked.CensoredAbove, upper)
	}
	return marked
}

// manyCutOff is the share of the readings beyond which a limit shrinks their spread too much for it to stand for that of X.
const manyCutOff = 0.3

// widenForLimits multiplies the scale by as much as cutting off that many more of a normal sample would have divided it.
func (d *Data) widenForLimits() {
	const mostShare = 0.98 // which keeps the factor finite
	share := min(max(d.ShareBelow(), d.ShareAbove()), mostShare)
	if share <= manyCutOff {
		return
	}
	factor := cutOffSD(manyCutOff) / cutOffSD(share)
	d.Scale *= factor
	d.OverallError = d.OverallError.dividedBy(factor)
	for i := range d.Subjects {
		d.Subjects[i].Level /= factor
	}
	d.findRecording()
}

// cutOffSD returns the SD of max(Z, a), where Z is standard normal and has that share under a.
func cutOffSD(share float64) float64 {
	a := distuv.UnitNormal.Quantile(share)
	density := distuv.UnitNormal.Prob(a)
	mean := a*share + density
	return math.Sqrt(a*a*share + a*density + 1 - share - mean*mean)
}
