package estimator_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
)

// race sets one estimator against another on the same datasets.
type race struct {
	ours, theirs string
	catalog      scenarios.Catalog
	datasets     int
	seed         uint64
}

// contest summarises our ISE over theirs, across cells.
type contest struct {
	mean, median, quartile float64 // geometric mean and worst of the medians; worst upper quartile
	blowUp                 float64 // our greatest ISE over its cell's median
	flagged                int
	worst                  string
}

func (r race) run(t *testing.T, grids ...scenarios.Grid) (c contest) {
	t.Helper()
	for i := range grids {
		grids[i].Estimators = []string{r.ours, r.theirs}
	}
	all, rival := simulate(t, r.catalog, r.datasets, r.seed, grids...).All(), map[string]*store.Series{}
	for _, s := range all {
		if s.Estimator == r.theirs {
			rival[s.Cell] = s
		}
	}
	byTruth := map[string][]float64{}
	for _, s := range slices.DeleteFunc(all, func(s *store.Series) bool { return s.Estimator == r.theirs }) {
		ours, theirs := stats.Sort(s.Scores()), stats.Sort(rival[s.Cell].Scores())
		if len(ours) < len(theirs) {
			t.Errorf("%s: %s fails on %d datasets", s.Cell, r.ours, r.datasets-len(ours))
		}
		ratio := ours.Median() / theirs.Median()
		if c.mean += math.Log(ratio) / float64(len(rival)); ratio > c.median {
			c.median, c.worst = ratio, s.Cell
		}
		c.quartile, c.blowUp = max(c.quartile, ours.Quantile(0.75)/theirs.Quantile(0.75)), max(c.blowUp, ours.Quantile(1)/ours.Median())
		for _, row := range s.Rows() {
			if row.Status.Flagged() {
				c.flagged++
			}
		}
		byTruth[truthOf(s)] = append(byTruth[truthOf(s)], ratio)
	}
	c.mean = math.Exp(c.mean)
	parts := ""
	for _, truth := range slices.Sorted(maps.Keys(byTruth)) {
		parts += fmt.Sprintf("; %s %.2f", truth, stat.GeometricMean(byTruth[truth], nil))
	}
	t.Logf("over %s, seed %d, %d cells: mean %.3f, worst median %.2f (%s), worst upper quartile %.2f, greatest ISE %.0f medians, %d flagged%s",
		r.theirs, r.seed, len(rival), c.mean, c.median, c.worst, c.quartile, c.blowUp, c.flagged, parts)
	return c
}

// truthOf returns the name of what a series estimates.
func truthOf(s *store.Series) string {
	if s.Def.Curve != "" {
		return s.Def.Curve
	}
	return s.Def.Target
}
