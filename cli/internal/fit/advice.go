package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/render/texttable"
)

const (
	// manySubjects is where the paper's cross-validation for a regression has stopped improving; see docs/theory.md.
	manySubjects = 2000
	// An error whose SD changes with the level by this factor is not summed up by one repeatability.
	unevenError = 1.5
	// If less than this share of X is above zero, the rest rounds to 1% or more, and is worth a note.
	nearlyAll = 0.995
)

// ignored returns the data's columns that the estimator does not use.
func (f *fitted) ignored() []estimator.Column {
	support := f.Support
	if own, ok := estimator.Unwrapped(f.estimate).(estimator.Supporter); ok {
		support = own.Supports()
	}
	return support.Ignored(f.problem)
}

// advice ends a warning by advising the likelihood estimator for that reason, or else by saying why it cannot.
func (f *fitted) advice(reason string) string {
	if doubt := f.diagnosis.DoubtOfLikelihood(f.Law); doubt != "" {
		return "; nor can likelihood be trusted here, since " + doubt
	}
	return ": give --estimator likelihood" + reason
}

// adviceInNote is advice as a sentence of its own.
func (f *fitted) adviceInNote(benefit string) string {
	if doubt := f.diagnosis.DoubtOfLikelihood(f.Law); doubt != "" {
		return " Nor can likelihood be trusted here, since " + doubt + "."
	}
	return " --estimator likelihood " + benefit + "."
}

// warnOfColumns says what comes of each column that the estimator does not use.
func (f *fitted) warnOfColumns() {
	if f.Usual && f.model == nil {
		f.Warn("this estimator takes no notice of --usual, so it may put some of X under zero" + f.advice(", which allows for real zeros"))
	}
	for _, c := range f.ignored() {
		lack := fmt.Sprintf("does not declare that it uses the %s, and is taken to ignore them", c)
		remedy := "choose one that uses them, as the command list shows, or declare them in its method Supports"
		if f.Program != nil {
			lack = fmt.Sprintf("does not use the %s", c)
			remedy = fmt.Sprintf("give its function an argument %s", c)
		}
		switch c {
		case estimator.Censored:
			f.warnOfLimits(texttable.Counted(f.Limits-f.UpperLimits, "detection limit"))
		case estimator.CensoredAbove:
			f.warnOfLimits(texttable.Counted(f.UpperLimits, "upper limit"))
		case estimator.Raters:
			f.Warn(fmt.Sprintf("this estimator %s, so their shifts count as error in its curve, quantiles and shares: %s", lack, remedy))
		case estimator.Visits:
			f.Warn(fmt.Sprintf("this estimator %s, so the error that a visit shares counts as part of X: %s", lack, remedy))
		default:
			f.Warn(fmt.Sprintf("this estimator %s, so its curve, quantiles and shares may be biased: %s", lack, remedy))
		}
	}
}

func (f *fitted) warnOfLimits(limits string) {
	f.Warn(fmt.Sprintf("this estimator takes the %s as values, which makes a false peak", limits) + f.advice(", which allows for limits"))
}

// warnOfChoice says where an estimator that smooths is a poor choice for these data.
func (f *fitted) warnOfChoice() {
	if math.IsNaN(f.h()) {
		return
	}
	f.warnOfHeavySubjects()
	crossValidated := strings.HasPrefix(f.Bandwidth.String(), estimator.CrossValidation().String())
	if f.problem.Estimand == estimator.Curve && crossValidated && len(f.W) >= manySubjects && !f.Support.CorrectsSmoothing {
		f.Warn(fmt.Sprintf("the paper's cross-validation stops improving at thousands of subjects, and there are %s", texttable.Count(len(f.W))) + f.advice(""))
	}
	if f.Asked() {
		f.Warn("smoothing widens this estimate, and the intervals of its quantiles and shares do not allow for that" + f.advice(", whose intervals do"))
	}
}

