package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/estimator"
)

// Option varies an estimator. It is asked for as in unknown:kernel=sinc+clip=yes.
type Option struct {
	// Values shows what may follow the equals sign.
	Name, Values, About string
	// Set changes e, and returns the value in its one spelling.
	Set func(e *Estimator, value string) (string, error)
}

// Usage returns the option as it is written, such as clip=yes|no.
func (o Option) Usage() string { return o.Name + "=" + o.Values }

func (o Option) name() string { return o.Name }

// AllOptions returns the estimator's own options, and then those that every estimator has.
func (e Estimator) AllOptions() []Option {
	if e.Reference != nil {
		return e.Options
	}
	return append(slices.Clone(e.Options), clipOption(), bandsOption())
}

// otherOptions returns those among the terms that only OtherOption knows, in the order of their names.
func (e Estimator) otherOptions(terms []string) (others []Option, err error) {
	for _, part := range slices.Sorted(slices.Values(terms)) {
		name, _, _ := strings.Cut(part, "=")
		name = strings.TrimSpace(name)
		if e.OtherOption == nil || index(e.AllOptions(), name) >= 0 || index(others, name) >= 0 {
			continue
		}
		o, err := e.OtherOption(name)
		if err != nil {
			return nil, err
		}
		others = append(others, o)
	}
	return others, nil
}

// withOptions applies options in one order, however they were written, and names the
// estimator after them. That order is the other options by name, and then AllOptions.
func (e Estimator) withOptions(text string) (Estimator, error) {
	base := e.Name
	options, err := e.otherOptions(splitTerms(text))
	if err != nil {
		return Estimator{}, fmt.Errorf("estimator %s:%s: %w", base, text, err)
	}
	options = append(options, e.AllOptions()...)
	refuse := func(why string) (Estimator, error) {
		return Estimator{}, fmt.Errorf("estimator %s:%s: %s; the options of %s are %s", base, text, why, base, cmp.Or(usages(options), "none"))
	}
	values := make([]string, len(options))
	for _, part := range splitTerms(text) {
		name, value, _ := strings.Cut(part, "=")
		switch i := index(options, strings.TrimSpace(name)); {
		case i < 0:
			return refuse(fmt.Sprintf("there is no option %q", name))
		case strings.TrimSpace(value) == "":
			return refuse(name + " needs a value")
		case values[i] != "":
			return refuse(name + " is given twice")
		default:
			values[i] = strings.TrimSpace(value)
		}
	}
	separator := ":"
	for i, o := range options {
		if values[i] == "" {
			continue
		}
		value, err := o.Set(&e, values[i])
		if err != nil {
			return refuse(o.Name + ": " + err.Error())
		}
		e.Name, separator = e.Name+separator+o.Name+"="+value, "+"
	}
	return e, nil
}

// wrap makes e give change of what it gave.
func (e *Estimator) wrap(change func(estimator.Estimator) estimator.Estimator) {
	if inner := e.New; inner != nil {
		e.New = func(truth estimator.ErrorLaw) estimator.Estimator { return change(inner(truth)) }
	}
}

// tune sets a field of the E that e gives. If an outsider has replaced New, and it
// gives something else, the fit fails, for the option would be without effect.
func tune[E estimator.Estimator](e *Estimator, set func(*E)) {
	e.wrap(func(made estimator.Estimator) estimator.Estimator {
		tuned, ok := made.(E)
		if !ok {
			return refusing{fmt.Errorf("the option is for an %T, and the estimator is an %T", tuned, made)}
		}
		set(&tuned)
		return tuned
	})
}

// refusing is an estimator whose every fit fails.
type refusing struct{ err error }

func (r refusing) Fit(*estimator.Sample, estimator.Bandwidth) (estimator.Estimate, error) {
	return nil, r.err
}

// restrict adds to what e's Check refuses.
func (e *Estimator) restrict(check func(regression bool, b estimator.Bandwidth) error) {
	before := e.Check
	e.Check = func(regression bool, b estimator.Bandwidth) error {
		if err := check(regression, b); err != nil || before == nil {
			return err
		}
		return before(regression, b)
	}
}

func ridgeOption() Option {
	return Option{"ridge", "R", "adds R to the error's estimated transform, in place of the tail", func(e *Estimator, value string) (string, error) {
		ridge, text, err := parseNumber(value)
		if err == nil && ridge < 0 {
			err = errors.New("it must not be negative")
		}
		tune(e, func(u *estimator.Unknown) { u.Ridge = ridge })
		return text, err
	}}
}

func floorOption() Option {
	return Option{"floor", "F", "hands over to the tail where φ² falls to F/√pairs (default 0.1)", func(e *Estimator, value string) (string, error) {
		floor, text, err := parseNumber(value)
		switch {
		case err == nil && floor <= 0:
			err = errors.New("it must be positive")
		case strings.Contains(e.Name, "ridge="):
			err = errors.New("it says where the tail begins, and a ridge replaces the tail")
		}
		tune(e, func(u *estimator.Unknown) { u.Floor = floor })
		return text, err
	}}
}

// kernelOption serves the estimators of type E, given the way to their kernel.
func kernelOption[E estimator.Estimator](field func(*E) *estimator.Kernel) Option {
	return Option{"kernel", "paper|sinc|normal", "the kernel; with sinc the default bandwidth is cv", func(e *Estimator, value string) (string, error) {
		var kernel estimator.Kernel
		switch value {
		case "paper":
		case "normal":
			kernel = estimator.Gaussian{}
		case "sinc":
			kernel, e.Bandwidth = estimator.Sinc{}, estimator.CrossValidation()
			e.restrict(func(_ bool, b estimator.Bandwidth) error {
				if b == estimator.PlugIn() {
					return errors.New("the plug-in bandwidth needs a kernel with a second moment, which sinc lacks; use cv or a number")
				}
				return nil
			})
		default:
			return "", fmt.Errorf("there is no kernel %q", value)
		}
		tune(e, func(made *E) { *field(made) = kernel })
		return value, nil
	}}
}

func clipOption() Option {
	return Option{"clip", "yes|no", "sets a density's negative values to zero, and rescales it", func(e *Estimator, value string) (string, error) {
		if value != "yes" && value != "no" {
			return "", fmt.Errorf("%q is not yes or no", value)
		}
		if value == "yes" {
			e.wrap(func(inner estimator.Estimator) estimator.Estimator { return estimator.Clipped{Estimator: inner} })
			e.restrict(func(regression bool, _ estimator.Bandwidth) error {
				if regression {
					return errors.New("only a density can be clipped")
				}
				return nil
			})
		}
		return value, nil
	}}
}

func bandsOption() Option {
	return Option{"bands", "B", "adds intervals from B resamples of the subjects", func(e *Estimator, value string) (string, error) {
		const least, most = 20, 100_000
		resamples, err := strconv.Atoi(value)
		if err != nil || resamples < least || resamples > most {
			return "", fmt.Errorf("%q is not a number of resamples from %d to %d", value, least, most)
		}
		e.wrap(func(inner estimator.Estimator) estimator.Estimator {
			return estimator.Resampled{Estimator: inner, Resamples: resamples}
		})
		return strconv.Itoa(resamples), nil
	}}
}
