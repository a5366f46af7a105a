package cli

import (
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/glossary"
)

var ruleTerms = glossary.Glossary{
	{Name: "plugin", About: "chosen by the two-stage plug-in rule of Delaigle and Gijbels"},
	{Name: "cv", About: "chosen by cross-validation"},
	{Name: "cv-binned", About: "chosen by cross-validation on binned data"},
	{Name: "bootstrap", About: "chosen by the bootstrap rule of Delaigle and Gijbels (2004)"},
	{Name: "simex", About: "chosen by the simulation-extrapolation rule of Delaigle and Hall (2008)"},
	{Name: "oracle", About: "the one with the least ISE on each dataset, which needs the truth"},
}

// glossary says what the catalog's names mean.
func (a *app) glossary() (all glossary.Glossary) {
	for _, s := range a.sections()[1:] {
		for _, e := range s.entries {
			all = append(all, glossary.Term{Kind: glossary.Kind(s.flag), Name: e.name, About: e.about})
		}
	}
	for _, e := range a.catalog.Estimators {
		for _, o := range e.AllOptions() {
			all = all.With(glossary.Glossary{{Kind: glossary.Option, Name: o.Usage(), About: o.About}})
		}
	}
	for _, t := range ruleTerms {
		t.Kind = glossary.Rule
		if !slices.ContainsFunc(a.catalog.Bandwidths, func(b estimator.Bandwidth) bool { return b.String() == t.Name }) {
			all = append(all, t)
		}
	}
	return all
}
