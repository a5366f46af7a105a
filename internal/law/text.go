package law

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/internal/formula"
)

// canonical returns the terms in their one form. A shift and a scale go into the parameters
// where the family allows that, numbers are rounded, and the terms are in the order of their means.
func canonical(terms []term) []term {
	round := func(v float64) float64 { return formula.Round(v, formula.CleanDigits) }
	for i, t := range terms {
		if t.family.moved != nil {
			t.parameters, t.shift, t.scale = t.family.moved(t.parameters, t.shift, t.scale), 0, 1
		}
		t.weight, t.shift, t.scale = round(t.weight), round(t.shift), round(t.scale)
		for k, v := range t.parameters {
			t.parameters[k] = round(v)
		}
		terms[i] = t
	}
	slices.SortFunc(terms, func(a, b term) int {
		meanOfA, _ := a.component().moments()
		meanOfB, _ := b.component().moments()
		return cmp.Or(cmp.Compare(meanOfA, meanOfB), cmp.Compare(a.String(), b.String()), cmp.Compare(a.weight, b.weight))
	})
	return terms
}

// String returns the canonical text, which is the same however the law was spelled.
func (l *Law) String() string {
	if len(l.terms) == 1 {
		return l.terms[0].String()
	}
	pairs := make([]string, len(l.terms))
	for i, t := range l.terms {
		pairs[i] = formula.NumberText(t.weight) + formula.Pair + t.String()
	}
	return mixName + "(" + strings.Join(pairs, ",") + ")"
}

func (t term) String() string {
	return t.moving(t.family.name + "(" + strings.Join(t.parameterTexts(), ",") + ")")
}

func (t term) parameterTexts() []string {
	texts := make([]string, len(t.parameters))
	for i, v := range t.parameters {
		texts[i] = formula.NumberText(v)
	}
	return texts
}

// moving writes the term's shift and scale before a variable, as in 125+15*Z.
func (t term) moving(variable string) string {
	if math.Abs(t.scale) != 1 {
		variable = formula.NumberText(math.Abs(t.scale)) + "*" + variable
	}
	switch {
	case t.shift == 0 && t.scale < 0:
		return "-" + variable
	case t.shift == 0:
		return variable
	case t.scale < 0:
		return formula.NumberText(t.shift) + "-" + variable
	}
	return formula.NumberText(t.shift) + "+" + variable
}

// Words describes the law for a methods section.
func (l *Law) Words() string {
	if len(l.terms) == 1 && l.terms[0].family.name == "normal" {
		return l.terms[0].words()
	}
	moments := fmt.Sprintf("its mean is %.4g and its SD %.4g", l.mean, math.Sqrt(l.variance))
	if len(l.terms) == 1 {
		return l.terms[0].words() + "; " + moments
	}
	parts := make([]string, len(l.terms))
	for i, t := range l.terms {
		parts[i] = fmt.Sprintf("with chance %.4g, %s", t.weight, t.words())
	}
	return "a mixture: " + strings.Join(parts, "; ") + ". Overall " + moments
}

func (t term) words() string {
	text := t.family.words
	for _, parameter := range t.parameterTexts() {
		text = strings.Replace(text, "%s", parameter, 1)
	}
	if t.shift != 0 || t.scale != 1 {
		return t.moving("Z") + ", where Z is " + text
	}
	return text
}

// Shape returns the family's name if that alone fixes the law once it is centred and scaled, and otherwise the law's text.
func (l *Law) Shape() string {
	if len(l.terms) == 1 && l.terms[0].family.moved != nil {
		return l.terms[0].family.name
	}
	return l.String()
}
