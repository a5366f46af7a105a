package cli

import (
	"slices"

	"example.com/simstudy/cli/internal/fit"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
)

// The paper's estimators are the defaults, with a known error law and without.
const defaultWithLaw, defaultEstimator = "known", "unknown"

// demand is what the user's data and questions ask of an estimator.
type demand struct {
	estimator.Problem
	// reason names a flag, or a feature of the data, that the defaults do not serve in full. It is empty if there is none.
	reason string
}

// demandOf takes the input if that has been read, and otherwise nil.
func demandOf(l readings.Layout, q fit.Questions, in *readings.Input) demand {
	var d demand
	var reasons []string
	d.Problem, reasons = l.Problem()
	if len(q.Above) > 0 {
		reasons = append(reasons, "--above")
	}
	if len(q.Quantiles) > 0 {
		reasons = append(reasons, "--quantiles")
	}
	if in != nil {
		d.Problem = in.Problem()
	}
	if slices.Contains(d.Columns, estimator.Censored) {
		reasons = append(reasons, "the readings under a detection limit")
	}
	if slices.Contains(d.Columns, estimator.CensoredAbove) {
		reasons = append(reasons, "the readings over an upper limit")
	}
	if reasons != nil {
		d.reason = reasons[0]
	}
	return d
}

// servesInFull returns the catalog's first estimator that uses every column, and has intervals
// of its own that allow for bias. It returns "" if there is none, or if the defaults will do.
func (a *app) servesInFull(d demand) string {
	if d.reason == "" {
		return ""
	}
	for _, e := range a.catalog.Estimators {
		s := e.Supports()
		if s.Check(d.Problem) == nil && len(s.Ignored(d.Problem)) == 0 && s.Bands && s.Quantities && !s.Resampled {
			return e.Name
		}
	}
	return ""
}
