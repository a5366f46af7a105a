package scenarios

import (
	"cmp"
	"strings"
)

// Grid lists values on each axis; its cells are all their combinations. An empty axis takes the default
// named beside it. Texts are those that the flags take: a target, a curve or an error is a name or a formula,
// such as normal(0,1) or x^2. Those and a noise may start with a label for tables, as in wide=normal(0,3).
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

	// ErrorSDs and Reliabilities are other ways to give NSR. A grid lists at most one of the three.
	ErrorSDs, Reliabilities []float64

	// These apply to the cells that have a curve.
	Ranges      []string  // LOW:HIGH; 0:1 for a named curve, and the middle 90% of X for a formula
	Families    []string  // continuous, binary or count; a named curve's own, or else continuous
	Noises      []string  // of a continuous response; normal, with a tenth of the curve's variance over its range
	Dispersions []float64 // of a count; 0

	// Problems, if not zero, draws so many cells at random by Seed, as the study stress does. An axis that
	// is listed then replaces what is drawn for it, and a score is left out where it can judge no estimator.
	Problems int
	Seed     uint64

	// ownScoresOnly keeps from an estimator any score that would be the analysis of variance's, and not its own.
	ownScoresOnly bool
}

// With returns g with each axis that other lists replaced by that list.
func (g Grid) With(other Grid) Grid {
	sized := g
	if other.errorSizes() > 0 {
		sized = other
	}
	return Grid{
		Targets:    firstListed(other.Targets, g.Targets),
		Curves:     firstListed(other.Curves, g.Curves),
		Errors:     firstListed(other.Errors, g.Errors),
		N:          firstListed(other.N, g.N),
		Repeats:    firstListed(other.Repeats, g.Repeats),
		Estimators: firstListed(other.Estimators, g.Estimators),
		Bandwidths: firstListed(other.Bandwidths, g.Bandwidths),
		Flaws:      firstListed(other.Flaws, g.Flaws),
		Scores:     firstListed(other.Scores, g.Scores),

		NSR: sized.NSR, ErrorSDs: sized.ErrorSDs, Reliabilities: sized.Reliabilities,

		Ranges:      firstListed(other.Ranges, g.Ranges),
		Families:    firstListed(other.Families, g.Families),
		Noises:      firstListed(other.Noises, g.Noises),
		Dispersions: firstListed(other.Dispersions, g.Dispersions),

		Problems: cmp.Or(other.Problems, g.Problems),
		Seed:     cmp.Or(other.Seed, g.Seed),

		ownScoresOnly: other.ownScoresOnly || g.ownScoresOnly,
	}
}

// errorSizes counts the ways in which the grid gives the size of the error.
func (g Grid) errorSizes() int {
	return min(len(g.NSR), 1) + min(len(g.ErrorSDs), 1) + min(len(g.Reliabilities), 1)
}

// filled returns g with the defaults that depend on no cell.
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
