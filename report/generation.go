package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/simstudy/internal/glossary"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/render/prose"
	"example.com/simstudy/internal/store"
)

// models is the part of the methods that says how the data are generated.
func (r *run) models() prose.Section {
	s := prose.Section{Heading: "Data-generating models"}
	if problems := r.restrictedTo(func(s *summary) bool { return s.Def.Drawn }); len(problems.all) > 0 {
		problems.describeProblems(&s)
	}
	if rest := r.undrawn(); rest == r || len(rest.all) > 0 {
		rest.describeCells(&s)
	}
	return s
}

// describeProblems gives only their ranges, since each has laws and a curve of its own.
func (r *run) describeProblems(s *prose.Section) {
	s.Say(
		"Each of n subjects has a true value X, drawn independently, and a number of repeats W = X + U. In a regression it also has one response Y, whose mean is a curve of X.",
		"The variance of U over that of X is the noise-to-signal ratio, nsr.",
		"The problems are cells whose laws, curve, sizes and any flaw were drawn at random. The file "+stressFile+" gives the command that defines each.",
		fmt.Sprintf("Over the problems, n is %s, and nsr is %s.", r.numbers(func(s *summary) float64 { return float64(s.Def.N) }), r.numbers(func(s *summary) float64 { return s.Def.NSR })),
		fmt.Sprintf("The number of datasets for each problem and estimator is %s, and a problem's estimators share their datasets.", r.numbers(func(s *summary) float64 { return float64(s.datasets) })),
	)
	s.List("A problem's flaw is among:", r.explain(glossary.Flaw, func(s *summary) string { return s.Def.Flaw }))
}

func (r *run) describeCells(s *prose.Section) {
	own := r.restrictedTo(func(s *summary) bool { return !s.Def.Generated })
	flaws, unless := r.flawTerms(), "The"
	if flaws != nil {
		unless = "Unless a cell has a flaw, the"
	}
	sizes := fmt.Sprintf("Over the cells, n is %s", r.numbers(func(s *summary) float64 { return float64(s.Def.N) }))
	repeats := "the repeats are " + prose.Series(r.values(func(s *summary) string { return s.Def.Repeats }), "or")
	sentences := []string{"Each of n subjects has a true value X, and a number of repeated measurements of it.", sizes + ", and " + repeats + "."}
	if len(own.all) > 0 {
		sentences = []string{
			"Each of n subjects has a true value X, drawn independently, and a number of repeats W = X + U.",
			unless + " errors U have mean zero, and are independent of X and of each other. Their variance over that of X is the noise-to-signal ratio, nsr.",
			fmt.Sprintf("%s; %s; and nsr is %s.", sizes, repeats, own.roundedNumbers(func(s *summary) float64 { return s.Def.NSR }, store.NSRDigits)),
		}
	}
	s.Say(append(sentences, fmt.Sprintf("The number of datasets for each cell and estimator is %s, and a cell's estimators share their datasets.",
		r.numbers(func(s *summary) float64 { return float64(s.datasets) })))...)
	if len(own.all) > 0 {
		s.Say(own.errorSizes())
	}
	s.List("The law of X, or target, is:", own.explainPart(glossary.Target, func(c *store.Cell) string { return c.Target }))
	s.List("In a regression each subject also has one response Y, whose mean is the curve g at X:", own.explainPart(glossary.Curve, func(c *store.Cell) string { return c.Curve }))
	s.List(own.familyLead(), own.familyTerms())
	s.List("The law of the noise V is:", own.explainPart(glossary.Noise, func(c *store.Cell) string { return c.Details.Noise }))
	s.List("The law of the error, before it is centred and scaled to nsr, is:", own.explainPart(glossary.Error, func(c *store.Cell) string { return c.Error }))
	s.List("A cell whose target is a program has its data and its truth from that program alone:",
		r.restrictedTo(func(s *summary) bool { return s.Def.Generated }).explainPart(glossary.Target, func(c *store.Cell) string { return c.Target }))
	s.List("Repeats that are not one number read as follows:", r.explain(glossary.Plan, func(s *summary) string { return s.Def.Repeats }))
	s.List("A cell's flaws, which are joined by + if it has several, are among:", flaws)
}

