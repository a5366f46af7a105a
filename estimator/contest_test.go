package estimator_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

// fullSize is the number of datasets in a cell that the docs' ratios rest on.
const fullSize = 500

var otherSeed = flag.Uint64("seed", 0, "run the contests on this seed in place of the docs' own")

// contest sets one estimator against another, on the same datasets of every cell of some grids.
type contest struct {
	// ours and theirs are labels, such as unknown@simex, of two fits that the grids ask for.
	ours, theirs string
	catalog      scenarios.Catalog
	grids        []scenarios.Grid
	// seeds are those that the docs quote.
	seeds []uint64
	// datasets is the number in each cell, unless measuring. The median of a
	// few values is least biased if their number is odd.
	datasets int
}

// run hands check a duel for each cell. When measuring it does so for every seed, at the full size.
// Otherwise it takes the first datasets of the first seed, which are a random sample of the docs' own.
func (c contest) run(t *testing.T, check func(*testing.T, []*duel)) {
	t.Helper()
	if testing.Short() {
		t.Skip("makes thousands of fits")
	}
	cells, err := c.catalog.Cells(c.grids...)
	if err != nil {
		t.Fatal(err)
	}
	seeds, datasets := c.seeds[:1], c.datasets
	if measuring {
		seeds, datasets = c.seeds, fullSize
	}
	if *otherSeed != 0 {
		seeds = []uint64{*otherSeed}
	}
	for _, seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			var duels []*duel
			for _, cell := range cells {
				d := &duel{contest: c, cell: cell, seed: seed, results: runner.NewResults(seed)}
				d.extend(t, datasets)
				duels = append(duels, d)
			}
			check(t, duels)
		})
	}
}

// between returns the grids with two estimators in place of their own, and no score but the ISE.
func between(ours, theirs string, grids ...scenarios.Grid) []scenarios.Grid {
	grids = slices.Clone(grids)
	for i := range grids {
		grids[i].Estimators = []string{ours, theirs}
		grids[i].Scores = nil
	}
	return grids
}

// duel is a contest in one cell.
type duel struct {
	contest contest
	cell    scenarios.Cell
	seed    uint64
	results *runner.Results
	// datasets counts the rows in each of ours and theirs.
	datasets     int
	ours, theirs *store.Series
}

// extend makes the fits that the duel lacks of so many datasets.
func (d *duel) extend(t *testing.T, datasets int) {
	t.Helper()
	job := runner.Job{Cells: []scenarios.Cell{d.cell}, Datasets: datasets, Seed: d.seed}
	if err := runner.Extend(t.Context(), d.results, job); err != nil {
		t.Fatal(err)
	}
	d.datasets = datasets
	for _, s := range d.results.All() {
		switch s.Label {
		case d.contest.ours:
			d.ours = s
		case d.contest.theirs:
			d.theirs = s
		}
	}
	if fitted := len(d.ours.Scores()); fitted < len(d.theirs.Scores()) {
		t.Errorf("%s: %s fails on %d datasets", d.cell.ID(), d.ours.Label, datasets-fitted)
	}
}

// ratio returns the p quantile of our ISEs over that of theirs.
func (d *duel) ratio(p float64) float64 {
	return stats.Sort(d.ours.Scores()).Quantile(p) / stats.Sort(d.theirs.Scores()).Quantile(p)
}

// bootstrap returns that ratio with its Monte Carlo error. Each resample
// draws datasets with replacement, the same ones for both estimators.
func (d *duel) bootstrap(p float64) stats.Ratio {
	const resamples = 200
	random := rand.New(rand.NewPCG(d.seed, 0))
	drawn := make([]int, d.datasets)
	logRatios := make([]float64, resamples)
	for b := range logRatios {
		for i := range drawn {
			drawn[i] = 1 + random.IntN(d.datasets)
		}
		logRatios[b] = math.Log(quantileOn(drawn, d.ours, p) / quantileOn(drawn, d.theirs, p))
	}
	return stats.Ratio{Value: d.ratio(p), LogSE: stat.StdDev(logRatios, nil)}
}

// quantileOn returns the p quantile of a series' ISEs on some datasets, without the fits that failed.
func quantileOn(datasets []int, s *store.Series, p float64) float64 {
	ises := make([]float64, 0, len(datasets))
	for _, dataset := range datasets {
		if row := s.Row(dataset); !row.Status.Failed() {
			ises = append(ises, row.ISE)
		}
	}
	return stats.Sort(ises).Quantile(p)
}

// geometricMean returns that of the duels' ratios of medians. Each cell has
// its own random stream, so the variances of their logarithms add.
func geometricMean(duels []*duel) stats.Ratio {
	var sum, variance float64
	for _, d := range duels {
		r := d.bootstrap(0.5)
		sum += math.Log(r.Value)
		variance += r.LogSE * r.LogSE
	}
	cells := float64(len(duels))
	return stats.Ratio{Value: math.Exp(sum / cells), LogSE: math.Sqrt(variance) / cells}
}

// holdBlowUp fails if an ISE of ours is over so many medians of its cell. Zero sets no bound.
func holdBlowUp(t *testing.T, bound float64, duels []*duel) {
	t.Helper()
	greatest := 0.0
	for _, d := range duels {
		ises := stats.Sort(d.ours.Scores())
		greatest = max(greatest, ises.Quantile(1)/ises.Median())
	}
	t.Logf("the greatest ISE is %.0f medians", greatest)
	if bound > 0 && greatest > bound {
		t.Errorf("that is over %g", bound)
	}
}

// flagged counts our fits that were flagged.
func flagged(duels []*duel) (count int) {
	for _, d := range duels {
		for _, row := range d.ours.Rows() {
			if row.Status.Flagged() {
				count++
			}
		}
	}
	return count
}

// truthOf returns the name of what a series estimates.
func truthOf(s *store.Series) string { return cmp.Or(s.Def.Curve, s.Def.Target) }
