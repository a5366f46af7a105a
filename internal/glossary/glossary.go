// Package glossary says what the names in a study mean, for readers who have never run the program.
package glossary

import (
	"slices"
	"strconv"
	"strings"
)

// Kind is what a name stands for.
type Kind string

// The kinds. Most are the names of their flags.
const (
	Target    Kind = "target"
	Curve     Kind = "curve"
	Error     Kind = "error"
	Noise     Kind = "noise"
	Estimator Kind = "estimator"
	Option    Kind = "option"
	Rule      Kind = "bandwidth"
	Flaw      Kind = "flaw"
	Score     Kind = "score"
	Plan      Kind = "plan"
)

// Term is a name with its meaning. The name of a flaw, score or option shows its parameter, as in spread:G.
type Term struct {
	Kind  Kind   `json:"kind"`
	Name  string `json:"name"`
	About string `json:"about"`
}

// Glossary is a list of terms.
type Glossary []Term

// The terms that every study has.
var (
	ISE = Term{Name: "ISE", About: "the integrated squared error of an estimate, so less is better"}
	NSR = Term{Name: "nsr", About: "the noise-to-signal ratio: the error's variance over that of the true values"}

	plans = Glossary{
		{Plan, "top:P", "one reading each, and a second for the share P of subjects whose first is highest"},
		{Plan, "VxK", "V visits of K readings each"},
		{Plan, "J:P+K:Q", "J readings for a share P of the subjects, and K for a share Q"},
	}
)

// With returns g with more, whose terms replace any of the same kind and name.
func (g Glossary) With(more Glossary) Glossary {
	return append(slices.DeleteFunc(slices.Clone(g), func(t Term) bool {
		return slices.ContainsFunc(more, func(u Term) bool { return t.Kind == u.Kind && t.Name == u.Name })
	}), more...)
}

// Explain returns once each term that g has for the names, which are as results spell them: flaws may be
// joined by +, and an estimator brings its options.
func (g Glossary) Explain(kind Kind, names ...string) (terms Glossary) {
	for _, name := range names {
		for _, t := range g.parts(kind, name) {
			if t.About != "" && !slices.Contains(terms, t) {
				terms = append(terms, t)
			}
		}
	}
	return terms
}

func (g Glossary) parts(kind Kind, name string) (terms Glossary) {
	find := func(kind Kind, matches func(name string) bool) {
		if i := slices.IndexFunc(g, func(t Term) bool { return t.Kind == kind && matches(t.Name) }); i >= 0 {
			terms = append(terms, g[i])
		}
	}
	each := func(kind Kind, text, separator string) {
		for part := range strings.SplitSeq(text, "+") {
			stem, _, _ := strings.Cut(part, separator)
			find(kind, func(name string) bool { return strings.HasPrefix(name+separator, stem+separator) })
		}
	}
	find(kind, func(known string) bool { return known == name })
	switch {
	case terms != nil:
	case kind == Flaw || kind == Score:
		each(kind, name, ":")
	case kind == Estimator && strings.Contains(name, ":"):
		colon := strings.LastIndex(name, ":")
		terms = g.parts(kind, name[:colon])
		each(Option, name[colon+1:], "=")
	case kind == Plan:
		if i := slices.IndexFunc([]string{"top", "x", ":"}, func(sign string) bool { return strings.Contains(name, sign) }); i >= 0 {
			terms = plans[i : i+1]
		}
	}
	return terms
}

// NoRule stands for the bandwidth rule of an estimator that has no bandwidth.
const NoRule = "none"

// Rule says what a bandwidth is: a rule's name, a number, or none.
func (g Glossary) Rule(name string) string {
	if terms := g.Explain(Rule, name); terms != nil {
		return terms[0].About
	} else if _, err := strconv.ParseFloat(name, 64); err == nil {
		return "fixed at that value"
	} else if name == NoRule {
		return "not chosen by simstudy, since the estimator has none or finds its own"
	}
	return "by the rule of that name in the program that was run"
}
