// Package gate decides whether a new run is worse than a baseline. The tests are
// described in docs/check.md.
package gate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

const (
	// fewDatasets is too few to pass on, however well they agree.
	fewDatasets = 10
	// A pass must rule out a rise this far above the tolerance.
	resolution = 0.04
	// The upper tail starts at this multiple of the 95th percentile.
	tailFactor = 2
	// An ISE this many times further out is a blow-up on its own.
	wildFactor = 1000
)

// Settings say how strict the gate is.
type Settings struct {
	// Tolerance is the rise in ISE that is let through, as a share.
	Tolerance float64
	// Alpha is the chance of any false alarm, over all comparisons together.
	Alpha float64
	// Strict fails a comparison that has too few datasets to tell.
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
}

// Report is the outcome of a check, worst comparison first.
type Report struct {
	Settings
	Comparisons []Comparison
	// Added counts the keys that only the new run has.
	Added int
}

// Compare matches rows by cell, estimator and dataset number.
func Compare(base, next Run, s Settings) Report {
	against := counterparts(base, next)
	r := Report{Settings: s, Added: len(next) - len(against)}
	// Bonferroni: half of a comparison's share goes to its ISE, and a quarter each
	// to its failures and its tail.
	share := s.Alpha / float64(len(base))
	for k, rows := range base {
		p := pair(rows, next[against[k]])
		c := Comparison{Key: k, Datasets: len(p.base), Ratio: math.NaN(), Low: math.NaN(), High: math.NaN()}
		if p.matched == 0 {
			c.note(Fail, "missing from the new run")
		} else {
			if p.matched < len(rows) {
				c.note(Unsure, fmt.Sprintf("only %d of the baseline's %d datasets", p.matched, len(rows)))
			}
			c.testRatio(p, s.Tolerance, share/2)
			if c.testFailures(p, share/4); !k.Quantity { // an RMSE feels the tail by itself
				c.testTail(p, share/4)
			}
		}
		if s.Strict && c.Verdict == Unsure {
			c.Verdict = Fail
		}
		r.Comparisons = append(r.Comparisons, c)
	}
	slices.SortFunc(r.Comparisons, func(a, b Comparison) int {
		return cmp.Or(cmp.Compare(b.Verdict/Fail, a.Verdict/Fail), cmp.Compare(b.badness(), a.badness()),
			cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.Estimator, b.Estimator), cmp.Compare(a.Name, b.Name))
	})
	return r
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

// paired is the datasets that both runs have.
type paired struct {
	matched int
	// base and next are log ISEs, where neither fit failed.
	base, next []float64
	// broke and mended count fits that failed only in the new run, or only in the baseline.
	broke, mended int
}

func pair(base, next map[int]float64) paired {
	var p paired
	logarithm := func(ise float64) float64 { return math.Log(max(ise, 1e-30)) }
	for _, dataset := range slices.Sorted(maps.Keys(base)) {
		before := base[dataset]
		after, ok := next[dataset]
		if !ok {
			continue
		}
		switch p.matched++; {
		case !math.IsNaN(before + after):
			p.base, p.next = append(p.base, logarithm(before)), append(p.next, logarithm(after))
		case !math.IsNaN(before):
			p.broke++
		case !math.IsNaN(after):
			p.mended++
		}
	}
	return p
}

// sameData reports ISEs so alike that the runs must have had the same datasets:
// chance gives that correlation less than once in a million.
func (p paired) sameData() bool {
	equal := 0
	for i, v := range p.base {
		if math.Abs(v-p.next[i]) < 1e-9 {
			equal++
		}
	}
	n := float64(len(p.base))
	return 2*equal > len(p.base) || n > 3 && math.Atanh(min(stat.Correlation(p.base, p.next, nil), 1))*math.Sqrt(n-3) > 5
}

func (c *Comparison) testRatio(p paired, tolerance, alpha float64) {
	t := math.NaN()
	if len(p.base) >= 3 {
		t = distuv.StudentsT{Sigma: 1, Nu: float64(len(p.base) - 1)}.Quantile(1 - alpha)
	}
	ratio, measure := p.geometricRatio, c.label()
	if c.Quantity {
		ratio, measure = p.rmseRatio, "RMSE"
	}
	switch c.Ratio, c.Low, c.High = ratio(t); {
	case c.Low > 1+tolerance+1e-9: // so that a tolerance of zero still allows for rounding
		c.note(Fail, fmt.Sprintf("%s up %.1f%%", measure, 100*(c.Ratio-1)))
	case len(p.base) < fewDatasets || c.High > 1+tolerance+resolution:
		c.note(Unsure, "too few datasets to tell")
	}
}

func (c *Comparison) testFailures(p paired, alpha float64) {
	if more := p.broke - p.mended; more > 0 {
		if p.sameData() || len(p.base) == 0 || signTest(p.broke, p.mended) < alpha {
			c.note(Fail, texttable.Counted(more, "more failed fit"))
		} else {
			c.note(Unsure, texttable.Counted(more, "more failed fit")+", which may be chance")
		}
	}
}

func (c *Comparison) testTail(p paired, alpha float64) {
	limit := math.Log(tailFactor) + min(stats.Sort(p.base).Quantile(0.95), stats.Sort(p.next).Quantile(0.95))
	entered, left, wild := 0, 0, false
	for i, before := range p.base {
		if after := p.next[i]; after > limit && before <= limit {
			entered++
			wild = wild || after > limit+math.Log(wildFactor)
		} else if before > limit && after <= limit {
			left++
		}
	}
	// On the same data a few blow-ups, with next to none cured, are no accident.
	telling := entered >= max(3, len(p.base)/200)+4*left || wild && left == 0
	if signTest(entered, left) < alpha || telling && p.sameData() {
		c.note(Fail, fmt.Sprintf("heavier upper tail (%s over %.3g)", texttable.Counted(entered-left, "more "+c.label()), math.Exp(limit)))
	}
}

// signTest returns the chance of so many ups or more, if up and down are equally likely.
func signTest(ups, downs int) float64 {
	if ups == 0 {
		return 1
	}
	return distuv.Binomial{N: float64(ups + downs), P: 0.5}.CDF(float64(downs))
}
