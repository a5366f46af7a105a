package cli

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/render/prose"
	"example.com/simstudy/internal/render/texttable"
)

// section is one kind of name in the catalog.
type section struct {
	title, flag string
	entries     []listed
}

type listed struct{ name, about string }

// sections returns the catalog's names, studies first.
func (a *app) sections() []section {
	s := []section{
		{title: "Studies"}, {title: "Targets", flag: "target"}, {title: "Curves", flag: "curve"},
		{title: "Error laws", flag: "error"}, {title: "Estimators", flag: "estimator"},
		{title: "Flaws", flag: "flaw"}, {title: "Scores", flag: "score"},
	}
	add := func(i int, name, about string) { s[i].entries = append(s[i].entries, listed{name, about}) }
	for _, e := range a.catalog.Studies {
		add(0, e.Name, e.About)
	}
	for _, e := range a.catalog.Targets {
		add(1, e.Name, e.About)
	}
	for _, e := range a.catalog.Curves {
		add(2, e.Name, e.About)
	}
	for _, e := range a.catalog.Errors {
		add(3, e.Name, e.About)
	}
	for _, e := range a.catalog.Estimators {
		add(4, e.Name, e.About)
	}
	for _, e := range a.catalog.Flaws {
		add(5, e.Usage(), e.About)
	}
	for _, e := range a.catalog.Scores {
		add(6, e.Usage(), e.About)
	}
	return s
}

// options lists each option once, with the estimators that have it.
func (a *app) options() section {
	var options []listed
	takers := map[listed][]string{}
	for _, e := range a.catalog.Estimators {
		for _, o := range e.AllOptions() {
			option := listed{o.Usage(), o.About}
			if takers[option] == nil {
				options = append(options, option)
			}
			takers[option] = append(takers[option], e.Name)
		}
	}
	for i, option := range options {
		options[i].about += "; for " + strings.Join(takers[option], ", ")
	}
	return section{title: "Estimator options", flag: "estimator NAME:OPTION+OPTION", entries: options}
}

// supports says what each estimator needs, uses and gives.
func (a *app) supports() section {
	s := section{title: "What estimators support", flag: "estimator"}
	for _, e := range a.catalog.Estimators {
		if e.Reference == nil {
			s.entries = append(s.entries, listed{e.Name, describeSupport(e.Supports())})
		}
	}
	return s
}

func describeSupport(s estimator.Support) string {
	var parts []string
	add := func(holds bool, text string) {
		if holds {
			parts = append(parts, text)
		}
	}
	add(len(s.Estimands) > 0, "estimates only a "+prose.Series(texts(s.Estimands), "or"))
	add(len(s.Families) > 0, "fits "+prose.Series(texts(s.Families), "or")+" responses")
	add(s.IgnoresError, "ignores the error")
	add(s.NeedsRepeats, "needs repeats")
	add(s.NeedsLaw, "needs the error law")
	add(len(s.Columns) > 0, "uses "+prose.Series(texts(s.Columns), "and"))
	add(len(s.Columns) == 0, "uses no optional column")
	add(s.NoBandwidth, "takes no bandwidth")
	add(s.Bands, "gives a band")
	add(s.Quantities, "gives intervals for quantiles and shares")
	return strings.Join(parts, "; ")
}

func (s section) names() []string {
	names := make([]string, len(s.entries))
	for i, e := range s.entries {
		names[i] = e.name
	}
	return names
}

func (s section) completions() []string {
	list := make([]string, len(s.entries))
	for i, e := range s.entries {
		name := e.name
		if stem, _, found := strings.Cut(name, ":"); found && (s.flag == "flaw" || s.flag == "score") {
			name = stem + ":" // the number is the user's to give
		}
		list[i] = cobra.CompletionWithDesc(name, e.about)
	}
	return list
}

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the studies, targets, curves, error laws, estimators, flaws and scores",
		Args:  needs("no arguments", 0),
		RunE: func(*cobra.Command, []string) error {
			var text strings.Builder
			for _, s := range append(a.sections(), a.options(), a.supports()) {
				text.WriteString(s.title)
				if s.flag != "" {
					fmt.Fprintf(&text, " (--%s)", s.flag)
				}
				for _, e := range s.entries {
					fmt.Fprintf(&text, "\n  %s\t%s", texttable.Printable(e.name), texttable.Printable(e.about))
					if s.flag == "" {
						text.WriteString(a.studySize(e.name))
					}
				}
				text.WriteString("\n\n")
			}
			var aligned strings.Builder
			w := tabwriter.NewWriter(&aligned, 13, 0, 2, ' ', 0)
			if _, err := fmt.Fprint(w, text.String(), "Bandwidths (--bandwidth)\n  ", strings.Join(a.catalog.Rules(), ", "), ", or a number\n",
				"\nPlans (--repeats)\n  3, shares such as 1:0.7+3:0.3, visits such as 2x3, or top:0.25",
				"\n\nLaws (--target, --error, --noise), which may be shifted and scaled, as in 125+15*t(5)\n  ", strings.Join(law.Usages(), ", "),
				"\n\nFunctions in a formula (--curve), such as 0.2*exp(0.4*x)\n  ", strings.Join(formula.Functions(), ", "),
				"\n\nFamilies of responses (--family)\n  ", strings.Join(law.ResponseFamilies, ", ")); err != nil {
				return err
			}
			return errors.Join(w.Flush(), a.stdout.Text(aligned.String()))
		},
	}
}

func (a *app) studySize(name string) string {
	study, _ := a.catalog.Study(name) // the name came from the catalog
	cells, err := a.catalog.Cells(study.Grids...)
	if err != nil {
		return fmt.Sprintf(" (cannot run: %v)", err)
	}
	return fmt.Sprintf(" (%d cells)", len(cells))
}
