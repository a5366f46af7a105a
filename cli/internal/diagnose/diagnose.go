// Package diagnose tests a user's repeats for departures from the paper's model, in which
// reading k of subject j is W_jk = X_j + U_jk, and the errors U_jk are independent of X
// and of each other, with one symmetric law. It names each departure with its cause, and
// with a remedy that suits those data. docs/warnings.md lists them.
//
// [Examine] runs the tests before a fit. They work from two summaries of the data: a record
// of how the readings were written down, and a view of the repeats that can be compared.
// After the fit, [Report.Warnings] words the findings that the fit has not allowed for.
//
// A departure must be significant and also large enough to matter, since with many subjects
// everything is significant. The least sizes, in constants named min…, are matters of
// judgement: a lower one names weaker flaws, and warns of more files that are good enough.
package diagnose

import (
	"fmt"
	"strings"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/raters"
)

// finding is one departure from the model. A test that finds none returns nil.
type finding struct {
	// cause says what was seen.
	cause string
	// remedy, if not empty, is advice that works whatever the estimator.
	remedy string
	// modelled reports whether a fit by the likelihood estimator has allowed for the
	// departure. It is nil if no such fit can.
	modelled func(*likelihood.Findings) bool
	// positive reports that the likelihood estimator must be told that X is not negative for that.
	positive bool
	// needsTrust reports that it counts as modelled only by a fit that has passed its checks.
	needsTrust bool
	// remains, if not empty, says what is still wrong once the departure is modelled.
	remains string
	// smoothable is true if a bandwidth wide enough for the [Report]'s Period hides the departure.
	smoothable bool
	// harmless, if not nil, reports whether a fit is unhurt by the departure.
	harmless func(Fitted) bool
}

// Report is what the tests found.
type Report struct {
	// Period is the spacing of heaps, or of last digits that are favoured or shunned,
	// in the units of W. It is zero if there is none.
	Period float64
	// Selected is true if subjects were measured again because of their earlier readings.
	Selected bool

	findings []*finding
	data     estimator.Data
	// trials holds those that have been made so far.
	trials map[trialKind]trial
}

// add keeps the findings that are not nil.
func (r *Report) add(findings ...*finding) {
	for _, f := range findings {
		if f != nil {
			r.findings = append(r.findings, f)
		}
	}
}

// Examine runs the tests. givenSD is the error's SD if its law is known, and otherwise NaN.
// A test is skipped where an earlier finding would explain what it sees.
func Examine(in *readings.Input, givenSD float64) *Report {
	written := newRecord(in)
	v := newView(in, in.W, written)
	r := &Report{Period: written.period(), data: in.Data, trials: map[trialKind]trial{}}
	if f := derivedColumn(in); f != nil {
		r.Period = 0 // since its extra digits look like heaping
		r.add(f)
		return r
	}

	for _, p := range written.piles {
		r.add(written.piledUp(p))
	}
	r.add(written.misplacedLimit(readings.Under), written.misplacedLimit(readings.Over))
	r.add(written.heaping(), duplicatedRows(in), oversizedSDs(in))
	if len(v.subjects) == 0 {
		return r
	}
	if f := v.identicalRepeats(); f != nil {
		r.add(f)
		return r
	}
	r.add(v.fewRepeats(givenSD))
	if f := v.copiedRepeats(); f != nil {
		r.add(f)
		return r
	}
	if in.Raters != nil {
		shifts := raters.Fit(in.W, in.Raters)
		v = newView(in, shifts.Removed(in.W, in.Raters), written)
		r.add(unlinkedRaters(shifts))
	}
	r.add(written.coarseRounding(v.errorSD))
	if f := selected(v.w); f != nil {
		r.Selected = true
		r.add(f)
		return r
	}
	if f := v.explainingFactor(); f != nil {
		r.add(f)
		return r
	}
	r.add(v.unlikeGiven(givenSD), v.sdsFromReadings())
	if v.hasOrder() {
		r.add(v.drift())
	}
	// Known SDs give each subject an error law of its own, and that of amounts is like none of the others.
	if !in.HasKnownSDs() && !in.Usual && !written.hasRealZeros() {
		r.examineErrorLaw(v)
	}
	return r
}

// examineErrorLaw runs the tests of whether the errors are independent, with one symmetric law.
func (r *Report) examineErrorLaw(v *view) {
	spread := v.spreadByLevel()
	varying := spread.finding()
	outliers := v.outliers(spread)

	// Shared visits look like serial correlation, and either makes columns look unequal. Any of those, or a varying spread, makes subjects look so.
	var unequal *finding
	if v.hasOrder() {
		unequal = v.dependence()
	}
	if unequal == nil && v.hasColumns() {
		unequal = v.unequalColumns()
	}
	if unequal == nil && varying == nil {
		unequal = v.unequalSubjects()
	}

	r.add(varying, v.skew(), outliers, unequal)
	if outliers == nil { // since they inflate the error's variance
		r.add(v.lowReliability())
	}
}

// Fitted describes the fit that the warnings go with.
type Fitted struct {
	// Found is what the likelihood estimator learned. It is nil for any other estimator.
	Found *likelihood.Findings
	// Estimate is the likelihood estimator's fit, unless that failed.
	Estimate estimator.Quantities
	// Flagged is true if that fit doubts itself.
	Flagged bool
	// Smoothed is true if the bandwidth is wide enough to hide the [Report]'s Period.
	Smoothed bool
	// Given is true if the user gave the error's law.
	Given bool
	// Means is true if the estimator works from the subjects' means.
	Means bool
}

// Warnings returns a sentence for each finding that the fit has not allowed for.
// It advises the likelihood estimator only if a trial fit models the finding, and passes its own checks.
func (r *Report) Warnings(fit Fitted) (warnings []string) {
	for _, f := range r.findings {
		harmless := f.harmless != nil && f.harmless(fit)
		cured := f.modelledIn(fit) && f.remains == ""
		if !harmless && !cured {
			warnings = append(warnings, f.warning(fit, r))
		}
	}
	return warnings
}

// modelledIn reports whether the fit is by the likelihood estimator, and has allowed for f.
func (f *finding) modelledIn(fit Fitted) bool {
	return f.modelled != nil && fit.Found != nil && f.modelled(fit.Found) && (!f.needsTrust || !fit.Flagged)
}

// warning returns the cause and any remedies.
func (f *finding) warning(fit Fitted, r *Report) string {
	cause := f.cause
	var remedies []string
	if f.smoothable && fit.Smoothed {
		cause += ", so the bandwidth is kept wide enough to smooth it over, at the cost of detail"
	} else if f.remedy != "" {
		remedies = append(remedies, f.remedy)
	}

	switch {
	case f.modelled == nil: // the likelihood estimator cannot help
	case f.modelledIn(fit):
		cause += "; " + f.remains
	case fit.Given && r.likelihoodMends(f):
		remedies = append(remedies, fmt.Sprintf("give --estimator likelihood%s without a known error, which allows for that", f.options()))
	case fit.Found == nil && r.likelihoodMends(f):
		remedies = append(remedies, fmt.Sprintf("give --estimator likelihood%s, which allows for that", f.options()))
	case len(remedies) == 0 && !f.smoothable:
		remedies = append(remedies, "no estimator here corrects it in these data, so distrust the tails and any fine detail")
	}

	if len(remedies) == 0 {
		return cause
	}
	return cause + ": " + strings.Join(remedies, ", or ")
}
