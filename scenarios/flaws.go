package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
)

// Flaw is a way in which repeats depart from the paper's model. It is asked for
// as NAME:STRENGTH, or as NAME if it has no Parameter.
type Flaw struct {
	Name string
	// Parameter is the symbol for the strength, as About uses it.
	Parameter string
	About     string
	New       func(strength float64) sampler.Flaw
}

// Usage returns the flaw as it is written, such as spread:G.
func (f Flaw) Usage() string { return usage(f.Name, f.Parameter) }

func (f Flaw) name() string { return f.Name }

func flaws() []Flaw {
	return []Flaw{
		{"correlated", "R", "errors within a visit have correlation R", func(r float64) sampler.Flaw { return sampler.Correlated{R: r} }},
		{"spread", "G", "the error's SD goes as exp(G·z), for X standardised as z", func(g float64) sampler.Flaw { return sampler.Spread{G: g} }},
		{"drift", "D", "each repeat lies D error SDs above the one before", func(d float64) sampler.Flaw { return sampler.Drift{D: d} }},
		{"outliers", "P", "a share P of errors is ten times as large", func(p float64) sampler.Flaw { return sampler.Outliers{P: p} }},
		{"rounded", "Q", "readings are rounded to multiples of Q error SDs", func(q float64) sampler.Flaw { return sampler.Rounded{Q: q} }},
		{"heaped", "P", "a share P of readings is rounded to multiples of 2.5 error SDs", func(p float64) sampler.Flaw { return sampler.Heaped{P: p} }},
		{"censored", "P", "readings under X's P quantile are known only to be under it", func(p float64) sampler.Flaw { return sampler.Censored{P: p} }},
		{"yspread", "G", "the SD of the response's noise goes as exp(G·z)", func(g float64) sampler.Flaw { return sampler.YSpread{G: g} }},
		{"individual", "G", "each subject's error SD goes as exp(G·Z), for a standard normal Z of their own", func(g float64) sampler.Flaw { return sampler.Individual{G: g} }},
		{"serial", "R", "errors k readings apart have correlation R^k", func(r float64) sampler.Flaw { return sampler.Serial{R: r} }},
		{"raters", "S", "each column of readings has its own normal shift, drawn for each dataset with an SD of S error SDs", func(s float64) sampler.Flaw { return sampler.Raters{S: s} }},
		{"floor", "P", "readings under X's P quantile are written as that value, unmarked", func(p float64) sampler.Flaw { return sampler.Floor{P: p} }},
		{"ceiling", "P", "readings over X's 1 − P quantile are written as that value, unmarked", func(p float64) sampler.Flaw { return sampler.Ceiling{P: p} }},
		{"zeros", "P", "a reading is 0 with chance P, and otherwise X/(1 − P) times a lognormal factor of mean 1, in place of the error law", func(p float64) sampler.Flaw { return sampler.Zeros{P: p} }},
		{"visitdrift", "D", "each reading of a visit lies D error SDs above the one before, and the next visit starts afresh", func(d float64) sampler.Flaw { return sampler.VisitDrift{D: d} }},
	}
}

// setFlaws puts the flaws in the catalog's order, however they were written.
func (c Catalog) setFlaws(cell *Cell, text string) error {
	text = strings.TrimSpace(text)
	if text == store.NoFlaw || text == "" {
		return nil
	}
	var terms []term
	for _, part := range splitTerms(text) {
		t, err := parseTerm("flaw", c.Flaws, part)
		switch {
		case err != nil:
			return fmt.Errorf("%w; or %s alone", err, store.NoFlaw)
		case c.Flaws[t.index].New == nil:
			return fmt.Errorf("flaw %q has no New", t.text)
		case slices.ContainsFunc(terms, func(other term) bool { return other.index == t.index }):
			return fmt.Errorf("flaw %q has %s twice; a comma between them makes two cells", text, c.Flaws[t.index].Name)
		}
		terms = append(terms, t)
	}
	slices.SortFunc(terms, func(a, b term) int { return a.index - b.index })
	var list []sampler.Flaw
	var names []string
	for _, t := range terms {
		list, names = append(list, c.Flaws[t.index].New(t.parameter)), append(names, t.text)
		model, err := cell.Model.WithFlaws(list...)
		if err != nil {
			return fmt.Errorf("flaw %s cannot apply to %s: %w; the flaws are %s", t.text, cell.subject(), err, usages(c.Flaws))
		}
		cell.Model = model
	}
	cell.Flaw = strings.Join(names, "+")
	return nil
}

// warnOfReplacedError is for a grid that names its error laws. Under zeros, cells that differ only in those differ only by chance.
func warnOfReplacedError(cell *Cell) error {
	isZeros := func(flaw string) bool { return strings.HasPrefix(flaw, "zeros:") }
	if slices.ContainsFunc(splitTerms(cell.Flaw), isZeros) {
		cell.warn("the flaw zeros has a lognormal error of its own, so the error law has no effect on its cells; only the error's size does")
	}
	return nil
}
