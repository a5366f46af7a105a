// Package diagnose tests a user's repeats for departures from the paper's model.
// It names each with its cause, and with a remedy that suits those data.
package diagnose

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// finding is one departure. The zero value is none.
type finding struct {
	cause string
	// remedy, if any, works whatever the estimator.
	remedy string
	// modelled reports that a fit by the likelihood estimator has allowed for it. It is nil if none can.
	modelled func(*likelihood.Findings) bool
	// options are those that the estimator then needs, as in ":lower=0".
	options string
	// remains, if any, says what is still wrong once it is modelled.
	remains string
	// smoothable reports that a bandwidth wide enough for the [Report]'s Period hides it.
	smoothable bool
	// harmless, if not nil, reports a fit that it does not hurt.
	harmless func(Fitted) bool
}

// Report is what the checks found.
type Report struct {
	// Period is the spacing of heaps, or of digits that are favoured or shunned, in the units of W. It is zero if there is none.
	Period float64
	// Selected reports that subjects were measured again for their first readings.
	Selected bool
	findings []finding
	data     estimator.Data
}

func (r *Report) add(f finding) (found bool) {
	if f.cause != "" {
		r.findings = append(r.findings, f)
	}
	return f.cause != ""
}

// Examine runs the checks. givenSD is that of an error whose law is known, or else NaN.
// A check is passed over where an earlier finding would explain what it sees.
func Examine(in *readings.Input, givenSD float64) *Report {
	r, written := &Report{data: in.Data}, newRecord(in)
	v := newView(in, written)
	r.Period = written.period(in)
	r.add(written.piled(in, v.sd))
	r.add(written.heaped(in))
	r.add(duplicatedRows(in))
	if len(v.subjects) == 0 || r.add(v.identical()) {
		return r
	}
	r.add(v.few(givenSD))
	if r.add(v.copies()) {
		return r
	}
	r.add(written.coarse(in, v.sd))
	if r.Selected = r.add(selection(in)); r.Selected || r.add(v.otherColumn()) {
		return r
	}
	r.add(v.unlikeGiven(givenSD))
	r.add(v.drift())
	if in.ErrorSD != nil { // each subject then has an error of its own
		return r
	}
	growth := v.growth()
	varies := r.add(growth.finding())
	r.add(v.skew())
	outlying := r.add(v.outliers(growth))
	if !r.add(v.sharedVisits()) && !r.add(v.unequalColumns()) && !varies {
		r.add(v.unequalSubjects())
	}
	if !outlying {
		r.add(v.lowReliability())
	}
	return r
}

// Fitted describes the fit that the warnings go with.
type Fitted struct {
	// Found is what the likelihood estimator learned, and nil for any other. Estimate is its fit, unless that failed.
	Found    *likelihood.Findings
	Estimate estimator.Quantities
	// Smoothed reports a bandwidth that hides the [Report]'s Period.
	Smoothed bool
	// Given reports that the error's law was, and Means that the estimator works from subjects' means.
	Given, Means bool
}

// Warnings returns the findings that the fit has not allowed for. It advises the likelihood estimator only after trying it.
func (r *Report) Warnings(fit Fitted) (warnings []string) {
	trial := sync.OnceValue(r.tryLikelihood)
	for _, f := range r.findings {
		if f.smoothable && fit.Smoothed {
			f.cause, f.remedy = f.cause+", so the bandwidth is kept wide enough to smooth it over, at the cost of detail", ""
		}
		remedies := slices.DeleteFunc([]string{f.remedy}, func(remedy string) bool { return remedy == "" })
		switch allowed := f.modelled != nil && fit.Found != nil && f.modelled(fit.Found); {
		case f.harmless != nil && f.harmless(fit), allowed && f.remains == "":
			continue
		case allowed:
			f.cause += "; " + f.remains
		case f.modelled == nil:
		case fit.Given && f.modelled(trial()):
			remedies = append(remedies, fmt.Sprintf("give --estimator likelihood%s without a known error, which allows for that", f.options))
		case fit.Found == nil && f.modelled(trial()):
			remedies = append(remedies, fmt.Sprintf("give --estimator likelihood%s, which allows for that", f.options))
		case len(remedies) == 0 && !f.smoothable:
			remedies = append(remedies, "no estimator here corrects it in these data, so distrust the tails and any fine detail")
		}
		warnings = append(warnings, strings.TrimSuffix(f.cause+": "+strings.Join(remedies, ", or "), ": "))
	}
	return warnings
}

// tryLikelihood returns what that estimator finds in some of the subjects, which is nothing if it fails.
func (r *Report) tryLikelihood() *likelihood.Findings {
	d := r.data
	d.Y, d.ErrorSD = nil, nil
	s, err := estimator.NewSample(d.Subset(estimator.Data{}, stats.Spread(len(d.W), checkedSubjects)))
	if err != nil {
		return new(likelihood.Findings)
	}
	e, _ := likelihood.Estimator{}.Fit(s, estimator.Bandwidth{})
	if own, fitted := e.(*likelihood.Estimate); fitted {
		return new(own.Findings())
	}
	return new(likelihood.Findings)
}
