package scenarios

import "strings"

// Grid lists values on each axis; its cells are all their combinations. An
// empty axis takes the default named beside it.
type Grid struct {
	Targets    []string  // bimodal, or uniform where there are curves
	Curves     []string  // none: density estimation
	Errors     []string  // laplace
	NSR        []float64 // the target's own ratio
	N          []int     // 100 subjects
	Repeats    []string  // 2; see [sampler.ParsePlan]
	Estimators []string  // known and unknown; list "" alone for none
	Bandwidths []string  // see [estimator.DefaultBandwidth]
	Flaws      []string  // none; join several with +
	Scores     []string  // ISE alone; each fit gets them all, so they make no cells
}

// With returns g with each axis that other lists replaced by that list.
func (g Grid) With(other Grid) Grid {
	return Grid{
		Targets:    firstListed(other.Targets, g.Targets),
		Curves:     firstListed(other.Curves, g.Curves),
		Errors:     firstListed(other.Errors, g.Errors),
		NSR:        firstListed(other.NSR, g.NSR),
		N:          firstListed(other.N, g.N),
		Repeats:    firstListed(other.Repeats, g.Repeats),
		Estimators: firstListed(other.Estimators, g.Estimators),
		Bandwidths: firstListed(other.Bandwidths, g.Bandwidths),
		Flaws:      firstListed(other.Flaws, g.Flaws),
		Scores:     firstListed(other.Scores, g.Scores),
	}
}

// filled returns g with defaults on every axis but NSR, which is the target's.
func (g Grid) filled() Grid {
	defaults := Grid{
		Targets: []string{"bimodal"}, Curves: []string{""}, Errors: []string{"laplace"}, N: []int{100},
		Repeats: []string{"2"}, Estimators: []string{"known", "unknown"}, Bandwidths: []string{""},
	}
	if strings.Join(g.Curves, "") != "" {
		defaults.Targets = []string{"uniform"}
	}
	return defaults.With(g)
}

func firstListed[E string | int | float64](first, second []E) []E {
	if len(first) > 0 {
		return first
	}
	return second
}
