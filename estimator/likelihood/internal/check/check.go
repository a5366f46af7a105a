// Package check sets a fit of the readings against what they show without any model.
//
// A misfit must be significant, and also large enough to matter, since with many subjects everything is significant.
// It matters if it is about a standard error of an answer, or more. The levels of the tests trade missed flaws
// against false alarms, of which they raise a few in a hundred together.
package check

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/anova"
	"example.com/simstudy/internal/numeric/selection"
)

// Fit is what is checked, in standard units.
type Fit struct {
	// Mean and Variance are those of X.
	Mean, Variance float64
	// ErrorVariance is that of a reading, and Drift is the shift from each to the next. Serial is the correlation of their errors.
	ErrorVariance, Drift, Serial float64
	// GivenVariance is that of the error if it was given, and otherwise NaN.
	GivenVariance float64
	// HasLowerBound reports that X was given one.
	HasLowerBound bool
	// FirstReadingLaw is the distribution function of a first reading before it is recorded. It is nil if subjects have laws of their own.
	FirstReadingLaw func(w float64) float64
}

// Report is what the checks found.
type Report struct {
	// Misfit names the gravest one and its likely cause. It is empty if there is none.
	Misfit string
	// Analysis is the analysis of variance, less any drift, in the original units. It is nil
	// if that is not sound, as when readings are limits, were repeated because of their values, or are serially correlated.
	Analysis *anova.Analysis
	// Overruled reports that the mean and the variance of Analysis are to be believed before the fit's.
	Overruled bool
	// SharedVariance is that of an error which a subject's readings seem to share, through serial
	// correlation. The fit counts it as part of X. It is in standard units, and is zero if none shows.
	SharedVariance float64
}

// maxSubjects bounds the time of the checks that look at each subject's readings in detail, and maxReadings is how many of those they take.
const maxSubjects, maxReadings = 20_000, 8

// Readings runs the checks.
func Readings(d *standard.Data, fit Fit) (r Report) {
	zeros := zerosMisfit(d, fit)
	var response, columns, serial, moments string
	// A limit hides some of a rater's shift, so that one rater's readings are unlike another's even without their shifts.
	if !d.Selected && !d.Unordered && (d.Raters == nil || d.CutOffShare() == 0) {
		response = responseMisfit(d)
		r.SharedVariance, serial = serialMisfit(d, fit)
		if !d.Usual { // which is a mean over days of every kind
			columns = columnsMisfit(d, fit)
		}
	}
	switch {
	case d.Selected || fit.Serial != 0:
	case d.CutOffShare() == 0:
		r.Analysis = analyse(d, fit)
	case zeros != "" && d.Given.Censored == nil && d.ShareAbove() == 0: // zeros that may be real are values to it
		r.Analysis = analyse(d, fit)
	}
	if r.Analysis != nil {
		moments = momentsMisfit(d, r.Analysis, fit)
	}
	r.Overruled = r.Analysis != nil && (moments != "" || zeros != "")
	r.Misfit = cmp.Or(zeros, limitsMisfit(d), response, columns, serial, ratersMisfit(d), moments, distributionMisfit(d, fit))
	return r
}

// limitsMisfit reports so many limits that the fit is mostly a guess.
func limitsMisfit(d *standard.Data) string {
	const most = 2.0 / 3
	if max(d.ShareBelow(), d.ShareAbove()) > most {
		return "over two thirds of the readings lie beyond one limit, where nothing shows the shape of X"
	}
	return ""
}

// ratersMisfit reports shifts that the readings can hardly show. So many raters that they take over a standard error's worth of the error's variance is one cause.
func ratersMisfit(d *standard.Data) string {
	const fewestRaters = 10 // that can matter, whatever the number of readings
	s := d.Shifts
	switch {
	case s.Count > 0 && d.Selection == selection.Level:
		return "subjects were measured again because of their level, so a rater's shift can hardly be told from regression to the mean"
	case s.Count >= fewestRaters && s.ShareOfFreedom*float64(s.Freedom) > 2: // which is share > √(2/the degrees of freedom)
		return "each rater has so few readings that its shift takes up some of their error"
	}
	return ""
}

// weightedMean gathers a mean and its standard error.
type weightedMean struct {
	// These are Σw, Σw·v, Σw², Σw²·v and Σw²·v².
	weight, sum, squaredWeight, cross, squares float64
}

func (m *weightedMean) add(weight, v float64) {
	m.weight += weight
	m.sum += weight * v
	m.squaredWeight += weight * weight
	m.cross += weight * weight * v
	m.squares += weight * weight * v * v
}

func (m *weightedMean) mean() float64 { return m.sum / m.weight }

// size returns Kish's effective number of values.
func (m *weightedMean) size() float64 { return m.weight * m.weight / m.squaredWeight }

// se returns √Σ(w·(v − mean))²/Σw.
func (m *weightedMean) se() float64 {
	mean := m.mean()
	return math.Sqrt(max(m.squares-2*mean*m.cross+mean*mean*m.squaredWeight, 0)) / m.weight
}

// z returns Σw·v/√Σ(w·v)², which tests that the mean is zero. It is near enough to standard normal even for a few values.
func (m *weightedMean) z() float64 { return m.sum / math.Sqrt(m.squares) }

// anyIsOffZero reports a mean that is over least from zero, and significantly so at that level, by Bonferroni's rule over them all.
func anyIsOffZero(means []weightedMean, level, least float64) bool {
	for _, m := range means {
		p := 2 * distuv.UnitNormal.Survival(math.Abs(m.z()))
		if p < level/float64(len(means)) && math.Abs(m.mean()) > least {
			return true
		}
	}
	return false
}
