package diagnose

import (
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// trial is a fit by the likelihood estimator, which is made to learn whether that can be advised.
type trial struct {
	// doubt says why it failed or was flagged. It is empty if it passed its checks.
	doubt string
	found likelihood.Findings
}

// trialKind says what a trial is told: that X is not negative, or the error that the user gave.
type trialKind struct{ positive, given bool }

// DoubtOfLikelihood returns why a trial failed or was flagged, or "" if it passed its checks.
// The trial is told any SDs that the data have, and the error's law unless that is nil. Every call must give the same law.
func (r *Report) DoubtOfLikelihood(law estimator.ErrorLaw) string {
	return r.trialOf(trialKind{given: law != nil || r.data.ErrorSD != nil || r.data.ReadingSD != nil}, law).doubt
}

// likelihoodMends reports whether a trial that learns the error from the repeats allows for f, and passes its checks.
func (r *Report) likelihoodMends(f *finding) bool {
	t := r.trialOf(trialKind{positive: f.positive}, nil)
	return t.doubt == "" && f.modelled(&t.found)
}

// trialOf makes each kind of trial only once.
func (r *Report) trialOf(kind trialKind, law estimator.ErrorLaw) trial {
	if t, made := r.trials[kind]; made {
		return t
	}
	e, d := likelihood.Estimator{Error: law}, r.data
	if kind.positive {
		e.Lower = new(0.0)
	}
	if !kind.given {
		d.ErrorSD, d.ReadingSD = nil, nil
	}
	r.trials[kind] = try(e, d)
	return r.trials[kind]
}

// try fits at most maxSubjects of the subjects.
func try(e likelihood.Estimator, d estimator.Data) trial {
	s, err := estimator.NewSample(d.Subset(estimator.Data{}, stats.Spread(len(d.W), maxSubjects)))
	if err != nil {
		return trial{doubt: err.Error()}
	}
	fitted, err := e.Fit(s, estimator.Bandwidth{})
	if err != nil {
		return trial{doubt: err.Error()}
	}
	own := fitted.(*likelihood.Estimate)
	return trial{own.Flag(), own.Findings()}
}

// options returns those that the likelihood estimator needs for f, as they follow its name.
func (f *finding) options() string {
	if f.positive {
		return ":lower=0"
	}
	return ""
}
