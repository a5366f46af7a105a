package diagnose

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/recording"
)

// digitPreference is a preference among the last digits of rounded readings. The zero value is none.
type digitPreference struct {
	// period is 5 or 10, times a power of ten.
	period float64
	// On dividing by the period, favoured is the commonest remainder and shunned the rarest.
	favoured, shunned float64
	// ratio is that of their counts.
	ratio float64
}

// findDigitPreference looks for a wave with a round period in the counts of readings that are
// rounded to unit and span width. It tries the least power of ten that is long enough, and
// half of it, by [rayleighTest] at the stricter level. If both pass, the larger statistic wins.
func findDigitPreference(subjects [][]float64, unit, width float64) (best digitPreference) {
	const (
		minUnits     = 4    // in a period
		minPeriods   = 3    // in the width, so that the wave is not the shape of X
		maxPeriods   = 200  // beyond which it is too fine to show, and may come of writing so many significant digits
		minAmplitude = 0.05 // as a share of the counts
		// A sharp feature of X raises nearby frequencies too, so the wave must be
		// this many times as large as those a quarter faster and a quarter slower.
		minProminence = 2
	)
	powerOfTen := math.Pow10(int(math.Ceil(math.Log10(minUnits * unit))))
	statisticToBeat := math.Log(stricter / significance)
	rounding := recording.Lattice{Step: unit}
	for _, period := range []float64{powerOfTen, powerOfTen / 2} {
		if !rounding.Holds(period) || period < minUnits*unit || period > width/minPeriods || period < width/maxPeriods {
			continue
		}
		amplitude, statistic := rayleighTest(subjects, period)
		if statistic < statisticToBeat || amplitude < minAmplitude {
			continue
		}
		faster, _ := rayleighTest(subjects, period/1.25)
		slower, _ := rayleighTest(subjects, period/0.75)
		if amplitude > minProminence*max(faster, slower) {
			best = tallyDigits(subjects, unit, period)
			statisticToBeat = statistic
		}
	}
	return best
}

// rayleighTest measures a wave in the counts of N readings. With S_j = Σ_k exp(2πi·W_jk/period),
//
//	amplitude = 2·|Σ S_j| / N,    statistic = |Σ S_j|² / Σ |S_j|².
//
// If there is no wave the statistic is about exponential with mean 1. Summing
// within subjects first allows for the likeness of a subject's readings.
func rayleighTest(subjects [][]float64, period float64) (amplitude, statistic float64) {
	var total complex128
	var count, squares float64
	for _, repeats := range subjects {
		var sum complex128
		for _, w := range repeats {
			sum += cmplx.Rect(1, 2*math.Pi*w/period)
		}
		total += sum
		squares += real(sum * cmplx.Conj(sum))
		count += float64(len(repeats))
	}
	return 2 * cmplx.Abs(total) / count, real(total*cmplx.Conj(total)) / squares
}

// tallyDigits counts the readings by their remainder on dividing by the period.
func tallyDigits(subjects [][]float64, unit, period float64) digitPreference {
	counts := make([]float64, int(math.Round(period/unit)))
	for _, w := range slices.Concat(subjects...) {
		remainder := w - period*math.Floor(w/period)
		counts[int(math.Round(remainder/unit))%len(counts)]++
	}
	most, least := floats.MaxIdx(counts), floats.MinIdx(counts)
	return digitPreference{
		period:   period,
		favoured: float64(most) * unit,
		shunned:  float64(least) * unit,
		ratio:    counts[most] / max(counts[least], 1),
	}
}

// digitsShowIn reports whether the estimate f has a wave at the digits' period, which it is
// usually too smooth to have. The amplitude, 2·|∫ f(x)·exp(2πi·x/period) dx|, is summed over bins.
func (r *record) digitsShowIn(e estimator.Quantities) bool {
	const (
		minAmplitude  = 0.02
		binsPerPeriod = 8
		maxBins       = 20_000 // which bounds the time
		anyLevel      = 0.5    // since the interval is not used
	)
	lowest, highest := r.sorted[0], r.sorted[len(r.sorted)-1]
	binWidth := r.digits.period / binsPerPeriod
	var sum complex128
	var aboveLastEdge float64
	for i := range maxBins {
		edge := lowest + float64(i)*binWidth
		if edge >= highest {
			break
		}
		above, err := e.Above(r.in.Scaled(edge), anyLevel)
		if err != nil {
			return true
		}
		if i > 0 {
			sum += cmplx.Rect(aboveLastEdge-above.Estimate, 2*math.Pi*float64(i)/binsPerPeriod)
		}
		aboveLastEdge = above.Estimate
	}
	return 2*cmplx.Abs(sum) > minAmplitude
}
