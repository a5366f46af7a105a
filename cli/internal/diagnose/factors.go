package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/shell"
)

// explainingFactor looks for a factor, which is another column of a long file, that explains the
// differences between a subject's rows. It makes an [anova] of each, with Bonferroni's rule over them.
//
// Shifts between a factor's levels suggest mixed instruments. An interaction with the subjects
// suggests visits, or if it is large, different subjects that share an id. A factor that has
// shifts but only numbers each subject's rows is left to the test of drift: the view's columns
// are renamed after its levels, for that test's message.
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
	for _, factor := range v.in.Factors {
		a := v.newAnova(factor)
		if a.within.squares == 0 || a.classifiesReadings() {
			continue
		}
		interacts := fTest(a.interaction, a.residual, alpha/interactionStrictness, minInteractionF)
		noise := a.within.minus(a.shifts) // the term to test the shifts against
		if interacts {
			noise = a.interaction
		}
		beyondChance := a.shifts.squares - a.shifts.df*noise.meanSquare()
		shifted := fTest(a.shifts, noise, alpha, 1) && beyondChance > minShiftShare*a.within.squares

		switch {
		case shifted && len(v.in.Names) == 1 && a.numbersRows():
			v.nameColumnsAfter(a)
		case shifted:
			return a.mixedInstruments()
		case interacts && a.interaction.meanSquare() > minSharedID*a.between.meanSquare():
			return &finding{
				cause:  fmt.Sprintf("rows with one id agree only where column %q does too, as if different subjects share an id", factor.Name),
				remedy: "give " + shell.Join("--id", factor.Name+","+strings.Join(v.in.IDNames, ",")),
			}
		case interacts && v.in.Visits == nil:
			return &finding{
				cause:  fmt.Sprintf("a subject's readings agree more where column %q is the same, as if each visit has an error that they share", factor.Name),
				remedy: "give " + shell.Join("--visits", factor.Name),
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
	codes  [][]uint8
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
		var codes []uint8
		for k, w := range v.in.W[j] {
			if v.usable(j, k) {
				code := factor.Codes[v.in.Field(j, k).Row]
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
		a.fitShifts()
		a.interaction = a.within.minus(a.residual).minus(a.shifts)
	}
	return a
}

// fitShifts sets effects and shifts from the additive model, reading = subject's mean + level's effect.
// The data may be unbalanced, so it backfits: each round fits the subjects, and then the levels.
func (a *anova) fitShifts() {
	const rounds = 10 // balanced data need two; more bring unbalanced data nearer to least squares
	for range rounds {
		steps := make([]float64, len(a.effects))
		squares := 0.0
		for i, values := range a.values {
			mean := 0.0
			for k, code := range a.codes[i] {
				mean += (values[k] - a.effects[code]) / float64(len(values))
			}
			for k, code := range a.codes[i] {
				residual := values[k] - a.effects[code] - mean
				steps[code] += residual / a.counts[code]
				squares += residual * residual
			}
		}
		floats.Add(a.effects, steps)
		a.shifts.squares = a.within.squares - squares
	}
	a.shifts.df = -1 // one fewer than the levels that have readings
	for code, count := range a.counts {
		if count > 0 {
			a.shifts.df++
		} else {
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

// longestCodes returns the levels of the subject that has the most readings.
func (a *anova) longestCodes() []uint8 {
	return slices.MaxFunc(a.codes, func(x, y []uint8) int { return len(x) - len(y) })
}

// numbersRows reports whether all subjects go through the levels in the same order, with one reading at each.
func (a *anova) numbersRows() bool {
	longest := a.longestCodes()
	outOfOrder := func(codes []uint8) bool { return !slices.Equal(codes, longest[:len(codes)]) }
	return a.residual.df == 0 && !slices.ContainsFunc(a.codes, outOfOrder)
}

// nameColumnsAfter names the view's columns after the levels of a factor that numbers the rows.
func (v *view) nameColumnsAfter(a *anova) {
	codes := a.longestCodes()
	for c := range min(len(v.names), len(codes)) {
		v.names[c] = fmt.Sprintf("%s=%.40s", a.Name, a.Levels[codes[c]])
	}
}

// mixedInstruments describes the largest shift between two levels.
func (a *anova) mixedInstruments() *finding {
	low, high := floats.MinIdx(a.effects), floats.MaxIdx(a.effects)
	f := &finding{
		cause: fmt.Sprintf("column %q explains %.0f%% of the differences between repeats (%.40q reads %.3g above %.40q), as if instruments or occasions are mixed",
			a.Name, 100*a.shifts.squares/a.within.squares, a.Levels[high], a.effects[high]-a.effects[low], a.Levels[low]),
		remedy: "subtract that shift",
	}
	if levels := a.shifts.df + 1; a.residual.df >= FewPairs*levels { // one level alone has enough repeats
		commonest := a.Levels[floats.MaxIdx(a.counts)]
		f.remedy = "choose one, as with " + shell.Join("--where", a.Name+"="+commonest)
	}
	return f
}
