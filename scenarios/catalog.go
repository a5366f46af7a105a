// Package scenarios holds the Go tables that define studies, and expands them
// into cells. A cell is one way of generating data.
package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

// Catalog gives names to the things that studies and flags can ask for.
type Catalog struct {
	Targets    []Target
	Curves     []Curve
	Errors     []Error
	Estimators []Estimator
	Studies    []Study
	Flaws      []Flaw
	Scores     []Score
	// Bandwidths are rules made by [estimator.NewRule], beside the built-in ones.
	Bandwidths []estimator.Bandwidth
}

// Target is a law of X.
type Target struct {
	Name, About string
	Density     sampler.Density
	// NSR is var U / var X where a grid gives none. Zero means 0.25.
	NSR float64
}

// Curve is a regression curve with its law of responses.
type Curve struct {
	Name, About string
	Response    sampler.Response
}

// Error is a law of the measurement error.
type Error struct {
	Name, About string
	Law         sampler.ErrorLaw
}

// Study is a named set of grids.
type Study struct {
	Name, About string
	Grids       []Grid
	// Datasets is the number drawn for each cell unless a flag says otherwise.
	// Zero means the paper's 500.
	Datasets int
}

// With returns the entries of c and of more. An entry of more replaces one of c
// that has the same name.
func (c Catalog) With(more Catalog) Catalog {
	return Catalog{
		Targets:    merge(c.Targets, more.Targets),
		Curves:     merge(c.Curves, more.Curves),
		Errors:     merge(c.Errors, more.Errors),
		Estimators: merge(c.Estimators, more.Estimators),
		Studies:    merge(c.Studies, more.Studies),
		Flaws:      merge(c.Flaws, more.Flaws),
		Scores:     merge(c.Scores, more.Scores),
		Bandwidths: slices.Concat(more.Bandwidths, c.Bandwidths), // the first of a name counts
	}
}

// Study returns the study of that name, or an error that lists the names.
func (c Catalog) Study(name string) (Study, error) { return find("study", c.Studies, name) }

// ErrorLaw returns the error law of that name, or an error that lists the names. It refuses a law whose mean is
// not zero, or whose variance is not one. It also reads a law that is written out, such as t(3), and centres and scales that.
func (c Catalog) ErrorLaw(name string) (Error, error) {
	e, written, err := findOrParseLaw("error law", c.Errors, name)
	switch {
	case err != nil:
		return e, err
	case written != nil:
		return Error{Name: written.String(), About: written.Words(), Law: written.Standardised()}, nil
	case e.Law == nil:
		return e, fmt.Errorf("error law %q has no Law", name)
	}
	if err := checked(func() error { return checkLaw(e.Law) }); err != nil {
		return e, fmt.Errorf("error law %q: %w", name, err)
	}
	return e, nil
}

type entry interface{ name() string }

func (t Target) name() string    { return t.Name }
func (c Curve) name() string     { return c.Name }
func (e Error) name() string     { return e.Name }
func (e Estimator) name() string { return e.Name }
func (s Study) name() string     { return s.Name }

func index[E entry](entries []E, name string) int {
	return slices.IndexFunc(entries, func(e E) bool { return e.name() == name })
}

func merge[E entry](base, more []E) []E {
	all := slices.Clone(base)
	for _, e := range more {
		if i := index(all, e.name()); i >= 0 {
			all[i] = e
		} else {
			all = append(all, e)
		}
	}
	return all
}

func find[E entry](kind string, entries []E, name string) (E, error) {
	if i := index(entries, name); i >= 0 {
		return entries[i], nil
	}
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.name()
	}
	var none E
	return none, fmt.Errorf("there is no %s %q; choose from %s", kind, name, strings.Join(names, ", "))
}
