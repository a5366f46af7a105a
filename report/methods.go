package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/glossary"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/prose"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

// methods describes the run in the order that Morris, White and Crowther (2019) advise.
func (r *run) methods() prose.Document {
	software := prose.Section{Heading: "Software"}
	software.Say(fmt.Sprintf("The study was run with simstudy %s, from seed %d.", r.results.Version, r.results.Seed), page.Citation)
	return prose.Document{Name: "methods", Sections: []prose.Section{r.aims(), r.models(), r.estimators(), r.scores(), software}}
}

// values returns those that the series have, once each, without any that is empty.
func (r *run) values(of func(*summary) string) (values []string) {
	for _, s := range r.all {
		if v := of(s); v != "" {
			values = appendNew(values, v)
		}
	}
	return values
}

// explain returns the terms for those values. One that the folder does not define is said to be so.
func (r *run) explain(kind glossary.Kind, of func(*summary) string) (terms glossary.Glossary) {
	for _, name := range r.values(of) {
		found := store.Glossary(r.results).Explain(kind, name)
		if found == nil && kind != glossary.Plan {
			found = undefined(kind, name)
		}
		for _, t := range found {
			terms = appendNew(terms, t)
		}
	}
	return terms
}

func undefined(kind glossary.Kind, name string) glossary.Glossary {
	return glossary.Glossary{{Kind: kind, Name: name, About: "as the program that made the run defines it"}}
}

// numbers lists the values that the series have, or gives their range if they are many.
func (r *run) numbers(of func(*summary) float64) string {
	const digits = 9 // every count keeps all of its own
	return r.roundedNumbers(of, digits)
}

func (r *run) roundedNumbers(of func(*summary) float64, digits int) string {
	seen := map[float64]bool{}
	for _, s := range r.all {
		seen[formula.Round(of(s), digits)] = true
	}
	var words []string
	for _, v := range slices.Sorted(maps.Keys(seen)) {
		words = append(words, strconv.FormatFloat(v, 'f', -1, 64))
	}
	if len(words) > mostValues {
		return "from " + words[0] + " to " + words[len(words)-1]
	}
	return prose.Series(words, "or")
}

// estimands describes each of those that the run has.
func (r *run) estimands(describe func(*estimand.Estimand) string) (texts []string) {
	for _, e := range estimand.All {
		if slices.ContainsFunc(r.all, func(s *summary) bool { return s.estimand() == e }) {
			texts = append(texts, describe(e))
		}
	}
	return texts
}

func (r *run) aims() prose.Section {
	estimands := r.estimands(func(e *estimand.Estimand) string { return e.Definition })
	count := len(r.values(func(s *summary) string { return only(!s.isGap(), s.title()) }))
	verb := "compares"
	if count < 2 {
		verb = "assesses"
	}
	sentences := []string{
		"A quantity X is seen only through repeated measurements, each with an error.",
		fmt.Sprintf("This simulation study %s %s of %s, in %s.", verb, texttable.Counted(count, "estimator"), prose.Series(estimands, "and of"), texttable.Counted(len(r.cells), "cell")),
		"A cell is one way of generating data.",
	}
	if r.flawFinding() != nil {
		sentences = append(sentences, "The study also asks how much accuracy is lost to flaws in the measurements.")
	}
	if r.theory().tables != nil {
		sentences = append(sentences, "The study also asks how fast the error falls as the number of subjects grows.")
	}
	s := prose.Section{Heading: "Aims"}
	s.Say(sentences...)
	if r.partial != "" {
		s.Say(r.partial)
	}
	return s
}

func (r *run) estimators() prose.Section {
	s := prose.Section{Heading: "Estimators"}
	s.List(fmt.Sprintf("The estimators are named %s:", prose.Series(r.values((*summary).title), "and")), r.explain(glossary.Estimator, func(s *summary) string { return s.Estimator }))
	if notes := slices.Concat(r.advantages(), r.inapplicableNotes()); notes != nil {
		s.Say(notes...)
	}
	var rules glossary.Glossary
	for _, rule := range r.values(func(s *summary) string { return s.Bandwidth }) {
		var uses []string
		for _, e := range estimand.All {
			if users := r.values(func(s *summary) string { return only(s.Bandwidth == rule && s.estimand() == e, s.title()) }); users != nil {
				uses = append(uses, fmt.Sprintf("for a %s by %s", e.Name, prose.Series(users, "and")))
			}
		}
		rules = append(rules, glossary.Term{Name: rule, About: store.Glossary(r.results).Rule(rule) + "; used " + prose.Series(uses, "and")})
	}
	s.List("The bandwidth is:", rules)
	if slices.ContainsFunc(r.all, func(s *summary) bool { return !s.DefaultBandwidth() }) {
		s.Say("Where an estimator's bandwidth is not the default, it follows the name, after @.")
	}
	return s
}

