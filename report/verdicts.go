package report

import (
	"cmp"
	"math"
	"slices"

	"example.com/simstudy/internal/store"
)

// verdicts is a set of them, with the measures that sum it up.
type verdicts []verdict

func (all verdicts) where(keep func(verdict) bool) verdicts {
	return slices.DeleteFunc(slices.Clone(all), func(v verdict) bool { return !keep(v) })
}

func (all verdicts) of(estimator string) verdicts {
	return all.where(func(v verdict) bool { return v.title() == estimator })
}

func (all verdicts) on(kind string) verdicts {
	return all.where(func(v verdict) bool { return v.kind() == kind })
}

func (all verdicts) withIntervals() verdicts {
	return all.where(func(v verdict) bool { return !math.IsNaN(v.safe) })
}

// mean returns that of a measure, which is NaN for an empty set.
func (all verdicts) mean(measure func(verdict) float64) float64 {
	var sum float64
	for _, v := range all {
		sum += measure(v)
	}
	return sum / float64(len(all))
}

func (all verdicts) meanSafe() float64 {
	return all.withIntervals().mean(func(v verdict) float64 { return v.safe })
}

func (all verdicts) meanFlagged() float64 {
	return all.mean(func(v verdict) float64 { return v.flaggedShare })
}

func (all verdicts) meanFailed() float64 {
	return all.mean(func(v verdict) float64 { return v.failedShare })
}

// mostlyFailed counts those in which half or more of the fits failed.
func (all verdicts) mostlyFailed() int {
	return len(all.where(func(v verdict) bool { return math.IsInf(v.loss, 1) }))
}

// shareUnder returns the share of those with intervals whose safe share is under the limit.
func (all verdicts) shareUnder(limit float64) float64 {
	judged := all.withIntervals()
	return float64(len(judged.where(func(v verdict) bool { return v.safe < limit }))) / float64(len(judged))
}

// meanRatio returns the geometric mean of the ratios that are finite.
func (all verdicts) meanRatio() float64 {
	finite := all.where(func(v verdict) bool { return v.ratio < math.Inf(1) })
	return math.Exp(finite.mean(func(v verdict) float64 { return math.Log(v.ratio) }))
}

// kinds returns the scores, with the ISE last.
func (all verdicts) kinds() (kinds []string) {
	for _, v := range all {
		if v.score != iseScore {
			kinds = appendNew(kinds, v.kind())
		}
	}
	slices.Sort(kinds)
	return append(kinds, iseScore)
}

// estimators returns their titles, first by how few problems they have mostly failed, and then by their accuracy.
func (all verdicts) estimators() (titles []string) {
	for _, v := range all {
		titles = appendNew(titles, v.title())
	}
	ises := all.on(iseScore)
	slices.SortFunc(titles, func(a, b string) int {
		first, second := ises.of(a), ises.of(b)
		return cmp.Or(first.mostlyFailed()-second.mostlyFailed(), cmp.Compare(first.meanRatio(), second.meanRatio()), cmp.Compare(a, b))
	})
	return titles
}

// problems counts those that the verdicts are on.
func (all verdicts) problems() int {
	seen := map[*store.Cell]bool{}
	for _, v := range all {
		seen[v.Def] = true
	}
	return len(seen)
}