// errorSizes gives nsr in the two other ways that readers know.
func (r *run) errorSizes() string {
	const digits = 3 // as many as a study would report
	text := "The reliability of one reading, 1/(1 + nsr), is " + r.roundedNumbers(func(s *summary) float64 { return 1 / (1 + s.Def.NSR) }, digits)
	if !slices.ContainsFunc(r.all, func(s *summary) bool { return s.Def.ErrorSD == 0 && s.Def.NSR > 0 }) {
		text += ", and the error's SD is " + r.roundedNumbers(func(s *summary) float64 { return s.Def.ErrorSD }, digits)
	}
	if slices.ContainsFunc(r.all, func(s *summary) bool { return s.Def.Flaw != "" }) {
		text += ", before any flaw"
	}
	return text + "."
}

// familyLead introduces the families. A named curve has been described with a response of its own, which a family replaces.
func (r *run) familyLead() string {
	named := func(s *summary) bool {
		return store.Glossary(r.results).Explain(glossary.Curve, store.Unlabelled(s.Def).Curve) != nil
	}
	if slices.ContainsFunc(r.all, named) {
		return "Where a cell has one of these families, its response is drawn as follows, in place of the curve's own:"
	}
	return "The response is drawn as follows:"
}

// explainPart is explain, for a part of a cell that may be a formula or have a label.
func (r *run) explainPart(kind glossary.Kind, of func(*store.Cell) string) (terms glossary.Glossary) {
	for _, shown := range r.values(func(s *summary) string { return of(s.Def) }) {
		user := r.all[slices.IndexFunc(r.all, func(s *summary) bool { return of(s.Def) == shown })]
		found := store.Glossary(r.results).Part(kind, shown, of(store.Unlabelled(user.Def)))
		if found == nil {
			found = undefined(kind, shown)
		}
		terms = append(terms, found...)
	}
	return terms
}

// familyTerms gives the formula of each family of responses that a cell names.
func (r *run) familyTerms() (terms glossary.Glossary) {
	count := "Y is Poisson with mean g(X)"
	if slices.ContainsFunc(r.all, func(s *summary) bool { return s.Def.Details.Dispersion > 0 }) {
		dispersions := r.values(func(s *summary) string { return store.DispersionOf(s.Def.Details) })
		count = "Y is negative binomial with mean μ = g(X) and variance μ + D·μ², which at D = 0 is Poisson; the dispersion D is " + prose.Series(dispersions, "or")
	}
	named := r.values(func(s *summary) string { return s.Def.Details.Family })
	for _, t := range (glossary.Glossary{
		{Name: law.ContinuousFamily, About: "Y = g(X) + V − E(V), where the noise V is independent of X"},
		{Name: law.BinaryFamily, About: "Y is 1 with chance g(X), and otherwise 0"},
		{Name: law.CountFamily, About: count},
	}) {
		if slices.Contains(named, t.Name) {
			terms = append(terms, t)
		}
	}
	return terms
}

// flawTerms gives each flaw with the strengths that it has in the run.
func (r *run) flawTerms() glossary.Glossary {
	of := func(s *summary) string { return s.Def.Flaw }
	terms := r.explain(glossary.Flaw, of)
	for i, t := range terms {
		stem, parameter, _ := strings.Cut(t.Name, ":")
		var strengths []string
		for _, found := range regexp.MustCompile(`(?:^|\+)`+regexp.QuoteMeta(stem)+`:([^+e]+(?:e[-+]\d+)?)`).FindAllStringSubmatch(strings.Join(r.values(of), "+"), -1) {
			strengths = appendNew(strengths, found[1])
		}
		if strengths != nil && !slices.Contains(r.values(of), t.Name) { // one that is not defined goes by its whole name
			terms[i].About += fmt.Sprintf("; %s is %s", parameter, prose.Series(strengths, "or"))
		}
	}
	return terms
}
