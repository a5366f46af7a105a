package cli_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/simstudy/cli/internal/simtest"
)

// tally counts the fits of one score in one cell.
type tally struct{ fits, held, flagged float64 }

func talliesOf(t *testing.T, dir string) map[string]*tally {
	t.Helper()
	all := map[string]*tally{}
	for _, r := range records(t, dir, "scores.csv") {
		key := r.text("cell") + ", " + r.text("score")
		if all[key] == nil {
			all[key] = new(tally)
		}
		all[key].fits++
		if r.text("low") != "" && r.number("low") <= r.number("truth") && r.number("truth") <= r.number("high") {
			all[key].held++
		}
		if strings.HasPrefix(r.text("status"), "flagged") {
			all[key].flagged++
		}
	}
	return all
}

// At full size every cell is held to the figures of docs/likelihood.md. At the small one a flaw's cells are held to them together.
func TestMeasuredCoverageUnderFlawsOfTheReadings(t *testing.T) {
	if testing.Short() {
		t.Skip("makes hundreds of fits")
	}
	t.Parallel()
	const anyTarget = " --target normal,gamma,lognormal,bimodal --error normal"
	sizes := []struct {
		n, datasets int
		least       float64
	}{{500, simtest.Size(6, 400), 0.9}, {5000, simtest.Size(0, 100), 0.85}}
	for _, flaw := range []string{
		"individual:0.5" + anyTarget, "raters:1 --repeats 3" + anyTarget, "floor:0.1" + anyTarget, "ceiling:0.1" + anyTarget, "zeros:0.4 --target gamma,lognormal,beta",
	} {
		for _, size := range sizes[:simtest.Size(1, 2)] {
			dir := t.TempDir()
			simstudy(t, strings.Fields(fmt.Sprintf("run --estimator likelihood --score mean,sd,tail:0.5,tail:0.7 --nsr 0.25,1 --seed 7 --flaw %s --n %d --datasets %d --out %s", flaw, size.n, size.datasets, dir))...)
			all := talliesOf(t, dir)
			var sum tally
			worst, mostFlagged := math.Inf(1), 0.0
			for _, key := range slices.Sorted(maps.Keys(all)) {
				c := all[key]
				sum = tally{sum.fits + c.fits, sum.held + c.held, sum.flagged + c.flagged}
				worst, mostFlagged = min(worst, c.held/c.fits), max(mostFlagged, c.flagged/c.fits)
				if simtest.Measuring() && (c.held/c.fits < size.least || c.flagged/c.fits >= 0.1) {
					t.Errorf("%s: %+v", key, *c)
				}
			}
			t.Logf("%s, n = %d: %.1f%% are covered, and at worst %.1f%%; %.1f%% are flagged, and at worst %.1f%%",
				flaw, size.n, 100*sum.held/sum.fits, 100*worst, 100*sum.flagged/sum.fits, 100*mostFlagged)
			if sum.held/sum.fits < size.least || sum.flagged/sum.fits >= 0.1 {
				t.Fail()
			}
		}
	}
}
