package anova

import (
	"math"
	"slices"
)

// Equating sums of squares gives the best estimates only if the data are balanced. Otherwise they are refined by REML.

// mostRefined bounds the subjects for which that is done without raters, to save time. With so many the two hardly differ.
const mostRefined = 100_000

// hasEqualRepeats reports that all subjects have the same number.
func (a *Analysis) hasEqualRepeats() bool {
	return !slices.ContainsFunc(a.repeats, func(w []float64) bool { return len(w) != len(a.repeats[0]) })
}

// isBalanced reports equal repeats, and either visits of one size or raters who each read every subject equally often.
func (a *Analysis) isBalanced() bool {
	if !a.hasEqualRepeats() || a.Visits != nil && a.Raters != nil {
		return false
	}
	for _, labels := range slices.Concat(a.Visits, a.Raters) {
		a.grouping.Set(labels)
		sizes := a.grouping.Sizes
		even := len(labels) == len(a.W[0]) && slices.Min(sizes) == slices.Max(sizes)
		if !even || a.Raters != nil && len(sizes) != a.Shifts.Count {
			return false
		}
	}
	return true
}

// refine replaces the estimates of the variances by those of REML, which keep the standard errors.
// It does so when they are first wanted, since it takes longer than all the rest.
func (a *Analysis) refine() {
	if a.refined {
		return
	}
	a.refined = true
	c := &a.estimates
	learned := math.IsNaN(a.given) && a.KnownSD == nil
	residual := c[errorVariance] - c[visitVariance]
	if !learned || a.Weights != nil || !(residual > 0) || a.Raters == nil && len(a.W) > mostRefined || a.isBalanced() {
		return
	}

	// The search starts a little above zero, from where it can move either way.
	const leastRatio = 0.05
	least := leastRatio * residual
	start := variances{subject: max(c[trueVariance], least), residual: residual}
	if a.total[sumInsideFreedom] > 0 {
		start.visit = max(c[visitVariance], least)
	}
	if a.Shifts.Count > 1 {
		start.rater = max(a.spread.Variance, least)
	}
	m := a.mixedModel()
	v, found := m.maximise(start)
	if !found {
		return
	}
	c[repeatVariance] = v.visit + v.residual*(1-a.total[sumAveraged]/a.total[sumFreedom])
	c[trueVariance], c[visitVariance], c[errorVariance] = v.subject, v.visit, v.visit+v.residual
	c[reliability] = v.subject / (v.subject + c[errorVariance])
	a.spread.Variance, a.spread.Count = v.rater, a.Shifts.Count
}
