// Package gate decides whether a new run is worse than a baseline. The tests are
// described in docs/check.md.
package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"example.com/simstudy/internal/store"
)

// Settings say how strict the gate is.
type Settings struct {
	// Tolerance is the rise in ISE that is let through, as a share.
	Tolerance float64
	// Alpha is the chance of any false alarm, over all comparisons together.
	Alpha float64
	// Strict fails a comparison that is unsure, which Alpha does not allow for.
	Strict bool
}

// Verdict is the outcome of one comparison. Worse verdicts are greater.
type Verdict int

// The verdicts.
const (
	Pass Verdict = iota
	Unsure
	Fail
)

// Comparison is one key's rows in the two runs.
type Comparison struct {
	Key
	Verdict Verdict
	Reasons []string
	// Datasets counts those that have an ISE in both runs.
	Datasets int
	// Ratio is the geometric mean of new ISE over baseline ISE, between Low and High.
	// It is the same for another loss, and the ratio of RMSEs for a quantity.
	Ratio, Low, High float64
	// Needs is about how many datasets would settle what is unsure, or zero.
	Needs int

	pairs paired
}

// Report is the outcome of a check, worst comparison first.
type Report struct {
	Settings
	Comparisons []Comparison
	// Added counts the keys that only the new run has.
	Added int
}

// Compare matches rows by cell, estimator and dataset number.
//
// Where nothing has changed, each of a dataset's two results is as likely to be the
// new one. Every test holds its level on that ground alone. What is tested, and at
// what level, must therefore never depend on which of a pair is which.
func Compare(base, next Run, s Settings) Report {
	against := counterparts(base, next)
	r := Report{Settings: s, Added: len(next) - len(against)}
	for k, rows := range base {
		c := newComparison(k, pair(rows, next[against[k]]))
		switch {
		case c.pairs.matched == 0:
			c.note(Fail, "missing from the new run")
		case c.pairs.matched < len(rows):
			c.doubt(fmt.Sprintf("only %d of the baseline's %d datasets", c.pairs.matched, len(rows)), len(rows))
		}
		r.Comparisons = append(r.Comparisons, c)
	}
	r.testRatios(s.Alpha / 2)
	r.testCounts(s.Alpha / 2)
	for i := range r.Comparisons {
		if c := &r.Comparisons[i]; c.Verdict == Fail {
			c.Needs = 0
		} else if s.Strict && c.Verdict == Unsure {
			c.Verdict = Fail
		}
	}
	slices.SortFunc(r.Comparisons, func(a, b Comparison) int {
		return cmp.Or(cmp.Compare(b.Verdict/Fail, a.Verdict/Fail), cmp.Compare(b.badness(), a.badness()),
			cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.Estimator, b.Estimator), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Rule, b.Rule))
	})
	return r
}

func newComparison(k Key, p paired) Comparison {
	return Comparison{Key: k, Datasets: len(p.base), Ratio: math.NaN(), Low: math.NaN(), High: math.NaN(), pairs: p}
}

// badness is the ratio without its rounding noise, and greatest where there is none.
func (c Comparison) badness() float64 {
	if math.IsNaN(c.Ratio) {
		return math.Inf(1)
	}
	return math.Round(c.Ratio * 1e6)
}

func (c *Comparison) note(v Verdict, reason string) {
	c.Verdict, c.Reasons = max(c.Verdict, v), append(c.Reasons, reason)
}

// doubt notes what so many datasets would settle.
func (c *Comparison) doubt(reason string, needs int) {
	c.note(Unsure, reason)
	c.Needs = max(c.Needs, needs)
}

// enough returns the least number of datasets, from those given up, for which
// settled holds, rounded up to two digits.
func enough(from int, settled func(datasets float64) bool) int {
	datasets, step := from+sort.Search(store.MaxFits, func(more int) bool { return settled(float64(from + more)) }), 1
	for datasets > 100*step {
		step *= 10
	}
	return (datasets + step - 1) / step * step
}