// isTold reports another program that is told the truth about the error. A function asks by its arguments, and a command by an option.
func (r *run) isTold(s *summary) bool {
	program, outside := store.ExternalOf(r.results, s.Estimator)
	return outside && !s.Def.Generated && (program.Told || strings.Contains(s.Estimator, "error=known"))
}

// lossRange says what the ISE of an estimand is taken over.
func (r *run) lossRange(e *estimand.Estimand) string {
	ranges := r.values(func(s *summary) string {
		d := s.Def.Details
		if d.Low == d.High {
			return only(s.estimand() == e, e.LossRange)
		}
		return only(s.estimand() == e, "["+formula.NumberText(d.Low)+", "+formula.NumberText(d.High)+"]")
	})
	if len(ranges) > mostValues {
		return "the cell's range"
	}
	return prose.Series(ranges, "or")
}

func only(is bool, text string) string {
	if is {
		return text
	}
	return ""
}

func (r *run) scores() prose.Section {
	over := r.estimands(func(e *estimand.Estimand) string { return "over " + r.lossRange(e) + " for a " + e.Name })
	sentences := []string{
		"Each fit is scored by its integrated squared error (ISE), the integral of the squared difference between estimate and truth, " + prose.Series(over, "and") + ".",
		"ISEs are summarised by their quartiles. The Monte Carlo standard error of a median is the width of its distribution-free 95% interval over 3.92.",
	}
	if len(r.comparisons) > 0 {
		sentences = append(sentences, "Estimators are compared by the ratio of their median ISEs on the same datasets, with an interval that allows for the pairing.",
			"One is called the best in a cell if both that ratio and the share of datasets won favour it against each other estimator, at the two-sided 5% level.")
	}
	failed, flagged := r.troubleCounts()
	sentences = append(sentences, fmt.Sprintf("Of %s, %s failed and %s flagged as doubtful.", texttable.Counted(r.fits(), "fit"), texttable.Count(failed), texttable.Count(flagged)+were(flagged)))
	if failed+flagged > 0 {
		sentences = append(sentences, "A failed fit counts as an infinite ISE, and a flagged one with the ISE that it has.")
	}
	s := prose.Section{Heading: "Scores"}
	s.Say(sentences...)
	if len(r.scored) > 0 {
		s.Say("Fits are also scored on "+prose.Series(r.scoreNames(), "and")+".", "Each score is summarised by bias, empirical standard error, root mean squared error (RMSE) "+
			"and the coverage of any 95% intervals, with Monte Carlo standard errors after Morris, White and Crowther (2019).")
		s.List("The scores read as follows:", store.Glossary(r.results).Explain(glossary.Score, r.scoreNames()...))
	}
	return s
}

func were(count int) string {
	if count == 1 {
		return " was"
	}
	return " were"
}

func (r *run) scoreNames() (names []string) {
	for _, p := range r.scored {
		name := p.score.Name
		if p.of.Def.Drawn && scoreKind(name) != name {
			name = scoreKind(name) + ":VALUE"
		}
		names = appendNew(names, name)
	}
	return names
}

// key returns the terms that a reader needs for the findings: those of every study, the estimators, and any that the text names.
func key(methods prose.Document, text string) glossary.Glossary {
	terms := glossary.Glossary{glossary.ISE, glossary.NSR}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,;:.()+", r) })
	for _, s := range methods.Sections {
		for _, p := range s.Paragraphs {
			for _, t := range p.Terms {
				stem, _, _ := strings.Cut(t.Name, ":")
				if t.Kind == glossary.Estimator || t.Kind != "" && slices.Contains(words, stem) {
					terms = append(terms, t)
				}
			}
		}
	}
	return terms
}
