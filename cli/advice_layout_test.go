package cli_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// renamed changes the ids of a long file, given each row's index.
func (file simulation) renamed(id func(row int, was string) string) simulation {
	return file.then(func(s *sheet) {
		for i, row := range s.rows {
			row[0] = id(i, row[0])
		}
	})
}

func duplicateRows(s *sheet) {
	var rows [][]string
	for _, row := range s.rows {
		rows = append(rows, row, row)
	}
	s.rows = rows
}

// sortSecondColumn sorts one column by itself, which parts the readings from their subjects.
func sortSecondColumn(s *sheet) {
	var cells []string
	for _, row := range s.rows {
		cells = append(cells, row[1])
	}
	slices.Sort(cells)
	for j, row := range s.rows {
		row[1] = cells[j]
	}
}

// twoVisits gives two readings at each of two visits, which have errors of their own.
func twoVisits(s *sheet, x float64) []float64 {
	visits := noisy(12, 12)(s, x)
	return slices.Concat(noisy(4, 4)(s, visits[0]), noisy(4, 4)(s, visits[1]))
}

var (
	longPressures = pressures.long()
	visited       = wide(500, levels, twoVisits)
	// Each of two sites numbers its subjects from zero.
	sharedIDs = longPressures.labelled("site", "north", "north", "south", "south").renamed(func(row int, _ string) string { return fmt.Sprint(row / 4) })
	// A second reading was taken of half the subjects, and the first was copied for the rest.
	carriedForward = pressures.then(func(s *sheet) {
		for _, row := range s.rows[:250] {
			row[1] = row[0]
		}
	})
	withMean = pressures.with("w3", func(s *sheet, row int) string { return cellOf((valueOf(s.rows[row][0]) + valueOf(s.rows[row][1])) / 2) })
	// Device A reads true, and B reads high.
	twoDevices  = wide(300, levels, shifted(0, 0, 15, 15)).long().labelled("device", "A", "A", "B", "B")
	threeRaters = wide(300, levels, shifted(-12, 24, -12))
	// The first reading is true, and each later one is higher.
	drifting = wide(300, levels, shifted(0, 6, 12))
)

// twoTeams has two raters who read high and two who read low. Only so many of the subjects are read by one of each team.
func twoTeams(linked int) simulation {
	return pressures.long().with("rater", func(s *sheet, row int) string {
		rater := row % 4
		if row < 2*linked {
			rater = []int{0, 2, 1, 3}[rater]
		}
		s.rows[row][1] = cellOf(valueOf(s.rows[row][1]) + []float64{15, 15, -15, -15}[rater])
		return "ABCD"[rater : rater+1]
	})
}

