package standard

import "math"

// Range is the values of X from Low to High.
type Range struct{ Low, High float64 }

// Unbounded returns the whole line.
func Unbounded() Range { return Range{math.Inf(-1), math.Inf(1)} }

// LevelAt returns the p quantile of the subjects' levels.
func (d *Data) LevelAt(p float64) float64 {
	return d.Subjects[int(math.Round(p*float64(len(d.Subjects)-1)))].Level
}

// EndsAbruptly reports whether the lowest reading is too near the centre to lie in a tail.
func (d *Data) EndsAbruptly() bool {
	const tailStart = -1.8 // all but the smallest normal samples reach under this
	return d.Recording.Lowest > tailStart
}

// AreAmounts reports whether the readings are like amounts of something: they
// crowd against their lowest value, and have a long tail above. Many limits would give any readings that look.
func (d *Data) AreAmounts() bool {
	const leastSkew = 2.3 // how many times as far out the 90% quantile must be as the 10%
	return d.EndsAbruptly() && d.ShareBelow() <= manyCutOff && d.LevelAt(0.9) > -leastSkew*d.LevelAt(0.1)
}

// LogHeight returns the log of x's height above the lowest reading, over that of the centre.
// The SD of an amount's error is often a power of that height.
func (d *Data) LogHeight(x float64) float64 {
	const offset = 0.01 // keeps it finite at the lowest reading
	height := max(x-d.Recording.Lowest, 0) + offset
	atCenter := max(-d.Recording.Lowest, 0) + offset
	return math.Log(height / atCenter)
}

// SoftClip returns 2.5·tanh(x/2.5), which is about x over the bulk of the data, and bounded.
// The log of an SD is a polynomial in this, so that it cannot run off in a tail.
func SoftClip(x float64) float64 {
	const bound = 2.5
	return bound * math.Tanh(x/bound)
}

// UsualSize is the number of subjects for which the spacings of bins and knots are stated.
const UsualSize = 250

// Refinement returns min((n/250)^(−1/7), 1). It multiplies those spacings, so that more subjects can show more detail.
func (d *Data) Refinement() float64 {
	const rate = -1.0 / 7
	return min(math.Pow(d.Size/UsualSize, rate), 1)
}

// Sharpening returns √Repeats, by which a subject's mean error is narrower than a reading's, but at most 4. Bins
// need not keep up with more than that: an SD of two bins gains only 2% of its variance from X lying off their centres.
func (d *Data) Sharpening() float64 {
	const most = 4
	return min(math.Sqrt(d.Repeats), most)
}
