package likelihood

import "example.com/simstudy/estimator"

// Supports implements [estimator.Supporter].
func (e Estimator) Supports() estimator.Support {
	return estimator.Support{
		Families: []estimator.Family{estimator.Continuous, estimator.Binary},
		Columns: []estimator.Column{
			estimator.Weights, estimator.Visits, estimator.Censored, estimator.ErrorSD, estimator.CensoredAbove, estimator.Raters, estimator.ReadingSD,
		},
		NeedsRepeats: e.Error == nil,
		NoBandwidth:  true,
		Bands:        true,
		Quantities:   true,
		ModelsFlaws:  true,
	}
}
