package external

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// Entry returns the program as an estimator of a catalog.
func (p *Program) Entry() scenarios.Estimator {
	e := scenarios.Estimator{
		Name: p.Name, About: "the outside program " + p.What, New: scenarios.Always(p.Estimator()),
		ForCell:     func(cell scenarios.Cell) estimator.Estimator { return Estimator{program: p, setting: settingOf(cell)} },
		OtherOption: p.option,
	}
	if p.language == nil {
		e.Options = []scenarios.Option{tellOption()}
	}
	return e
}

// toldDigits give back the very SD that the user wrote, after its way through a rounded nsr.
const toldDigits = 10

// settingOf gives the SD of one reading's error, since a program is sent single readings, and not a visit's mean.
func settingOf(cell scenarios.Cell) *Setting {
	m := cell.Model
	s := &Setting{Cell: cell.ID()}
	if m.Range.Low < m.Range.High {
		s.Points = curvePoints(m.Range.Low, m.Range.High)
	}
	m.Plan = sampler.Plan{}
	if truth := m.TrueError(); truth != nil {
		s.ErrorSD, s.ErrorLaw = formula.Round(math.Sqrt(truth.Variance()), toldDigits), LawName(cell.Error)
	}
	return s
}

// LawName returns what a program is told of an error law with that name or text. Since
// the SD is told apart, normal(0,2) is just normal.
func LawName(text string) string {
	if written, err := law.Parse(text); err == nil {
		return written.Shape()
	}
	return text
}

// adjust makes e give a changed Estimator. A program's own options come before those that wrap it.
func adjust(e *scenarios.Estimator, change func(*Estimator)) {
	made, _ := e.New(nil).(Estimator)
	change(&made)
	e.New = scenarios.Always(made)
}

// tellOption is how a command asks for the truth, since it has no arguments to name.
func tellOption() scenarios.Option {
	return scenarios.Option{
		Name: "error", Values: "learned|known", About: "known gives it the true error law, and it then needs no repeats",
		Set: func(e *scenarios.Estimator, value string) (string, error) {
			if value != "learned" && value != "known" {
				return "", fmt.Errorf("%q is not learned or known", value)
			}
			adjust(e, func(made *Estimator) { made.told = value == "known" })
			return value, nil
		},
	}
}

var validOption = regexp.MustCompile(`^[A-Za-z][\w.]*$`)

// option returns the option that passes an argument of that name to the program.
func (p *Program) option(name string) (scenarios.Option, error) {
	switch s := p.signature.Load(); {
	case !validOption.MatchString(name):
		return scenarios.Option{}, fmt.Errorf("%q is not the name of an option, which is written NAME=VALUE", name)
	case isReserved(name):
		return scenarios.Option{}, fmt.Errorf("%s is given by simstudy, so it cannot be an option", name)
	case s != nil && !s.MoreNamed && !slices.Contains(s.options(), name):
		return scenarios.Option{}, fmt.Errorf("there is no option %q, since its function has no such argument; the options of %s are %s",
			name, p.Name, strings.Join(append(s.options(), "clip", "bands"), ", "))
	}
	return scenarios.Option{Name: name, Values: "VALUE", Set: func(e *scenarios.Estimator, written string) (string, error) {
		v, spelling, err := parseValue(written)
		adjust(e, func(made *Estimator) { made.options = append(slices.Clip(made.options), argument{name, v}) })
		return spelling, err
	}}, nil
}

// parseValue reads a number, true or false, or else text. It also returns the value's one spelling.
func parseValue(written string) (v value, spelling string, err error) {
	if lower := strings.ToLower(written); lower == "true" || lower == "false" {
		return logical(lower == "true"), lower, nil
	}
	n, err := strconv.ParseFloat(written, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return text(written), written, nil
	case notFinite(n):
		return nil, "", fmt.Errorf("%s is not a finite number", written)
	}
	return number(cmp.Or(n, 0)), formula.NumberText(n), nil
}
