package cli_test

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// twoPeaks is a law with detail, which a wrong error law blurs.
type twoPeaks struct{}

var lowPeak, highPeak = distuv.Normal{Mu: 85, Sigma: 5}, distuv.Normal{Mu: 115, Sigma: 5}

func (twoPeaks) Prob(x float64) float64 { return (lowPeak.Prob(x) + highPeak.Prob(x)) / 2 }

// Quantile gives each peak half of the shares. That draws from the law exactly, and is near enough to its quantiles, since the peaks hardly overlap.
func (twoPeaks) Quantile(p float64) float64 {
	if p < 0.5 {
		return lowPeak.Quantile(2 * p)
	}
	return highPeak.Quantile(2*p - 1)
}

func skewedErrors(s *sheet, x float64) (w []float64) {
	for range 3 {
		w = append(w, x+12*(s.ExpFloat64()-1))
	}
	return w
}

// serialErrors have an SD of 10, and a correlation of 0.6 between neighbours.
func serialErrors(s *sheet, x float64) (w []float64) {
	u := 10 * s.NormFloat64()
	for range 6 {
		w, u = append(w, x+u), 0.6*u+8*s.NormFloat64()
	}
	return w
}

// roundedTo rounds that share of the readings to a step, and the rest to whole numbers.
func (file simulation) roundedTo(step, share float64) simulation {
	return file.rewritten(func(s *sheet, _ int, w float64) string {
		if s.Float64() < share {
			return cellOf(step * math.Round(w/step))
		}
		return cellOf(math.Round(w))
	})
}

// repeatedFor keeps the second readings of only so many subjects.
func repeatedFor(subjects int) simulation {
	return wide(500, levels, noisy(10, 10)).then(func(s *sheet) {
		for _, row := range s.rows[subjects:] {
			row[1] = ""
		}
	})
}

// ownSDs gives each subject four readings with an SD of its own, whatever its level. That SD is in the last column.
func ownSDs(median float64) simulation {
	return wide(1000, levels, func(s *sheet, x float64) []float64 {
		sd := median * math.Exp(0.9*s.NormFloat64())
		return append(noisy(sd, sd, sd, sd)(s, x), sd)
	})
}

// missOfIntervals is the mean interval score of the subjects' 95% intervals, in SDs of the true values.
// That is an interval's width, plus 2/0.05 times any distance by which it misses.
func missOfIntervals(f *fitted, s *sheet) float64 {
	var scores []float64
	for j, r := range records(f.t, f.dir, "subjects.csv") {
		low, high := r.number("low"), r.number("high")
		scores = append(scores, high-low+2/0.05*max(low-s.x[j], s.x[j]-high, 0))
	}
	return stat.Mean(scores, nil) / stat.StdDev(s.x, nil)
}

// missOfErrorInterval is the distance of the farther end of the error SD's interval from its true value, as a share of that.
// It suits an estimate so rough that it may be near the truth by luck.
func missOfErrorInterval(truth float64) miss {
	return func(f *fitted, _ *sheet) float64 {
		return max(f.quantity("error_sd", "high")/truth-1, 1-f.quantity("error_sd", "low")/truth)
	}
}

var (
	growingSpread = wide(1000, amounts, proportional(0.5))
	oneNoisy      = wide(500, levels, noisy(4, 4, 20))
	heaped        = wide(1000, levels, noisy(5, 5)).roundedTo(10, 0.5)
	// Only the subjects whose first reading is high are measured again.
	recalled = wide(1000, levels, noisy(12, 12)).then(func(s *sheet) {
		for _, row := range s.rows {
			row[1] = textIf(valueOf(row[0]) > 105, row[1])
		}
	})
	// The third reading is from a later visit, and each visit has an error of its own.
	laterVisit = wide(500, levels, func(s *sheet, x float64) []float64 { return twoVisits(s, x)[:3] })
)

