package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/cli/internal/external"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/render/texttable"
)

// manySubjects is where the paper's cross-validation for a regression has stopped improving; see docs/theory.md.
const manySubjects = 2000

// addDiagnosis warns of the flaws that the fit has not allowed for, even if it has failed.
func (r *Result) addDiagnosis() {
	fitted := diagnose.Fitted{Found: r.Found, Estimate: r.learned, Smoothed: r.smoothed, Given: r.Law != nil || r.Input.ErrorSD != nil}
	switch core(r.New()).(type) {
	case estimator.Averaged, estimator.Adaptive:
		fitted.Means = true
	case likelihood.Estimator:
		fitted.Found = cmp.Or(r.Found, new(likelihood.Findings))
	}
	r.Warnings = append(r.Warnings, r.diagnosis.Warnings(fitted)...)
}

// checkChoice says where the likelihood estimator would do better than the one that was used.
func (r *Result) checkChoice(e estimator.Estimate) {
	if r.outside && r.Visits != nil && !external.Used(e, external.Visits) {
		r.Warn("this estimator does not use the visits, so the error that a visit shares counts as part of X: give its function an argument visits")
	}
	if r.Limits > 0 && !external.Used(e, external.Censored) {
		r.Warn(fmt.Sprintf("this estimator takes the %s as values, which makes a false peak: give --estimator likelihood, which allows for limits", texttable.Counted(r.Limits, "detection limit")))
	}
	if most := len(slices.MaxFunc(r.W, func(a, b []float64) int { return len(a) - len(b) })); !r.outside && most > diagnose.FewPairs && 5*most > r.Measurements {
		r.Warn(fmt.Sprintf("one subject has %d of the %d measurements, and the paper's estimators weight it accordingly: give --estimator likelihood", most, r.Measurements))
	}
	_, adaptive := core(r.New()).(estimator.Adaptive)
	if r.Y != nil && len(r.W) >= manySubjects && !adaptive && strings.HasPrefix(r.rule(), estimator.CrossValidation().String()) {
		r.Warn(fmt.Sprintf("the paper's cross-validation stops improving at thousands of subjects, and there are %s: give --estimator likelihood", texttable.Count(len(r.W))))
	}
	switch {
	case r.outside && r.Asked():
		r.note("The intervals of its quantiles and shares are from resampling, and do not allow for bias.")
	case math.IsNaN(r.H):
	case r.Asked():
		r.Warn("smoothing widens this estimate, and the intervals of its quantiles and shares do not allow for that: give --estimator likelihood, whose intervals do")
	case r.Y != nil:
		r.note("Smoothing leaves a slope too flat, and no band here allows for that. --estimator likelihood corrects it.")
	case !adaptive:
		r.note("Smoothing widens this density. --estimator likelihood is usually closer to the truth.")
	}
}

func (r *Result) note(sentence string) { r.Notes = append(r.Notes, sentence) }

// addNotes says what a reader of the results should know, though nothing is wrong.
func (r *Result) addNotes() {
	if r.ChosenFor != "" {
		r.note("The estimator likelihood was chosen for " + r.ChosenFor + ".")
	}
	if r.Weights != nil {
		r.note("The weights are used, but strata and clusters are not. The intervals of a clustered survey are too narrow.")
	}
	if r.learned == nil {
		return
	}
	if f := r.Found; max(f.LowSD, f.MiddleSD, f.HighSD) > 1.5*min(f.LowSD, f.MiddleSD, f.HighSD) {
		r.note("The error depends on the level, so the repeatability is only an average.")
	}
	if floor := r.Found.Floor; floor != nil && *floor == 0 && !r.Log {
		if above, err := r.learned.Above(0, r.Bands.Level); err == nil && above.Estimate < 0.995 {
			r.note(fmt.Sprintf("%.0f%% of the estimate lies below zero. If no true value can, give --estimator likelihood:lower=0.", max(100*(1-above.Estimate), 1)))
		}
	}
}

// denominatorWarning names the stretches of x where the estimated density is
// below a twentieth of its peak.
func denominatorWarning(x, denominator []float64, peak float64) string {
	var stretches []string
	for first := 0; first < len(x); first++ {
		end := first
		for end < len(x) && denominator[end] < peak/20 {
			end++
		}
		if end > first {
			stretches = append(stretches, fmt.Sprintf("%.4g to %.4g", x[first], x[end-1]))
		}
		first = end
	}
	if len(stretches) == 0 {
		return ""
	}
	return fmt.Sprintf("the regression's denominator nears zero for x from %s: the curve cannot be trusted there", readings.Label(stretches))
}
