package gate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

const (
	// A blow-up is this many times the 95th percentile, and the same dataset's other ISE.
	tailFactor = 2
	// One that is this many times further out is suspicious on its own.
	wildFactor = 1000
	// allCells is the cell of a finding that only an estimator's cells together show.
	allCells = "all cells"
)

// trouble is something that befalls a few fits, and is counted.
type trouble int

const (
	failure trouble = iota
	blowUp
)

// count is one kind of trouble in one comparison, or in all the cells of an estimator.
type count struct {
	tally
	trouble
	// of is the comparison's index. It means nothing for all cells, which have parts.
	of    int
	parts []count
	// suspicious makes the comparison unsure, if it does not fail.
	suspicious bool
}

// testCounts shares alpha among sign tests of failed fits and blow-ups. A fault that
// strikes rarely may show in no one cell, so each estimator's cells, whose datasets
// are independent, are also tested together.
func (r *Report) testCounts(alpha float64) {
	var counts []count
	for i, c := range r.Comparisons {
		failures := c.pairs.failures
		counts = append(counts, count{tally: failures, trouble: failure, of: i, suspicious: failures.worse > failures.better})
		if !c.Quantity { // an RMSE feels the tail by itself
			t, suspicious := c.pairs.blowUps()
			counts = append(counts, count{tally: t, trouble: blowUp, of: i, suspicious: suspicious})
		}
	}
	counts = slices.DeleteFunc(counts, func(n count) bool { return n.tally == tally{} })
	pooled := r.pool(counts)
	level := sharedLevel(alpha, slices.Concat(counts, pooled))
	for _, n := range counts {
		switch c := &r.Comparisons[n.of]; {
		case n.chance(1) <= level:
			c.note(Fail, n.describe(c.Score))
		case n.suspicious:
			// A third as many would do if the counts grew in proportion, but small ones that are noticed tend to be high.
			c.doubt(n.describe(c.Score)+", which may be chance", enough(c.pairs.matched, func(datasets float64) bool {
				return n.chance(datasets/3/float64(c.pairs.matched)) <= alpha/float64(len(counts)+len(pooled))
			}))
		}
	}
	for _, n := range pooled {
		if n.chance(1) <= level && !slices.ContainsFunc(n.parts, func(part count) bool { return part.chance(1) <= level }) {
			r.failTogether(n)
		}
	}
}

// together returns the key of all the cells of c's estimator.
func (c Comparison) together() Key {
	c.Cell = allCells
	return c.Key
}

// pool adds up the counts of each estimator that has them in several cells.
func (r *Report) pool(counts []count) (pooled []count) {
	for _, n := range counts {
		i := slices.IndexFunc(pooled, func(p count) bool {
			return p.trouble == n.trouble && r.Comparisons[p.parts[0].of].together() == r.Comparisons[n.of].together()
		})
		if i < 0 {
			i, pooled = len(pooled), append(pooled, count{trouble: n.trouble})
		}
		p := &pooled[i]
		p.worse, p.better, p.parts = p.worse+n.worse, p.better+n.better, append(p.parts, n)
	}
	slices.SortStableFunc(pooled, func(a, b count) int { return int(a.trouble - b.trouble) })
	return slices.DeleteFunc(pooled, func(p count) bool { return len(p.parts) < 2 })
}

// failTogether adds a comparison for a pooled count. No one cell is to blame.
func (r *Report) failTogether(n count) {
	k := r.Comparisons[n.parts[0].of].together()
	i := slices.IndexFunc(r.Comparisons, func(c Comparison) bool { return c.Key == k })
	if i < 0 {
		all := newComparison(k, paired{})
		for _, c := range r.Comparisons {
			if c.together() == k {
				all.Datasets += c.Datasets
			}
		}
		i, r.Comparisons = len(r.Comparisons), append(r.Comparisons, all)
	}
	r.Comparisons[i].note(Fail, n.describe(k.Score))
}

func (n count) describe(s Score) string {
	if n.trouble == failure {
		return texttable.Counted(n.worse-n.better, "more failed fit")
	}
	return fmt.Sprintf("heavier upper tail (%s in %s)", texttable.Counted(n.worse-n.better, "more blow-up"), s.label())
}

// sharedLevel is Bonferroni's rule as Tarone (1990), Biometrics 46, 515–522, changed
// it for counts: a test with too few to be significant, however they fell, takes no share.
func sharedLevel(alpha float64, counts []count) float64 {
	for shares := 1; ; shares++ {
		level, able := alpha/float64(shares), 0
		for _, n := range counts {
			if math.Ldexp(1, -n.worse-n.better) <= level {
				able++
			}
		}
		if able <= shares {
			return level
		}
	}
}

// chance is the sign test's p-value, for counts so many times as large, or 1 if it is a half or more.
func (t tally) chance(times float64) float64 {
	worse, better := math.Round(times*float64(t.worse)), math.Round(times*float64(t.better))
	if worse <= better {
		return 1
	}
	return distuv.Binomial{N: worse + better, P: 0.5}.CDF(better)
}

// blowUps counts those of each run. The percentile is that of each dataset's lower
// ISE, which neither run's blow-ups move.
func (p paired) blowUps() (t tally, suspicious bool) {
	lower := make(stats.Sorted, len(p.base))
	for i := range lower {
		lower[i] = min(p.base[i], p.next[i])
	}
	slices.Sort(lower)
	high, wild := lower.Quantile(0.95), false
	for i, before := range p.base {
		if after := p.next[i]; after > tailFactor*max(high, before) {
			t.worse++
			wild = wild || after > wildFactor*tailFactor*high
		} else if before > tailFactor*max(high, after) {
			t.better++
		}
	}
	return t, t.worse >= max(3, len(p.base)/200)+4*t.better || wild && t.better == 0
}
