package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/shell"
)

// explainingFactor looks for a factor, which is another column of a long file, that explains the
// differences between a subject's rows. It makes an [anova] of each, with Bonferroni's rule over them.
//
// Shifts between a factor's levels suggest mixed instruments. An interaction with the subjects
// suggests visits, or if it is large, different subjects that share an id. A factor whose
// levels each belong to one subject has no shifts, since they could not be told from that interaction.
func (v *view) explainingFactor() *finding {
	const (
		// Heavy tails make an F test of many terms reject too often, so the
		// interaction is tested at a level this many times lower, and needs a least F.
		interactionStrictness, minInteractionF = 50, 1.5
		// minShiftShare is of the sum of squares within subjects, beyond what chance explains.
		minShiftShare = 0.05
		// minSharedID is the interaction's mean square over that between subjects.
		minSharedID = 1.0 / 3
	)
	alpha := significance / float64(len(v.in.Factors))
	var analyses []*anova
	for _, factor := range v.in.Factors {
		if a := v.newAnova(factor); a.within.squares > 0 && !a.classifiesReadings() {
			analyses = append(analyses, a)
		}
	}
	// The one that explains most comes first, or of two that are about equal the one with fewer levels.
	const costOfLevel = 0.02 // of the sum of squares within subjects
	strength := func(a *anova) float64 { return a.shifts.squares/a.within.squares - costOfLevel*a.shifts.df }
	slices.SortStableFunc(analyses, func(a, b *anova) int { return cmp.Compare(strength(b), strength(a)) })
	for _, a := range analyses {
		interacts := fTest(a.interaction, a.residual, alpha/interactionStrictness, minInteractionF)
		noise := a.within.minus(a.shifts) // the term to test the shifts against
		if interacts {
			noise = a.interaction
		}
		beyondChance := a.shifts.squares - a.shifts.df*noise.meanSquare()
		shifted := fTest(a.shifts, noise, alpha, 1) && beyondChance > minShiftShare*a.within.squares

		switch {
		case shifted:
			return a.mixedInstruments(v.in)
		case interacts && v.in.Visits == nil && a.Name != v.in.RaterColumn && a.interaction.meanSquare() > minSharedID*a.between.meanSquare():
			return &finding{
				cause:  fmt.Sprintf("rows with one id agree only where column %q does too, as if different subjects share an id", a.Name),
				remedy: "give " + shell.Join("--id", a.Name+","+strings.Join(v.in.IDNames, ",")),
			}
		case interacts && v.in.Visits == nil && !v.in.HasKnownSDs():
			return &finding{
				cause:    fmt.Sprintf("a subject's readings agree more where column %q is the same, as if each visit has an error that they share", a.Name),
				remedy:   "give " + shell.Join("--visits", a.Name),
				harmless: func(fit Fitted) bool { return fit.Found != nil && fit.Found.Serial > 0 },
			}
		}
	}
	return nil
}

// isSteady reports levels that are numbers, with shifts that are nearly a line in them.
func (a *anova) isSteady() bool {
	const leastCorrelation = 0.9
	var numbers, effects []float64
	for code, level := range a.Levels {
		number, err := strconv.ParseFloat(level, 64)
		if a.counts[code] > 0 && err != nil {
			return false
		} else if a.counts[code] > 0 {
			numbers, effects = append(numbers, number), append(effects, a.effects[code])
		}
	}
	return math.Abs(stat.Correlation(numbers, effects, nil)) > leastCorrelation
}

// mixedInstruments describes the largest shift between two levels.
func (a *anova) mixedInstruments(in *readings.Input) *finding {
	low, high := floats.MinIdx(a.effects), floats.MaxIdx(a.effects)
	f := &finding{
		cause: fmt.Sprintf("column %q explains %.0f%% of the differences between repeats (%.40q reads %.3g above %.40q), as if instruments or occasions are mixed",
			a.Name, 100*a.shifts.squares/a.within.squares, a.Levels[high], a.effects[high]-a.effects[low], a.Levels[low]),
	}
	var remedies []string
	switch {
	case in.Usual || in.Raters != nil:
	case in.OrderColumn != "": // in which a drift may show as the shifts of any column that goes with it
		f.modelled, f.needsTrust = func(found *likelihood.Findings) bool { return found.Drift != 0 }, true
	case a.isSteady() && (a.residual.df == 0 || in.Visits != nil || a.shifts.df > 1):
		remedies = append(remedies, "if the readings drift in its order, give "+shell.Join("--order", a.Name, "--estimator", "likelihood"))
	}
	if in.Raters == nil {
		remedies = append(remedies, "to give each of its values a shift, give "+shell.Join("--raters", a.Name))
	}
	if levels := a.shifts.df + 1; a.residual.df >= FewPairs*levels || in.Raters != nil { // one level alone has enough repeats
		commonest := a.Levels[floats.MaxIdx(a.counts)]
		remedies = append(remedies, "to choose one, give "+shell.Join("--where", a.Name+"="+commonest))
	}
	f.remedy = strings.Join(remedies, "; ")
	return f
}
