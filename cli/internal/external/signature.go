package external

import (
	"fmt"
	"slices"
	"strings"
)

// usual are the arguments of every fit, in their order.
var usual = []string{"w", "y", "x", "seed"}

// The truth about the error goes by these names, to a program that asks for it.
const errorSD, errorLaw = "error_sd", "error_law"

// signature is what a host finds of a file's function fit.
type signature struct {
	// Names are its arguments, of which the first Positional can be given by position. Those that are Required have no default.
	Names      texts `json:"names"`
	Required   texts `json:"required"`
	Positional int   `json:"positional"`
	// It may take any further arguments by position, as with *args, or by name, as with **kwargs or R's dots.
	MorePositional bool `json:"more_positional"`
	MoreNamed      bool `json:"more_named"`
}

func (s *signature) names(name string) bool { return slices.Contains(s.Names, name) }

// unnamed returns how many of the usual arguments go by position. That lets a function call them what it
// likes, if it keeps their order. From the first of their names that is out of place, the rest go by name.
func (s *signature) unnamed() int {
	misplaced := slices.ContainsFunc(usual, func(name string) bool {
		return s.names(name) && slices.Index(s.Names, name) != slices.Index(usual, name)
	})
	hasRoom := s.Positional >= len(usual) || s.MorePositional || s.MoreNamed
	switch {
	case misplaced && s.names("w") && s.names("x"):
		return 0
	case hasRoom && s.Positional > 0 && slices.Contains(usual[1:], s.Names[0]) && !s.names("w"): // as in R's custom of calling the data x
		return len(usual)
	}
	for i, name := range s.Names[:min(s.Positional, len(usual))] {
		// An argument with a default is taken for an option, unless usual ones must still follow it.
		optional := !slices.Contains(s.Required, name) && (i == len(usual)-1 || s.Positional < len(usual))
		if name != usual[i] && (optional || isReserved(name)) {
			return i
		}
	}
	if s.MorePositional {
		return len(usual)
	}
	return min(s.Positional, len(usual))
}

// takes reports whether the function can be given that usual argument.
func (s *signature) takes(name string) bool {
	// R would match a name such as y to the start of an argument such as ylim.
	abbreviates := slices.ContainsFunc(s.Names, func(own string) bool { return strings.HasPrefix(own, name) })
	return slices.Index(usual, name) < s.unnamed() || s.names(name) || s.MoreNamed && !abbreviates
}

// check refuses a function that could not be given the readings and the points.
func (s *signature) check(l *language) error {
	if s == nil {
		return fmt.Errorf("it must define %s%s", l.usage, l.withoutFit)
	}
	for _, needed := range []string{"w", "x"} {
		if !s.takes(needed) {
			return fmt.Errorf("its function takes (%s), and none of those can be given %s: it must define %s, with those names, or with others in that order",
				strings.Join(s.Names, ", "), needed, l.usage)
		}
	}
	return nil
}

// pick returns those of a request's arguments that the function is to get. The usual ones come first in both.
func (s *signature) pick(offered []argument) []argument {
	return slices.DeleteFunc(slices.Clone(offered), func(a argument) bool {
		if slices.Contains(usual, a.name) {
			return !s.takes(a.name)
		}
		return isReserved(a.name) && !s.names(a.name) // an option has been checked already
	})
}

// options returns the arguments that only an option can give.
func (s *signature) options() []string {
	return slices.DeleteFunc(slices.Clone(s.Names[min(s.unnamed(), len(s.Names)):]), isReserved)
}

// isReserved reports a name that simstudy gives its own meaning.
func isReserved(name string) bool {
	for _, c := range offeredColumns {
		if c.String() == name {
			return true
		}
	}
	return slices.Contains(usual, name) || name == errorSD || name == errorLaw
}

// describe returns the signature of a file's function, and nil for a command.
func (p *Program) describe() (*signature, error) {
	if s := p.signature.Load(); s != nil || p.language == nil {
		return s, nil
	}
	r, err := p.call(message{task: describeFit, heading: "describing its function"}, (*reply).failure)
	if err == nil {
		err = r.Signature.check(p.language)
	}
	if err != nil {
		return nil, p.cannotStart(err)
	}
	p.signature.Store(r.Signature)
	return r.Signature, nil
}
