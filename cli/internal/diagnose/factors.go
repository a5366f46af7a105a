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

// term is a line of an analysis of variance.
type term struct{ squares, freedom float64 }

func (t term) mean() float64 { return t.squares / t.freedom }

func (t term) less(u term) term { return term{t.squares - u.squares, t.freedom - u.freedom} }

// exceeds is the F test at a level, with the least ratio that counts.
func (t term) exceeds(u term, level, least float64) bool {
	if t.freedom < 1 || u.freedom < 1 || !(t.mean() > least*u.mean()) {
		return false
	}
	return u.squares <= 0 || distuv.F{D1: t.freedom, D2: u.freedom}.Survival(t.mean()/u.mean()) < level
}

// anova divides the variation of the readings by subject, and by another column of a long file.
type anova struct {
	datafile.Factor
	// values and codes have each subject's readings, and their levels of the factor.
	values [][]float64
	codes  [][]uint8
	// effects are the levels' shifts, with subjects' own allowed for.
	effects []float64
	counts  []float64
	// within is that within subjects. Its parts are shifts, those of one subject's, and what is left within its levels.
	between, within, shifts, interaction, left term
}

// otherColumn looks for a column that explains the differences between a subject's rows.
func (v *view) otherColumn() finding {
	for _, f := range v.in.Factors {
		a := v.analyse(f)
		if a.within.squares == 0 || a.derived() {
			continue
		}
		level := significance / float64(len(v.in.Factors))
		// Heavy tails make an F test of many terms too bold, so that one is held to more.
		interacts := a.interaction.exceeds(a.left, level/50, 1.5)
		residual := a.within.less(a.shifts)
		if interacts {
			residual = a.interaction
		}
		switch merged := a.interaction.mean() > a.between.mean()/3; {
		case a.shifts.exceeds(residual, level, 1) && a.shifts.squares-a.shifts.freedom*residual.mean() > a.within.squares/20:
			if !v.nameColumnsAfter(a) {
				return a.instruments()
			}
		case interacts && merged:
			return finding{
				cause:  fmt.Sprintf("rows with one id agree only where column %q does too, as if different subjects share an id", f.Name),
				remedy: "give " + shell.Join("--id", f.Name+","+strings.Join(v.in.IDNames, ",")),
			}
		case interacts && v.in.Visits == nil:
			return finding{
				cause:  fmt.Sprintf("a subject's readings agree more where column %q is the same, as if each visit has an error that they share", f.Name),
				remedy: "give " + shell.Join("--visits", f.Name),
			}
		}
	}
	return finding{}
}

func (v *view) analyse(f datafile.Factor) *anova {
	a := &anova{Factor: f, effects: make([]float64, len(f.Levels)), counts: make([]float64, len(f.Levels))}
	var all []float64
	byLevel := make([][]float64, len(f.Levels))
	for _, j := range v.subjects {
		var values []float64
		var codes []uint8
		for k, w := range v.in.W[j] {
			if code := f.Codes[v.in.Field(j, k).Row]; v.usable(j, k) {
				values, codes, byLevel[code] = append(values, w), append(codes, code), append(byLevel[code], w)
			}
		}
		for _, code := range codes {
			a.left.add(byLevel[code])
			a.counts[code], byLevel[code] = a.counts[code]+1, byLevel[code][:0]
		}
		a.within.add(values)
		a.values, a.codes, all = append(a.values, values), append(a.codes, codes), append(all, values...)
	}
	a.between.add(all)
	if a.between = a.between.less(a.within); a.left.freedom < a.within.freedom { // it varies within some subject
		a.fitShifts()
		a.interaction = a.within.less(a.left).less(a.shifts)
	}
	return a
}

// add takes in the squares of some values about their mean.
func (t *term) add(values []float64) {
	if n := float64(len(values)); n > 1 {
		t.squares, t.freedom = t.squares+(n-1)*stat.Variance(values, nil), t.freedom+n-1
	}
}

// fitShifts fits subjects and levels in turn.
func (a *anova) fitShifts() {
	const rounds = 10
	for range rounds {
		steps, squares := make([]float64, len(a.effects)), 0.0
		for i, values := range a.values {
			mean := 0.0
			for k, w := range values {
				mean += (w - a.effects[a.codes[i][k]]) / float64(len(values))
			}
			for k, w := range values {
				code := a.codes[i][k]
				residual := w - a.effects[code] - mean
				steps[code], squares = steps[code]+residual/a.counts[code], squares+residual*residual
			}
		}
		floats.Add(a.effects, steps)
		a.shifts.squares = a.within.squares - squares
	}
	a.shifts.freedom = -1
	for code, count := range a.counts {
		if a.shifts.freedom += min(count, 1); count == 0 {
			a.effects[code] = math.NaN()
		}
	}
}

// derived reports levels that only class the readings, as "high" and "low" would: their ranges do not overlap, and they explain too little to be instruments.
func (a *anova) derived() bool {
	least, most := slices.Repeat([]float64{math.Inf(1)}, len(a.Levels)), slices.Repeat([]float64{math.Inf(-1)}, len(a.Levels))
	for i, values := range a.values {
		for k, w := range values {
			code := a.codes[i][k]
			least[code], most[code] = min(least[code], w), max(most[code], w)
		}
	}
	sorted := order(least)
	for i, code := range sorted[1:] {
		if least[code] < most[sorted[i]] {
			return false
		}
	}
	return a.shifts.squares < a.between.squares
}

// nameColumnsAfter reports a factor that only follows the order of a subject's rows, and names the view's columns after it. Their shifts are then drift.
func (v *view) nameColumnsAfter(a *anova) bool {
	longest := slices.MaxFunc(a.codes, func(a, b []uint8) int { return len(a) - len(b) })
	if a.left.freedom > 0 || len(v.in.Names) > 1 || slices.ContainsFunc(a.codes, func(codes []uint8) bool { return !slices.Equal(codes, longest[:len(codes)]) }) {
		return false
	}
	for c := range min(len(v.names), len(longest)) {
		v.names[c] = fmt.Sprintf("%s=%.40s", a.Name, a.Levels[longest[c]])
	}
	return true
}

func (a *anova) instruments() finding {
	low, high := floats.MinIdx(a.effects), floats.MaxIdx(a.effects)
	f := finding{
		cause: fmt.Sprintf("column %q explains %.0f%% of the differences between repeats (%.40q reads %.3g above %.40q), as if instruments or occasions are mixed",
			a.Name, 100*a.shifts.squares/a.within.squares, a.Levels[high], a.effects[high]-a.effects[low], a.Levels[low]),
		remedy: "subtract that shift",
	}
	if a.left.freedom >= FewPairs*(a.shifts.freedom+1) { // so that one level has repeats enough
		f.remedy = "choose one, as with " + shell.Join("--where", a.Name+"="+a.Levels[floats.MaxIdx(a.counts)])
	}
	return f
}
