package gate

import (
	"maps"
	"math"
	"slices"
)

// paired is the datasets that both runs have.
type paired struct {
	matched int
	// base and next are ISEs, where neither fit failed.
	base, next []float64
	// failures counts the fits that failed in one run only.
	failures tally
}

// tally counts the datasets on which only the new run did badly, and only the baseline.
type tally struct{ worse, better int }

func pair(base, next map[int]float64) paired {
	var p paired
	for _, dataset := range slices.Sorted(maps.Keys(base)) {
		before := base[dataset]
		after, ok := next[dataset]
		if !ok {
			continue
		}
		p.matched++
		switch {
		case !math.IsNaN(before + after):
			p.base, p.next = append(p.base, before), append(p.next, after)
		case !math.IsNaN(before):
			p.failures.worse++
		case !math.IsNaN(after):
			p.failures.better++
		}
	}
	return p
}
