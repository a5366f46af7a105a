package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/numeric/raters"
)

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