// warnOfHeavySubjects reports a few subjects with so many repeats that weighting by those halves the effective number of subjects, (ΣN)²/ΣN².
func (f *fitted) warnOfHeavySubjects() {
	var most, all, squares float64
	for _, w := range f.sample.Repeats() {
		count := float64(len(w))
		most, all, squares = max(most, count), all+count, squares+count*count
	}
	if most > diagnose.FewPairs && 2*all*all/squares < float64(len(f.W)) {
		f.Warn(fmt.Sprintf("one subject has %.0f of the %.0f measurements, and the paper's estimators weight subjects by their number", most, all) + f.advice(""))
	}
}

// notes says what a reader of the results should know, though nothing is wrong.
func (f *fitted) notes() (notes []string) {
	if f.ChosenFor != "" {
		name, _, _ := strings.Cut(f.Name, ":")
		notes = append(notes, fmt.Sprintf("The estimator %s was chosen for %s.", name, f.ChosenFor))
	}
	if f.Weights != nil && !slices.Contains(f.ignored(), estimator.Weights) {
		notes = append(notes, "The weights are used, but strata and clusters are not. The intervals of a clustered survey are too narrow.")
	}
	if f.Log {
		notes = append(notes, "After --log a subject's true value is the geometric mean of its readings, and every figure is of those. For their arithmetic mean, as in a usual intake, give --usual instead.")
	}
	if f.Raters != nil {
		notes = append(notes, f.ratersNote())
	}
	smooths := !math.IsNaN(f.h())
	_, ownIntervals := estimator.Unwrapped(f.estimate).(estimator.Quantities)
	switch {
	case f.model != nil:
		notes = append(notes, f.modelNotes()...)
	case f.Asked() && !smooths && !ownIntervals:
		notes = append(notes, "The intervals of its quantiles and shares are from resampling, and do not allow for bias.")
	case f.Asked() || !smooths: // smoothing has drawn a warning, or there is none
	case f.problem.Estimand == estimator.Curve:
		notes = append(notes, "Smoothing leaves a slope too flat, and no band here allows for that."+f.adviceInNote("corrects it"))
	case !f.Support.CorrectsSmoothing:
		notes = append(notes, "Smoothing widens this density."+f.adviceInNote("is usually closer to the truth"))
	}
	return notes
}

// ratersNote says whose level X is.
func (f *fitted) ratersNote() string {
	const level = "X is the level of the average rater. "
	if e, ok := f.New().(likelihood.Estimator); ok && e.FixedRaters {
		return level + "Its intervals are for these raters alone."
	}
	return level + "The raters count as a random sample, which widens the intervals of the mean, quantiles and shares. If only these raters matter, give --estimator likelihood:raters=fixed."
}

// modelNotes remarks on what an estimate of the whole model has found.
func (f *fitted) modelNotes() (notes []string) {
	if f.found.Overruled {
		notes = append(notes, "The mean and the SD are those of the analysis of variance, which needs no model, since the fit's own cannot be trusted.")
	}
	sds := []float64{f.found.LowSD, f.found.MiddleSD, f.found.HighSD}
	if slices.Max(sds) > unevenError*slices.Min(sds) {
		notes = append(notes, "The error depends on the level, so the repeatability is only an average.")
	}
	if f.found.Drift != 0 && len(f.Names) > 1 && f.Visits == nil && f.Raters == nil {
		notes = append(notes, "The columns are taken to drift, in the order given. If each is by another rater or instrument, give --raters columns.")
	}
	if f.found.Floor != nil || f.found.Ceiling != nil {
		notes = append(notes, "A pile at the end of the readings is taken for a limit, so X and its reliability are those of a scale that goes on beyond it. If the pile stands for another limit, give that with --read-as.")
	}
	if floor := f.found.Floor; floor == nil || *floor != 0 || f.Log {
		return notes
	}
	if above, err := f.model.Above(0, f.Bands.Level); err == nil && above.Estimate < nearlyAll {
		notes = append(notes, fmt.Sprintf("%.0f%% of the estimate lies below zero. If no true value can, give --estimator likelihood:lower=0, or --usual if the zeros are real.", max(100*(1-above.Estimate), 1)))
	}
	return notes
}
