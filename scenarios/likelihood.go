package scenarios

import (
	"errors"
	"fmt"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
)

func likelihoodOptions() []Option {
	return []Option{
		{"error", "learned|known", "known gives it the true error law, and it then needs no repeats", setErrorOption},
		{"lower", "X", "a known lower bound on X", func(e *Estimator, value string) (string, error) {
			bound, text, err := parseNumber(value)
			tune(e, func(l *likelihood.Estimator) { l.Lower = &bound })
			return text, err
		}},
		{"upper", "X", "a known upper bound on X", func(e *Estimator, value string) (string, error) {
			bound, text, err := parseNumber(value)
			if l, ok := e.New(nil).(likelihood.Estimator); err == nil && ok && l.Lower != nil && *l.Lower >= bound {
				err = errors.New("it must be above the lower bound")
			}
			tune(e, func(l *likelihood.Estimator) { l.Upper = &bound })
			return text, err
		}},
		{"raters", "random|fixed", "fixed gives intervals for the average of the data's own raters, and not of all raters", func(e *Estimator, value string) (string, error) {
			if value != "random" && value != "fixed" {
				return "", fmt.Errorf("%q is not random or fixed", value)
			}
			tune(e, func(l *likelihood.Estimator) { l.FixedRaters = value == "fixed" })
			return value, nil
		}},
	}
}

func setErrorOption(e *Estimator, value string) (string, error) {
	switch value {
	case "learned":
	case "known":
		learning := *e
		e.NeedsRepeats, e.needsLaw = false, true
		e.New = func(truth estimator.ErrorLaw) estimator.Estimator {
			given := learning
			tune(&given, func(l *likelihood.Estimator) { l.Error = truth })
			return given.New(truth)
		}
	default:
		return "", fmt.Errorf("%q is not learned or known", value)
	}
	return value, nil
}
