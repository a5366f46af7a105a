package cli_test

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

var (
	peaked = wide(500, twoPeaks{}, noisy(6, 6))
	// One subject, who is far from typical, has as many readings as all the rest.
	oneHeavySubject = wide(200, levels, noisy(5, 5)).long().then(func(s *sheet) {
		s.x = append(s.x, 125)
		for range 400 {
			s.rows = append(s.rows, []string{"heavy", cellOf(noisy(5)(s, 125)[0])})
		}
	})
	// The less of a food a subject eats, the more days pass without it, so the zeros look like a floor.
	rarelyEaten = wide(1000, distuv.Exponential{Rate: 1}, func(s *sheet, x float64) []float64 {
		w := make([]float64, 4)
		for k := range w {
			if share := 1 - math.Exp(-2*x); s.Float64() < share {
				w[k] = x / share * s.ExpFloat64()
			}
		}
		return w
	})
	withSDs = pressures.labelled("sd", "5")
)

const tooNarrow = twoColumns + " --error-sd 5 --error normal --bandwidth 0.8"

var methodRemedies = []remedy{
	{name: "smoothed density", file: peaked, flags: twoColumns, offer: "(--estimator likelihood) is usually closer to the truth", miss: missOfDensity, within: 0.25},
	{name: "smoothed slope", file: responding(wide(500, levels, noisy(10, 10))), flags: regressing, offer: "(--estimator likelihood) corrects it", miss: missOfLine, within: 0.12},
	{
		name: "smoothed quantile", file: wide(2000, twoPeaks{}, noisy(9, 9)), flags: twoColumns + " --estimator unknown --quantiles 0.95 --resamples 20",
		offer: "give (--estimator likelihood), whose intervals do", miss: missOf("quantile", twoPeaks{}.Quantile(0.95)), within: 0.02,
	},
	{
		name: "regression on thousands", file: responding(wide(2000, levels, noisy(10, 10))), flags: regressing,
		offer: `thousands of subjects.*: give (--estimator likelihood)`, miss: missOfLine, within: 0.08,
	},
	{name: "one heavy subject", file: oneHeavySubject, flags: byID, offer: "by their number: give (--estimator likelihood)", miss: missOfDensity, within: 0.3},
	{name: "noisy curve, wider bandwidth", file: pressures, flags: tooNarrow, offer: "so give a larger one", add: "--bandwidth 2.5", miss: missOfDensity, within: 0.25},
	{name: "noisy curve, by likelihood", file: pressures, flags: tooNarrow, offer: "give a larger one, or (--estimator likelihood)", miss: missOfDensity, within: 0.2},
	{
		name: "curve beyond its grid", file: oneGiant, flags: twoColumns + " --allow-wild --estimator likelihood",
		offer: "give a wider or finer (--grid)", add: "40:160:200", miss: missOfDensity, within: 0.3,
	},
	{
		name: "normal kernel too narrow", file: pressures, flags: twoColumns + " --error-sd 5 --error normal --estimator known:kernel=normal --bandwidth 3", refused: true,
		offer: "give one above the error's standard deviation", add: "--bandwidth 7", miss: missOfDensity, within: 0.25,
	},

	{name: "usual ignored", file: intakes, flags: twoColumns + " --usual --estimator unknown", offer: "give (--estimator likelihood), which allows for real zeros", miss: missOfDensity, within: 0.3},
	{name: "limits ignored", file: pressures.under(92, "<92"), flags: twoColumns + " --estimator unknown", offer: "give (--estimator likelihood), which allows for limits", miss: missOfSD, within: 0.12},
	{
		name: "geometric mean for an intake", file: wide(1000, amounts, episodic(1, 0.8)), flags: twoColumns + " --log",
		offer: "as in a usual intake, give (--usual) instead", drop: "--log", miss: missOfMean, within: 0.12,
	},
	{
		name: "estimate below zero, bounded", file: wide(1000, distuv.Exponential{Rate: 1}, noisy(0.8, 0.8)).under(0, "0"), flags: twoColumns + " --estimator likelihood",
		offer: `If no true value can, give (--estimator \S+),`, miss: missOfDensity, within: 0.3,
	},
	{name: "estimate below zero, usual", file: rarelyEaten, flags: fourColumns + " --above 0", offer: "or (--usual) if the zeros are real", miss: missOf("above", 1), within: 0.01},

	{name: "no repeats, more columns", file: pressures, flags: "--w w1", refused: true, offer: "give more columns to (--w)", add: "w2", miss: missOfSD, within: 0.05},
	{name: "no repeats, id", file: longPressures, flags: "--w w", refused: true, offer: "or (--id) for a long file", add: "id", miss: missOfSD, within: 0.05},
	{name: "no repeats, error given", file: singleReadings, flags: "--w w1", refused: true, offer: "long file, or (--error-sd)", add: "5", miss: missOfSD, within: 0.05},
	{name: "one visit", file: pressures, flags: twoColumns + " --visits 1,1", refused: true, offer: "drop --visits", drop: "--visits 1,1", miss: missOfSD, within: 0.05},
	{name: "error too large", file: pressures, flags: twoColumns + " --error-sd 25", refused: true, offer: "nothing is left for X: check .* any (--error-sd)", add: "5", miss: missOfSD, within: 0.05},
	{name: "law without an SD", file: pressures, flags: twoColumns + " --error normal", refused: true, offer: "give (--error-sd)", add: "5", miss: missOfSD, within: 0.05},
	{name: "SD for an estimator that learns it, dropped", file: pressures, flags: twoColumns + " --estimator unknown --error-sd 5", refused: true, offer: "drop --error-sd", drop: "--error-sd 5", miss: missOfSD, within: 0.05},
	{name: "SD for an estimator that learns it, kept", file: pressures, flags: twoColumns + " --error-sd 5 --estimator unknown", refused: true, offer: `or use (\w+)`, drop: "unknown", miss: missOfSD, within: 0.05},
	{name: "SDs for an estimator that cannot use them", file: withSDs, flags: twoColumns + " --error-sd-column sd --estimator unknown", refused: true, offer: "drop --estimator", drop: "--estimator unknown", miss: missOfSD, within: 0.05},
	{name: "SD with usual", file: intakes, flags: twoColumns + " --usual --error-sd 1", refused: true, offer: "drop --error-sd", drop: "--error-sd 1", miss: missOfMean, within: 0.15},
	{
		name: "SD with visits", file: visited, flags: fourColumns + " --visits 1,1,2,2 --error-sd 4", refused: true,
		offer: "drop it, and --visits will learn that", drop: "--error-sd 4", miss: missOf("error_sd", math.Hypot(12, 4)), within: 0.1,
	},
}
