package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
)

// A fit treats the two ends of the line differently, since amounts crowd against their lowest value. So that the
// sign of the readings does not matter, data whose long tail is the lower one are fitted with their signs changed.

// sign is 1, or −1 for a fit to the mirror image of the data.
type sign float64

// signFor returns −1 for data that lean to the left, or that end above at a pile of zeros.
func signFor(d estimator.Data) sign {
	if d.Usual {
		return 1
	}
	means := make(stats.Sorted, 0, len(d.W))
	lowest, highest, zeros := math.Inf(1), math.Inf(-1), 0
	for j, w := range d.W {
		if d.Weights != nil && d.Weights[j] == 0 {
			continue
		}
		means = append(means, stat.Mean(w, nil))
		for _, v := range w {
			lowest, highest = min(lowest, v), max(highest, v)
			if v == 0 {
				zeros++
			}
		}
	}
	slices.Sort(means)
	lean := means.Quantile(0.1) + means.Quantile(0.9) - 2*means.Median()
	const rounding = 1e-9 // of the range, within which coarse readings may be symmetric
	const fewestInPile = 5
	switch {
	case zeros >= fewestInPile && (lowest == 0 || highest == 0):
		lean = lowest + highest
	case math.Abs(lean) <= rounding*(highest-lowest):
		lean = stat.Moment(3, means, nil)
	}
	if lean < 0 {
		return -1
	}
	return 1
}

// data returns d with its readings times s, so that each kind of limit may become the other.
func (s sign) data(d estimator.Data) estimator.Data {
	if s > 0 {
		return d
	}
	free := slices.Concat(d.W...)
	for i, w := range free {
		free[i] = 0 - w // which leaves no negative zero
	}
	d.W = slices.Clone(d.W)
	for j, w := range d.W {
		d.W[j], free = free[:len(w):len(w)], free[len(w):]
	}
	d.Censored, d.CensoredAbove = d.CensoredAbove, d.Censored
	return d
}

// law returns that of s times an error.
func (s sign) law(law estimator.ErrorLaw) estimator.ErrorLaw {
	if skewed, ok := law.(estimator.Asymmetric); ok && s < 0 {
		return mirroredLaw{law, skewed}
	}
	return law
}

type mirroredLaw struct {
	estimator.ErrorLaw
	original estimator.Asymmetric
}

func (l mirroredLaw) Phase(t float64) float64 { return -l.original.Phase(t) }

// ends returns those of the range from low to high, after it is multiplied by s.
func (s sign) ends(low, high float64) (float64, float64) {
	if s < 0 {
		return 0 - high, 0 - low
	}
	return low, high
}

// interval returns i times s.
func (s sign) interval(i estimator.Interval) estimator.Interval {
	i.Estimate = s.times(i.Estimate)
	i.Low, i.High = s.ends(i.Low, i.High)
	return i
}

// times returns s·v, but never a negative zero.
func (s sign) times(v float64) float64 { return float64(s)*v + 0 }

// share returns the share of X under the value that has the share p of s·X under it.
func (s sign) share(p float64) float64 {
	if s < 0 {
		return 1 - p
	}
	return p
}