var layoutRemedies = []remedy{
	{
		name: "ids not filled down", flags: byID, offer: "fill the id down", edit: redone(wide(500, levels, noisy(10, 10, 10, 10)).long()), miss: missOfSubjects, within: 0.4,
		file: wide(500, levels, noisy(10, 10, 10, 10)).long().renamed(func(row int, was string) string { return textIf(row%4 == 0 || row < 200, was) }),
	},
	{
		name: "ids spelt in two ways", flags: byID, offer: "spell them alike if they are one", edit: redone(longPressures), miss: missOfMargin(math.Hypot(15, 5/math.Sqrt2)), within: 0.1,
		file: longPressures.renamed(func(row int, was string) string {
			if row%2 == 1 && row > 100 {
				return strings.ToUpper(was)
			}
			return was
		}),
	},
	{
		name: "ids rounded by a spreadsheet", file: longPressures.renamed(func(row int, _ string) string { return fmt.Sprintf("1.%05dE+15", row/4) }), flags: byID,
		offer: "export the ids again, as text", edit: redone(longPressures), miss: missOf("error_sd", 5), within: 0.12,
	},
	{
		name: "id that is a code", flags: byID + " --missing 9999 --estimator naive", offer: "one subject; " + offerOfMissing, miss: missOf("error_sd", 5), within: 0.12,
		file: longPressures.renamed(func(row int, was string) string {
			if row < 200 {
				return "9999"
			}
			return was
		}),
	},
	{name: "ids shared between sites", file: sharedIDs, flags: byID, offer: `share an id: give (--id \S+)`, drop: "--id id", miss: missOf("error_sd", 5), within: 0.12},
	{
		name: "repeats of different subjects", file: pressures.then(sortSecondColumn), flags: twoColumns + " --estimator naive",
		offer: "unless the measurement really is so noisy, check that the repeats belong to one subject, and are in the same units", edit: redone(pressures), miss: missOf("error_sd", 5), within: 0.12,
	},
	{
		name: "repeats in different units", flags: twoColumns, refused: true, offer: "are in the same units", edit: redone(pressures), miss: missOfSD, within: 0.05,
		file: wide(500, levels, func(s *sheet, x float64) []float64 { return []float64{noisy(5)(s, x)[0], noisy(5)(s, x)[0] / 7.5} }),
	},

	{
		name: "identical repeats", file: singleReadings.with("w2", func(s *sheet, row int) string { return s.rows[row][0] }), flags: twoColumns,
		offer: "check that they are not copies", edit: redone(pressures), miss: missOf("error_sd", 5), within: 0.12,
	},
	{name: "readings entered twice", file: longPressures.then(duplicateRows), flags: byID, offer: "copies.*: remove duplicated rows", edit: removeDuplicatedRows, miss: missOf("error_sd", 5), within: 0.12},
	{
		name: "readings carried forward", file: carriedForward, flags: twoColumns, miss: missOf("error_sd", 5), within: 0.15,
		offer: "remove duplicated rows, and leave a reading empty if it was not taken again",
		edit: func(s *sheet) {
			for _, row := range s.rows {
				row[1] = textIf(row[1] != row[0], row[1])
			}
		},
	},
	{
		name: "subjects entered twice", file: pressures.then(duplicateRows), flags: twoColumns,
		offer: "too narrow: remove duplicated rows", edit: removeDuplicatedRows, miss: missOfMargin(math.Hypot(15, 5/math.Sqrt2)), within: 0.1,
	},
	{name: "column of means", file: withMean, flags: threeColumns, offer: `"w3" is the mean.*: leave it out of --w`, drop: ",w3", miss: missOf("error_sd", 5), within: 0.12},

	{name: "visits in a wide file", file: visited, flags: fourColumns, offer: `they share: give (--visits \S+)`, miss: missOf("error_sd", math.Hypot(12, 4)), within: 0.1},
	{name: "visits in a column", file: visited.long().labelled("day", "1", "1", "2", "2"), flags: byID, offer: `they share: give (--visits \S+)`, miss: missOf("error_sd", math.Hypot(12, 4)), within: 0.1},
	{
		name: "visits in no column", file: visited.long().labelled("time", "1", "2", "3", "4"), flags: byID + " --order time",
		offer: "give (--visits) a column that names the visit", add: "day", edit: simulation(func(*sheet) {}).labelled("day", "1", "1", "2", "2"),
		miss: missOf("error_sd", math.Hypot(12, 4)), within: 0.1,
	},

	{name: "raters in columns", file: threeRaters, flags: threeColumns, offer: `if each column is by another rater or instrument, give (--raters \S+)`, miss: missOfDensity, within: 0.2},
	{
		name: "raters in order", file: threeRaters.long().labelled("time", "1", "2", "3"), flags: byID + " --order time",
		offer: `to give each place in the order a shift of its own, give (--raters \S+)`, miss: missOfDensity, within: 0.2,
	},
	{name: "devices, shifted", file: twoDevices, flags: byID, offer: `to give each of its values a shift, give (--raters [^\s;]+)`, miss: missOf("error_sd", 5), within: 0.1},
	{name: "devices, one chosen", file: twoDevices, flags: byID, offer: `to choose one, give (--where \S+)`, miss: missOfMean, within: 0.1},
	{name: "drift, by likelihood", file: drifting, flags: threeColumns, offer: "differ systematically" + offerOfLikelihood, miss: missOfDensity, within: 0.2},
	{
		name: "drift in a column", file: drifting.long().labelled("time", "1", "2", "3"), flags: byID,
		offer: `if the readings drift in its order, give (--order \S+ --estimator likelihood)`, miss: missOfDensity, within: 0.2,
	},
	{
		name: "raters taken for drift", file: wide(300, levels, shifted(-6, 0, 6)), flags: threeColumns + " --estimator likelihood",
		offer: `If each is by another rater or instrument, give (--raters columns)`, miss: missOfMean, within: 0.1,
	},
	{
		name: "raters who share no subject", file: twoTeams(0), flags: byID + " --raters rater",
		offer: "have some subjects read by raters of different groups", edit: redone(twoTeams(100)), miss: missOfDensity, within: 0.2,
	},
	{
		name: "fixed raters", file: threeRaters, flags: threeColumns + " --raters columns",
		offer: `If only these raters matter, give (--estimator \S+)\.`, miss: missOfMargin(math.Hypot(15, 5/math.Sqrt(3))), within: 0.15,
	},
}
