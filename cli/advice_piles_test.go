package cli_test

import (
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	offerOfMissing    = `if that means missing, give (--missing [^\s;]+)`
	offerOfLimit      = `if it is a limit, give (--read-as '\S+')`
	offerOfZeroLimit  = `if it is a limit, give (--read-as '\S+')`
	offerOfUsual      = `if they are real, as when a food is not eaten every day, give (--usual)`
	offerOfLikelihood = `.*give (--estimator likelihood\S*), which allows for that`
)

var (
	floored = pressures.under(92, "92")
	capped  = pressures.over(108, "108")
	// A laboratory has written the limit over √2 for the readings under it.
	filledIn = assays.under(0.8, "0.566")
	// One of two batches has a high limit, and half of that was written for the readings under it.
	filledInOneBatch = assays.rewritten(func(_ *sheet, row int, w float64) string { return textIf(row%2 == 0 && w < 1.5, "0.75") })
	// No true value is negative, and the instrument shows zero for a reading that would be.
	flooredAtZero = wide(1000, distuv.Gamma{Alpha: 2, Beta: 1}, noisy(1.5, 1.5)).under(0, "0")
	// A subject's portion is always of about one size, so the days without one lie far from all the others.
	portions       = wide(500, levels, episodic(0.8, 0.05))
	singleReadings = wide(1000, levels, noisy(5))
)

var pileRemedies = []remedy{
	{name: "floor, read as a limit", file: floored, flags: twoColumns, offer: offerOfLimit, miss: missOfSD, within: 0.12},
	{name: "floor, by likelihood", file: floored, flags: twoColumns, offer: "the lowest value" + offerOfLikelihood, miss: missOfSD, within: 0.12},
	{name: "ceiling, read as a limit", file: capped, flags: twoColumns, offer: offerOfLimit, miss: missOfSD, within: 0.12},
	{name: "ceiling, by likelihood", file: capped, flags: twoColumns, offer: "the highest value" + offerOfLikelihood, miss: missOfSD, within: 0.12},
	{name: "filled in, read as a limit", file: filledIn, flags: twoColumns + " --log", offer: offerOfLimit, miss: missOfDensity, within: 0.25},
	{
		name: "filled in, with the true limit", file: pressures.under(90, "45"), flags: twoColumns,
		offer: `give --read-as \S+, or the true limit if that differs`, add: "--read-as 45=<90", miss: missOfSD, within: 0.12,
	},
	{name: "filled in without repeats, read as a limit", file: singleReadings.under(85, "42.5"), flags: "--w w1 --error-sd 5 --error normal", offer: offerOfLimit, miss: missOfSD, within: 0.1},
	{name: "low code without repeats", file: singleReadings.lost(0.1, "9"), flags: "--w w1 --error-sd 5 --error normal", offer: offerOfMissing, miss: missOfMean, within: 0.1},
	{name: "high code", file: pressures.lost(0.1, "199"), flags: twoColumns, offer: "seem a limit: " + offerOfMissing, miss: missOfMean, within: 0.1},
	{name: "code among the readings", file: pressures.lost(0.2, "88"), flags: twoColumns, offer: "nearby: " + offerOfMissing, miss: missOf("error_sd", 5), within: 0.15},
	{
		name: "filled in for one batch", file: filledInOneBatch, flags: twoColumns + " --log",
		offer: `if it was filled in for a detection limit, give that, as in (--read-as '\S+')`, miss: missOfDensity, within: 0.25,
	},

	{name: "zeros that are real", file: intakes, flags: twoColumns, offer: offerOfUsual, miss: missOfDensity, within: 0.3},
	{name: "zeros that are missing amounts", file: assays.lost(0.25, "0"), flags: twoColumns, offer: offerOfMissing, miss: missOfMean, within: 0.12},
	{name: "zeros for amounts under a limit", file: wide(1000, distuv.Gamma{Alpha: 4, Beta: 1}, noisy(0.5, 0.5)).under(3, "0"), flags: twoColumns, offer: offerOfZeroLimit, miss: missOfSD, within: 0.12},
	{name: "zeros at a floor, read as a limit", file: flooredAtZero, flags: twoColumns, offer: offerOfZeroLimit, miss: missOf("error_sd", 1.5), within: 0.08},
	{name: "zeros at a floor, by likelihood", file: flooredAtZero, flags: twoColumns, offer: "the lowest value" + offerOfLikelihood, miss: missOf("error_sd", 1.5), within: 0.08},
	{name: "far zeros that are missing", file: pressures.lost(0.1, "0"), flags: twoColumns, offer: offerOfMissing, miss: missOfMean, within: 0.1},
	{name: "far zeros under a limit", file: pressures.under(85, "0"), flags: twoColumns, offer: offerOfZeroLimit, miss: missOfSD, within: 0.1},
	{name: "far zeros that are real", file: portions, flags: twoColumns, offer: offerOfUsual, miss: missOfDensity, within: 0.5},
}

func TestAdviceOnAPileIsNeverOnlyToCallItMissing(t *testing.T) {
	t.Parallel()
	another := regexp.MustCompile(`--read-as|--usual|keep them`)
	for name, c := range map[string]struct {
		file  simulation
		value string
	}{
		"lowest":              {floored, "92"},
		"highest":             {capped, "108"},
		"zero at a floor":     {flooredAtZero, "0"},
		"real zero":           {intakes, "0"},
		"interior":            {filledInOneBatch, "0.75"},
		"interior zero":       {wide(500, distuv.UnitNormal, noisy(0.3, 0.3)).between(-0.3, 0.3, "0"), "0"},
		"filled in":           {filledIn, "0.566"},
		"filled in above":     {pressures.over(115, "150"), "150"},
		"filled in, far off":  {wide(500, distuv.Normal{Mu: 100, Sigma: 3}, noisy(1, 1)).under(97, "48.5"), "48.5"},
		"filled in, noisy":    {wide(500, levels, noisy(25, 25)).under(75, "37.5"), "37.5"},
		"far zero, a limit":   {pressures.under(85, "0"), "0"},
		"far zero, real":      {portions, "0"},
		"very far zero, real": {wide(500, distuv.Normal{Mu: 100, Sigma: 3}, noisy(1, 1)).lost(0.1, "0"), "0"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			said := simulate(c.file).fit(t, twoColumns).said
			if !strings.Contains(said, "are exactly "+c.value) && !strings.Contains(said, "has "+c.value+" in") {
				t.Errorf("the pile is not named:\n%s", said)
			}
			for warning := range strings.SplitSeq(said, "warning:") {
				if strings.Contains(warning, "--missing") && !another.MatchString(warning) {
					t.Errorf("--missing is the only remedy in:%s", warning)
				}
			}
		})
	}
}
