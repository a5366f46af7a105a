package scenarios_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/simstudy/scenarios"
)

func problems(t *testing.T, count int, seed uint64) (cells []scenarios.Cell, ids []string) {
	t.Helper()
	cells, err := scenarios.Builtin().Cells(scenarios.Grid{Problems: count, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cells {
		ids = append(ids, c.ID())
	}
	return cells, ids
}

func TestProblemsCoverTheirRanges(t *testing.T) {
	cells, ids := problems(t, 600, 1)
	flawed := 0
	for _, c := range cells {
		if m := c.Model; m.NSR < 0.05 || m.NSR > 3 || m.Subjects < 30 || m.Subjects > 5000 || m.Plan.Pairs(m.Subjects) < 15 || len(c.Fits) != 3 || c.Warnings != nil {
			t.Errorf("%s has %d fits, and the warnings %q", c.ID(), len(c.Fits), c.Warnings)
		}
		if c.Flaw != "" {
			flawed++
		}
	}
	if flawed != 300 {
		t.Errorf("%d have a flaw", flawed)
	}
	wanted := []string{"_binary", "_count", "_dispersion", "_noise:lognormal", "_r7", "_r2x3", "_rtop", "_r1:", "mix(", "beta(", "t("}
	for _, flaw := range scenarios.Builtin().Flaws {
		if flaw.Name != "visitdrift" { // which would change the problems of every seed
			wanted = append(wanted, "_"+flaw.Name+":")
		}
	}
	for _, law := range scenarios.Builtin().Errors {
		wanted = append(wanted, "_"+law.Name+"_")
	}
	for _, part := range wanted {
		if !strings.Contains(strings.Join(ids, " "), part) {
			t.Errorf("no problem has %s", part)
		}
	}
}

func TestProblemsDependOnTheSeedAlone(t *testing.T) {
	_, few := problems(t, 10, 5)
	_, more := problems(t, 20, 5)
	_, others := problems(t, 10, 6)
	if !slices.Equal(few, more[:10]) || slices.ContainsFunc(others, func(id string) bool { return slices.Contains(more, id) }) {
		t.Errorf("seed 5 gives %q, and then %q; seed 6 gives %q", few, more, others)
	}
}
