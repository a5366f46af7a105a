package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/glossary"
)

const oracleRule = "oracle"

// Fit is an estimator with a way to choose its bandwidth.
type Fit struct {
	Estimator Estimator
	Bandwidth estimator.Bandwidth
	// Oracle replaces Bandwidth by the one with the least ISE on each dataset.
	Oracle bool
	// Scorers are the scores to keep beside the ISE.
	Scorers []Scorer
}

// Rule returns the bandwidth as the --bandwidth flag spells it.
func (f Fit) Rule() string {
	switch {
	case f.Estimator.NoBandwidth:
		return glossary.NoRule
	case f.Oracle:
		return oracleRule
	}
	return f.Bandwidth.String()
}

// Rules returns the names that --bandwidth takes, beside a number.
func (c Catalog) Rules() []string {
	var names []string
	for _, b := range slices.Concat(estimator.Rules(), c.Bandwidths) {
		if !slices.Contains(names, b.String()) {
			names = append(names, b.String())
		}
	}
	return append(names, oracleRule)
}

// Fit pairs an estimator with a bandwidth, as the flags spell them, or says why
// they cannot go together. An empty rule is the default.
func (c Catalog) Fit(name, rule string, regression bool) (Fit, error) {
	e, err := c.Estimator(name)
	if err != nil {
		return Fit{}, err
	} else if e.New == nil {
		return Fit{}, fmt.Errorf("estimator %q has no New", name)
	}
	f := Fit{Estimator: e, Oracle: rule == oracleRule}
	switch own := slices.IndexFunc(c.Bandwidths, func(b estimator.Bandwidth) bool { return b.String() == rule }); {
	case f.Oracle, e.NoBandwidth && rule == glossary.NoRule:
	case rule == "":
		f.Bandwidth = cmp.Or(e.Bandwidth, estimator.DefaultBandwidth(regression))
	case own >= 0:
		f.Bandwidth = c.Bandwidths[own]
	default:
		f.Bandwidth, err = estimator.ParseBandwidth(rule)
		if err != nil {
			return Fit{}, fmt.Errorf("there is no bandwidth %q; choose from %s or a positive number", rule, strings.Join(c.Rules(), ", "))
		}
	}
	if e.NoBandwidth {
		f = Fit{Estimator: e}
	}
	if err := f.Bandwidth.Check(regression); err != nil {
		return Fit{}, fmt.Errorf("%w; the bandwidths are %s or a positive number", err, strings.Join(c.Rules(), ", "))
	}
	if e.Check != nil {
		if err := e.Check(regression, f.Bandwidth); err != nil {
			return Fit{}, estimatorError{e.Name, err}
		}
	}
	return f, nil
}

// estimatorError is why an estimator refuses a problem.
type estimatorError struct {
	name   string
	reason error
}

func (e estimatorError) Error() string { return fmt.Sprintf("estimator %s: %v", e.name, e.reason) }

func (e estimatorError) Unwrap() error { return e.reason }

// reasonIn returns an error's text, without the name of the estimator that it is about.
func reasonIn(err error) string {
	if refused, ok := errors.AsType[estimatorError](err); ok {
		return refused.reason.Error()
	}
	return err.Error()
}
