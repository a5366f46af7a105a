package cli_test

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// The response is the true value with a little noise, and the grid covers most subjects.
func responding(file simulation) simulation {
	return file.with("y", func(s *sheet, row int) string { return cellOf(s.x[row] + 3*s.NormFloat64()) })
}

const regressing = twoColumns + " --y y --grid 80:120:21"

// mistyped multiplies the first reading of so many subjects by a factor, as a slip of the decimal point does.
func mistyped(subjects int, factor float64) simulation {
	return pressures.then(func(s *sheet) {
		for _, row := range s.rows[:subjects] {
			row[0] = cellOf(factor * valueOf(row[0]))
		}
	})
}

var (
	// These amounts span many powers of ten, and none is a mistake.
	titres = wide(500, distuv.LogNormal{Sigma: 3}, proportional(0.3))
	// One reading in forty has an error twenty times the usual size.
	contaminated = wide(2000, twoPeaks{}, noisy(5, 5)).rewritten(func(s *sheet, _ int, w float64) string {
		return textIf(s.Float64() < 0.025, cellOf(w+100*s.NormFloat64()))
	})
	// One subject really is far above the rest.
	oneGiant = pressures.then(func(s *sheet) {
		s.x[0], s.rows[0] = 50_000_000, []string{"49999997", "50000003"}
	})
	// The higher half of the subjects have the weight 9, which is also the code for a missing reading.
	weightLikeACode = pressures.lost(0.05, "9").with("weight", func(s *sheet, row int) string {
		if s.x[row] > 100 {
			return "9"
		}
		return cellOf(8.5 + s.Float64())
	})
	// The subjects whose age is unknown are children, with lower readings, and the truth is that of the adults.
	ageCoded = pressures.with("age", func(s *sheet, _ int) string { return cellOf(float64(18 + s.IntN(72))) }).then(func(s *sheet) {
		for range 100 {
			w := noisy(5, 5)(s, levels.Quantile(s.Float64())-30)
			s.rows = append(s.rows, []string{cellOf(w[0]), cellOf(w[1]), "99"})
		}
	})
)

var valueRemedies = []remedy{
	{name: "word for a detection limit", file: pressures.under(90, "ND"), flags: twoColumns, refused: true, offer: `detection limit is: give (--read-as '\S+')`, miss: missOfMean, within: 0.1},
	{name: "word for an upper limit", file: pressures.over(110, "Undetermined"), flags: twoColumns, refused: true, offer: `upper limit is: give (--read-as '\S+')`, miss: missOfMean, within: 0.1},
	{name: "unknown word, missing", file: pressures.lost(0.1, "refused"), flags: twoColumns, refused: true, offer: `give it to (--missing)`, add: "refused", miss: missOfMean, within: 0.1},
	{name: "unknown word, low", file: pressures.under(90, "faint"), flags: twoColumns, refused: true, offer: `stands for a limit, give that, as in (--read-as '\S+')`, miss: missOfMean, within: 0.1},
	{name: "unknown word, high", file: pressures.over(110, "strong"), flags: twoColumns, refused: true, offer: `stands for a limit, .* or (--read-as '\S+')`, miss: missOfMean, within: 0.1},
	{
		name: "low limits called missing", file: pressures.under(90, "<90"), flags: twoColumns + " --missing <90",
		offer: "too high: without it they are fitted as limits", drop: "--missing <90", miss: missOfMean, within: 0.1,
	},
	{
		name: "high limits called missing", file: pressures.over(110, ">110"), flags: twoColumns + " --missing >110",
		offer: "too low: without it they are fitted as limits", drop: "--missing >110", miss: missOfMean, within: 0.1,
	},
	{
		name: "word for a limit called missing", file: pressures.under(90, "ND"), flags: twoColumns + " --missing ND",
		offer: "give the limit with (--read-as) instead", drop: "--missing ND", add: "ND=<90", miss: missOfMean, within: 0.1,
	},

	{name: "log of a missing zero", file: assays.lost(0.1, "0"), flags: twoColumns + " --log", refused: true, offer: offerOfMissing, miss: missOfMean, within: 0.1},
	{
		name: "log of a zero under a limit", file: assays.under(0.6, "0"), flags: twoColumns + " --log", refused: true,
		offer: `under a detection limit, give that, as in (--read-as '\S+')`, miss: missOfMean, within: 0.1,
	},
	{
		name: "log of a real zero", file: intakes, flags: twoColumns + " --log", refused: true,
		offer: "if it is a true amount, give (--usual), without --log", drop: "--log", miss: missOfMean, within: 0.15,
	},
	{name: "negative code among amounts", file: intakes.lost(0.05, "-9"), flags: twoColumns + " --usual", refused: true, offer: offerOfMissing, miss: missOfMean, within: 0.15},
	{name: "far code", file: pressures.lost(0.01, "-999"), flags: twoColumns + " --estimator naive", offer: "other values; " + offerOfMissing, miss: missOf("error_sd", 5), within: 0.12},
	{
		name: "code in the response", flags: regressing, offer: offerOfMissing, miss: missOfLine, within: 0.3,
		file: responding(pressures).then(func(s *sheet) {
			for _, row := range s.rows[:25] {
				row[2] = "999"
			}
		}),
	},
	{name: "code in the weights", file: pressures.labelled("weight", "1", "2", "3", "-9"), flags: twoColumns + " --weights weight", refused: true, offer: offerOfMissing, miss: missOfMean, within: 0.15},
	{
		name: "code that is also a weight", file: weightLikeACode, flags: twoColumns + " --weights weight --missing 9",
		offer: `name the columns that have the code, as in (--missing \S+)`, drop: "--missing 9", add: "--missing w2=9", miss: missOfMean, within: 0.1,
	},
	{name: "code that passes a condition", file: ageCoded, flags: twoColumns + " --where age>=18 --missing 99", offer: "as a value; " + offerOfMissing, miss: missOfMean, within: 0.1},

	{name: "wild value, corrected", file: mistyped(1, 1000), flags: twoColumns, refused: true, offer: "correct it", edit: redone(pressures), miss: missOfSD, within: 0.05},
	{name: "wild values, logged", file: titres, flags: twoColumns, refused: true, offer: "try (--log)", miss: missOf("geometric_sd", math.Exp(3)), within: 0.45},
	{name: "wild value, kept", file: oneGiant, flags: twoColumns, refused: true, offer: "give (--allow-wild) to keep it", miss: missOfSD, within: 0.05},
	{name: "far value, corrected", file: mistyped(1, 10), flags: twoColumns, offer: "check that it is no mistake", edit: redone(pressures), miss: missOf("error_sd", 5), within: 0.12},

	{name: "outliers, corrected", file: mistyped(10, 0.1), flags: twoColumns, offer: "correct any that are mistakes", edit: redone(pressures), miss: missOf("error_sd", 5), within: 0.12},
	{name: "outliers, by likelihood", file: contaminated, flags: twoColumns, offer: "outliers lie" + offerOfLikelihood, miss: missOfDensity, within: 0.2},
	{name: "outliers that are a code", file: pressures.then(twice("9")), flags: twoColumns, offer: "may be a code; " + offerOfMissing, miss: missOf("error_sd", 5), within: 0.12},
	{name: "outliers that are real zeros", file: wide(500, levels, noisy(2, 2)).then(twice("0")), flags: twoColumns, offer: "may be a code.*; if it is a true amount, give (--usual)", miss: missOfSubjects, within: 0.2},
}

// twice writes a text for two readings, which are too few to make a pile.
func twice(text string) simulation {
	return func(s *sheet) { s.rows[0][0], s.rows[1][1] = text, text }
}