var errorRemedies = []remedy{
	{name: "growing spread, logged", file: growingSpread, flags: twoColumns, offer: "try (--log), or --usual if X is to be the arithmetic mean of the readings", miss: missOfDensity, within: 0.35},
	{name: "growing spread, usual", file: wide(1000, amounts, episodic(1, 0.5)), flags: twoColumns, offer: "or (--usual) if X is to be the arithmetic mean", miss: missOfDensity, within: 0.2},
	{
		name: "growing spread, by likelihood", flags: twoColumns, offer: "the spread between repeats" + offerOfLikelihood, miss: missOfDensity, within: 0.25,
		file: wide(1000, twoPeaks{}, func(s *sheet, x float64) []float64 { return noisy((x-60)/6, (x-60)/6)(s, x) }),
	},
	{name: "skewed error", file: wide(500, twoPeaks{}, skewedErrors), flags: threeColumns, offer: "the error is skewed" + offerOfLikelihood, miss: missOfDensity, within: 0.25},
	{name: "serial error in five readings", file: wide(500, levels, serialErrors), flags: fourColumns + ",w5", offer: "serial correlation" + offerOfLikelihood, miss: missOf("error_sd", 10), within: 0.15},
	{name: "serial error in six readings", file: wide(500, levels, serialErrors), flags: fourColumns + ",w5,w6", offer: "serial correlation" + offerOfLikelihood, miss: missOf("error_sd", 10), within: 0.15},
	{name: "selected repeats", file: recalled, flags: twoColumns, offer: "measured again" + offerOfLikelihood, miss: missOfDensity, within: 0.2},

	{name: "noisy column", file: oneNoisy, flags: threeColumns, offer: `w3 agrees less.*: leave it out of --w`, drop: ",w3", miss: missOfSubjects, within: 0.25},
	{name: "noisy rater's column", file: oneNoisy, flags: threeColumns + " --raters columns", offer: `w3 agrees less.*: leave it out of --w`, drop: ",w3", miss: missOf("error_sd", 4), within: 0.12},
	{
		name: "noisy rater", file: oneNoisy.long().labelled("rater", "A", "B", "C"), flags: byID + " --raters rater",
		offer: `leave it out, with (--where \S+)`, miss: missOf("error_sd", 4), within: 0.12,
	},
	{
		name: "column from another visit", file: laterVisit, flags: threeColumns,
		offer: `leave it out of --w, or if it is from another visit give (--visits \S+)`, miss: missOf("error_sd", math.Hypot(12, 4)), within: 0.1,
	},
	{
		name: "unequal pair", file: wide(2000, twoPeaks{}, noisy(3, 12)), flags: twoColumns,
		offer: "give (--estimator adaptive), which works from the means of pairs and so needs no equal errors", miss: missOfDensity, within: 0.4,
	},
	{
		name: "unequal pair with limits", file: wide(1000, levels, noisy(3, 15)).under(70, "<70"), flags: twoColumns,
		offer: "if you know the steadier one's error, fit it alone, with (--error-sd)", drop: ",w2", add: "3", miss: missOfSubjects, within: 0.25,
	},
	{name: "unequal subjects, known", file: ownSDs(8), flags: fourColumns, offer: "if each subject's SD is known, give (--error-sd-column)", add: "w5", miss: missOfSubjects, within: 0.45},
	{name: "unequal subjects with small errors, known", file: ownSDs(2), flags: fourColumns, offer: "if each subject's SD is known, give (--error-sd-column)", add: "w5", miss: missOfIntervals, within: 0.9},
	{name: "unequal subjects with small errors, by likelihood", file: ownSDs(2), flags: fourColumns, offer: "steadier than others" + offerOfLikelihood, miss: missOfIntervals, within: 0.9},
	{
		name: "three visits that look serial", flags: fourColumns + ",w5,w6,w7,w8,w9", offer: `if they were taken at separate visits, give (--visits \S+),`,
		file: wide(500, levels, func(s *sheet, x float64) (w []float64) {
			for range 3 {
				w = append(w, noisy(4, 4, 4)(s, x+12*s.NormFloat64())...)
			}
			return w
		}),
		miss: missOf("error_sd", math.Hypot(12, 4)), within: 0.06,
	},
	{
		name: "instrument that reads a multiple", flags: twoColumns + " --raters columns", miss: missOf("within_cv", 0.05), within: 0.1,
		file: wide(500, levels, func(s *sheet, x float64) []float64 {
			w := proportional(0.05)(s, x)
			return []float64{w[0], 2 * w[1]}
		}),
		offer: "if one reads a multiple of the other, give (--log), which makes that a shift",
	},
	{
		name: "SDs worked out from the readings", flags: twoColumns + " --error-sd-column w3,w4", drop: "--error-sd-column w3,w4", miss: missOfDensity, within: 0.2,
		file: wide(1000, levels, func(s *sheet, x float64) []float64 {
			w := noisy(x/5, x/5)(s, x)
			return append(w, math.Abs(w[0])/5, math.Abs(w[1])/5)
		}),
		offer: "drop --error-sd-column, and give (--estimator likelihood), which learns how the error varies with the level",
	},
	{
		name: "variances for SDs", flags: "--w w1 --error-sd-column w3", drop: "w3", add: "w2", miss: missOfSD, within: 0.1,
		file:  wide(500, levels, func(s *sheet, x float64) []float64 { return append(noisy(6)(s, x), 6, 36) }),
		offer: "check that they are no variances, and after --log that they are SDs of the logarithms",
	},
	{
		name: "limit in the wrong direction", file: pressures.over(108, "high"), flags: twoColumns + " --read-as high=<108", drop: "high=<108", add: "high=>108",
		offer: "check the limit and its direction, in the file or in --read-as", miss: missOfMean, within: 0.06,
	},
	{
		name: "limit that is too low", file: pressures.under(92, "ND"), flags: twoColumns + " --read-as ND=<70", drop: "ND=<70", add: "ND=<92",
		offer: "no exact one comes near that: check the limit", miss: missOfMean, within: 0.06,
	},

	{
		name: "heaps, smoothed", file: heaped, flags: twoColumns + " --bandwidth 0.7",
		offer: "to smooth it over, use a kernel estimator such as adaptive, without --bandwidth", drop: "--bandwidth 0.7", add: "--estimator adaptive", miss: missOfDensity, within: 0.15,
	},
	{name: "heaps, by likelihood", file: wide(1000, twoPeaks{}, noisy(4, 4)).roundedTo(10, 0.5), flags: twoColumns, offer: "there is heaping" + offerOfLikelihood, miss: missOfDensity, within: 0.2},
	{name: "coarse rounding", file: wide(1000, twoPeaks{}, noisy(4, 4)).roundedTo(10, 1), flags: twoColumns, offer: "rounded coarsely" + offerOfLikelihood, miss: missOfDensity, within: 0.25},

	{name: "few repeats, more taken", file: repeatedFor(5), flags: twoColumns + " --estimator naive", offer: "take more repeats, or give --error-sd", edit: redone(repeatedFor(500)), miss: missOfErrorInterval(10), within: 0.2},
	{name: "few repeats, error given", file: repeatedFor(5), flags: twoColumns + " --estimator naive", offer: "take more repeats, or give (--error-sd)", add: "10", miss: missOf("error_sd", 10), within: 0.01},
	{name: "wrong error, corrected", file: pressures, flags: twoColumns + " --error-sd 12", offer: "check its units", drop: "--error-sd 12", add: "--error-sd 5", miss: missOfSD, within: 0.05},
	{name: "wrong error, estimated", file: pressures, flags: twoColumns + " --error-sd 12", offer: "check its units, or leave it to be estimated", drop: "--error-sd 12", miss: missOfSD, within: 0.05},
	{
		name: "skewed error that was given", file: wide(500, twoPeaks{}, skewedErrors), flags: threeColumns + " --error-sd 12",
		offer: "give (--estimator likelihood) without a known error, which allows for that", drop: "--error-sd 12", miss: missOfDensity, within: 0.25,
	},
}
