package diagnose

import (
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// Trial is a fit by the likelihood estimator, which is made to learn whether that can be advised.
type Trial struct {
	// Doubt says why it failed or was flagged. It is empty if it passed its checks.
	Doubt string
	found likelihood.Findings
}

// Try fits at most maxSubjects of the subjects.
func Try(e likelihood.Estimator, d estimator.Data) Trial {
	s, err := estimator.NewSample(d.Subset(estimator.Data{}, stats.Spread(len(d.W), maxSubjects)))
	if err != nil {
		return Trial{Doubt: err.Error()}
	}
	fitted, err := e.Fit(s, estimator.Bandwidth{})
	if err != nil {
		return Trial{Doubt: err.Error()}
	}
	own := fitted.(*likelihood.Estimate)
	return Trial{own.Flag(), own.Findings()}
}

// likelihoodMends reports whether a trial that learns the error from the repeats allows for f, and passes its checks.
func (r *Report) likelihoodMends(f *finding) bool {
	trial, made := r.trials[f.positive]
	if !made {
		var e likelihood.Estimator
		if f.positive {
			e.Lower = new(0.0)
		}
		d := r.data
		d.ErrorSD = nil
		trial = Try(e, d)
		r.trials[f.positive] = trial
	}
	return trial.Doubt == "" && f.modelled(&trial.found)
}

// options returns those that the likelihood estimator needs for f, as they follow its name.
func (f *finding) options() string {
	if f.positive {
		return ":lower=0"
	}
	return ""
}
