package diagnose

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
)

// digits is a preference among the last digits of rounded readings. The zero value is none.
type digits struct {
	// period is 5 or 10, times a power of ten. On dividing by it, the remainder favoured is ratio times as common as shunned.
	period, favoured, shunned, ratio float64
}

// findDigits looks for a wave in the readings' counts with a round period. It is Rayleigh's test, by subjects. The wave must
// be twice those a quarter faster and slower, which a feature of X would raise too, and it matters from 5% of the counts.
func findDigits(subjects [][]float64, unit, width float64) (best digits) {
	ten, evidence := math.Pow10(int(math.Ceil(math.Log10(4*unit)))), math.Log(10/significance)
	for _, period := range []float64{ten, ten / 2} {
		if !(recording.Lattice{Step: unit}).Holds(period) || period < 4*unit || period > width/3 {
			continue
		}
		size, statistic := wave(subjects, period)
		if statistic < evidence || size < 0.05 {
			continue
		}
		faster, _ := wave(subjects, period/1.25)
		if slower, _ := wave(subjects, period/0.75); size > 2*max(faster, slower) {
			best, evidence = tallyDigits(subjects, unit, period), statistic
		}
	}
	return best
}

// wave returns the relative amplitude at a period, and a statistic that is exponential if there is none.
func wave(subjects [][]float64, period float64) (size, statistic float64) {
	var total complex128
	var count, squares float64
	for _, readings := range subjects {
		var sum complex128
		for _, w := range readings {
			sum += cmplx.Rect(1, 2*math.Pi*w/period)
		}
		total, count, squares = total+sum, count+float64(len(readings)), squares+real(sum*cmplx.Conj(sum))
	}
	return 2 * cmplx.Abs(total) / count, real(total*cmplx.Conj(total)) / squares
}

func tallyDigits(subjects [][]float64, unit, period float64) digits {
	counts := make([]float64, int(math.Round(period/unit)))
	for _, readings := range subjects {
		for _, w := range readings {
			counts[int(math.Round((w-period*math.Floor(w/period))/unit))%len(counts)]++
		}
	}
	most, least := floats.MaxIdx(counts), floats.MinIdx(counts)
	return digits{period, float64(most) * unit, float64(least) * unit, counts[most] / max(counts[least], 1)}
}

// followedBy reports a wave of over 2% in the estimate, at that period. The likelihood estimator's density is usually too smooth for one.
func (d digits) followedBy(e estimator.Quantities, in *readings.Input, sorted stats.Sorted) bool {
	const steps, mostSteps = 8, 20_000 // in a period, and in all
	var sum complex128
	low, step, left := sorted[0], d.period/steps, 1.0
	for i := 0; i < mostSteps && low+float64(i)*step < sorted[len(sorted)-1]; i++ {
		above, err := e.Above(in.Scaled(low+float64(i)*step), 0.5)
		if err != nil {
			return true
		} else if i > 0 {
			sum += cmplx.Rect(left-above.Estimate, 2*math.Pi*float64(i)/steps)
		}
		left = above.Estimate
	}
	return 2*cmplx.Abs(sum) > 0.02
}
