package check

import (
	"iter"
	"math"

	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/search"
)

// The checks here ask whether the order of a subject's readings matters, beyond the fitted drift.

// levelled returns subject j's first readings in standard units and less their drift, in the memory of dst.
func levelled(dst []float64, d *standard.Data, j int, drift float64) []float64 {
	dst = dst[:0]
	for k, w := range d.W[j][:min(len(d.W[j]), maxReadings)] {
		dst = append(dst, d.Standard(w)-float64(d.Place(j, k))*drift)
	}
	return dst
}

// stepsOf yields how far each reading after the first lies above the mean of those before it. Independent errors make these uncorrelated.
func stepsOf(w []float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		sum := w[0]
		for k := 1; k < len(w) && yield(k-1, w[k]-sum/float64(k)); k++ {
			sum += w[k]
		}
	}
}

// shiftsOf returns the mean of each of those steps, once that drift is taken off.
func shiftsOf(d *standard.Data, drift float64) (shifts []weightedMean) {
	var w []float64
	for s := range d.AtMost(maxSubjects).All {
		w = levelled(w, d, s.Index, drift)
		for k, step := range stepsOf(w) {
			if k == len(shifts) {
				shifts = append(shifts, weightedMean{})
			}
			shifts[k].add(d.Weight(s.Index), step)
		}
	}
	return shifts
}

// columnsMisfit tests whether each reading has the mean of those before it, with Bonferroni's rule over the readings.
func columnsMisfit(d *standard.Data, fit Fit) string {
	const level = 0.005
	if fit.Drift != 0 && d.CutOffShare() > 0 { // a limit hides some of a drift
		return ""
	}
	// A shift s matters if s/2 is a standard error of the mean, or if s²/2 is one of the error's variance.
	least := min(2/math.Sqrt(d.Size), math.Sqrt(2*fit.ErrorVariance*math.Sqrt(2/d.Size)))
	if anyIsOffZero(shiftsOf(d, fit.Drift), level, least) {
		return "the readings differ by their place in the order, as when each is by another rater or instrument"
	}
	return ""
}

// lags sums up the pairs of a subject's readings that share no visit, by how many readings apart they are.
type lags struct {
	// trend has each subject's Σ (lag − its mean lag)·|difference|, and distance is Σ w·|difference|.
	trend    weightedMean
	distance float64
	// pairs[l] is the weight of the pairs with the lag l, and centred[l] is that times the lag less the subject's mean lag.
	pairs, centred [maxReadings]float64
}

// add takes a subject's readings. A difference counts as no more than largest.
func (l *lags) add(w []float64, visits []int, weight, largest float64) {
	var count [maxReadings]float64
	var pairs, sumLags, sumDistances, sumProducts float64
	for b := range w {
		for a := range b {
			if visits != nil && visits[a] == visits[b] {
				continue
			}
			lag, distance := float64(b-a), min(math.Abs(w[b]-w[a]), largest)
			count[b-a]++
			pairs++
			sumLags += lag
			sumDistances += distance
			sumProducts += lag * distance
		}
	}
	if pairs < 2 {
		return
	}
	meanLag := sumLags / pairs
	l.trend.add(weight, sumProducts-meanLag*sumDistances)
	l.distance += weight * sumDistances
	for lag, c := range count {
		l.pairs[lag] += weight * c
		l.centred[lag] += weight * c * (float64(lag) - meanLag)
	}
}

// meanCorrelation returns that of the pairs' errors. It takes errors l readings apart to have the correlation
// R^l, so that their distance goes as √(1 − R^l), and finds the R that gives the trend that was seen.
func (l *lags) meanCorrelation() float64 {
	const mostCorrelation, halvings = 0.9, 30
	tooSmall := func(r float64) bool {
		var trend, distance float64
		for lag := range l.pairs {
			root := math.Sqrt(1 - math.Pow(r, float64(lag)))
			trend += l.centred[lag] * root
			distance += l.pairs[lag] * root
		}
		return trend/distance < l.trend.sum/l.distance
	}
	r, _ := search.Bisect(tooSmall, 0, mostCorrelation, halvings)
	var mean weightedMean
	for lag, weight := range l.pairs {
		mean.add(weight, math.Pow(r, float64(lag)))
	}
	return mean.mean()
}

// These are the limits of one-sided tests of a trend with the lag, at 10% and 1.5%.
const someEvidence, strongEvidence = 1.28, 2.17

func lagsOf(d *standard.Data, fit Fit) *lags {
	const largestDifference = 4 // in error SDs, so that outliers do not drown the test
	l := new(lags)
	var w []float64
	for s := range d.AtMost(maxSubjects).All {
		var visits []int
		if d.Visits != nil {
			visits = d.Visits[s.Index]
		}
		w = levelled(w, d, s.Index, fit.Drift)
		l.add(w, visits, d.Weight(s.Index), largestDifference*math.Sqrt(fit.ErrorVariance))
	}
	return l
}

// serialMisfit tests whether readings differ more the farther apart they are. If their errors have the mean
// correlation c, the differences show only 1 − c of the error's variance, and the rest passes for X's.
// It returns that rest if there is some evidence of it, and a misfit too if the evidence is strong and the rest matters.
func serialMisfit(d *standard.Data, fit Fit) (shared float64, misfit string) {
	if !math.IsNaN(fit.GivenVariance) || fit.Serial != 0 { // the fit then has all of the error
		return 0, ""
	}
	l := lagsOf(d, fit)
	if !(l.trend.z() > someEvidence) {
		return 0, ""
	}
	c := l.meanCorrelation()
	shared = fit.ErrorVariance * c / (1 - c)
	varianceSE := math.Sqrt(2 / d.Size) // of the levels, whose variance is 1
	if l.trend.z() > strongEvidence && shared > varianceSE {
		misfit = "readings that are close in order are more alike than others, as under serial correlation, so part of the error passes for X"
	}
	return shared, misfit
}
