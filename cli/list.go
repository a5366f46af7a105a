package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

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
	return s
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
		list[i] = cobra.CompletionWithDesc(e.name, e.about)
	}
	return list
}

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the studies, targets, curves, error laws and estimators",
		Args:  needs("no arguments", 0),
		RunE: func(*cobra.Command, []string) error {
			var text strings.Builder
			for _, s := range a.sections() {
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
			w := tabwriter.NewWriter(a.stdout, 13, 0, 2, ' ', 0)
			if _, err := fmt.Fprint(w, text.String(), "Bandwidths (--bandwidth)\n  plugin, cv, cv-binned, oracle, or a number\n"); err != nil {
				return err
			}
			return w.Flush()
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
