package diagnose

import (
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/selection"
)

// reasonsToRepeat say what each rule of selection goes by.
var reasonsToRepeat = map[selection.Rule]string{
	selection.Level:        "because of their first readings, which were higher or lower than the rest",
	selection.Distance:     "because of their first readings, which were more extreme or more middling than the rest",
	selection.Disagreement: "because of how much their first readings differed",
}

// selected reports subjects that seem to have been measured again because of their earlier readings.
func selected(readings [][]float64) *finding {
	rule := selection.Find(readings)
	if rule == selection.None {
		return nil
	}
	return &finding{
		cause: "subjects seem to have been measured again " + reasonsToRepeat[rule],
		// A likelihood is not biased by a choice that depends only on readings that it includes.
		modelled: func(*likelihood.Findings) bool { return true },
	}
}
