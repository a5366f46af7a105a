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
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/numeric/raters"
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

// term is a line of an analysis of variance: a sum of squares and its degrees of freedom.
type term struct{ squares, df float64 }

func (t term) meanSquare() float64 { return t.squares / t.df }

func (t term) minus(u term) term { return term{t.squares - u.squares, t.df - u.df} }

// addGroup adds the squares of a group of values about their mean.
func (t *term) addGroup(values []float64) {
	if df := float64(len(values) - 1); df > 0 {
		t.squares += df * stat.Variance(values, nil)
		t.df += df
	}
}

// fTest reports whether the ratio of two mean squares is over minF and significant at the level alpha.
// With normal errors and no effect, the ratio has the F law on the two terms' degrees of freedom.
func fTest(effect, noise term, alpha, minF float64) bool {
	if effect.df < 1 || noise.df < 1 || !(effect.meanSquare() > minF*noise.meanSquare()) {
		return false
	}
	null := distuv.F{D1: effect.df, D2: noise.df}
	return noise.squares <= 0 || null.Survival(effect.meanSquare()/noise.meanSquare()) < alpha
}

// anova is a two-way analysis of variance of the readings, by subject and by a factor:
//
//	total = between + within,    within = shifts + interaction + residual.
type anova struct {
	datafile.Factor
	// values[i][k] is a usable reading of the view's subject i, and codes[i][k] is its level of the factor.
	values [][]float64
	codes  [][]int
	// counts has each level's number of readings.
	counts []float64
	// effects has each level's shift, adjusted for the subjects. It is NaN for a level without readings.
	effects []float64

	// between and within are the variation between subjects and within them.
	between, within term
	// shifts is the factor's main effect, and interaction is how its effect differs among subjects.
	shifts, interaction term
	// residual is the variation among readings of one subject at one level.
	residual term
}

func (v *view) newAnova(factor datafile.Factor) *anova {
	levels := len(factor.Levels)
	a := &anova{Factor: factor, counts: make([]float64, levels), effects: make([]float64, levels)}
	byLevel := make([][]float64, levels) // one subject's readings
	for _, j := range v.subjects {
		var values []float64
		var codes []int
		for k, w := range v.w[j] {
			if v.usable(j, k) {
				code := int(factor.Codes[v.in.Field(j, k).Row])
				values = append(values, w)
				codes = append(codes, code)
				byLevel[code] = append(byLevel[code], w)
				a.counts[code]++
			}
		}
		for _, code := range codes {
			a.residual.addGroup(byLevel[code])
			byLevel[code] = byLevel[code][:0] // so that it is added only once
		}
		a.within.addGroup(values)
		a.values = append(a.values, values)
		a.codes = append(a.codes, codes)
	}
	var total term
	total.addGroup(slices.Concat(a.values...))
	a.between = total.minus(a.within)
	if a.residual.df < a.within.df { // the factor varies within some subject
		if !a.isNested() {
			a.fitShifts()
		}
		a.interaction = a.within.minus(a.residual).minus(a.shifts)
	}
	return a
}

// isNested reports that no level is shared by two subjects.
func (a *anova) isNested() bool {
	owners := make([]int, len(a.Levels)) // counted from 1
	for i, codes := range a.codes {
		for _, code := range codes {
			if owners[code] != 0 && owners[code] != i+1 {
				return false
			}
			owners[code] = i + 1
		}
	}
	return true
}

// fitShifts sets effects and shifts by least squares, from the model reading = subject's level + level's effect.
func (a *anova) fitShifts() {
	fitted := raters.Fit(a.values, a.codes)
	var rest term
	for _, values := range fitted.Removed(a.values, a.codes) {
		rest.addGroup(values)
	}
	a.shifts = term{a.within.squares - rest.squares, float64(fitted.Freedom)}
	copy(a.effects, fitted.Of)
	for code, count := range a.counts {
		if count == 0 {
			a.effects[code] = math.NaN()
		}
	}
}

// classifiesReadings reports whether the factor seems to be derived from the readings, as "high" and
// "low" would be. Its levels' ranges then do not overlap, and it explains less than the subjects do.
func (a *anova) classifiesReadings() bool {
	lowest := slices.Repeat([]float64{math.Inf(1)}, len(a.Levels))
	highest := slices.Repeat([]float64{math.Inf(-1)}, len(a.Levels))
	for i, values := range a.values {
		for k, code := range a.codes[i] {
			lowest[code] = min(lowest[code], values[k])
			highest[code] = max(highest[code], values[k])
		}
	}
	sorted := order(lowest)
	for i := 1; i < len(sorted); i++ {
		if lowest[sorted[i]] < highest[sorted[i-1]] {
			return false
		}
	}
	return a.shifts.squares < a.between.squares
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
