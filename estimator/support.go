package estimator

import (
	"fmt"
	"slices"
)

// Supporter is an [Estimator] that declares what it supports. Package estimatortest checks the declaration.
//
// An estimator that learns only by fitting which columns it uses, as another program does,
// has an [Estimate] that is a Supporter too. That one's Columns then count.
type Supporter interface {
	Supports() Support
}

// SupportOf returns what e declares, or the zero value if it declares nothing.
func SupportOf(e Estimator) Support {
	if declared, ok := e.(Supporter); ok {
		return declared.Supports()
	}
	return Support{}
}

// Support is all that an estimator declares of itself. Refusals, warnings and automatic choices go by it.
// The zero value fits a density or a curve at a bandwidth, uses no optional column, and gives no intervals.
type Support struct {
	// Estimands are those that it can estimate. Nil means Density and Curve.
	Estimands []Estimand
	// Families are those of the responses that it can fit. Nil means any.
	Families []Family
	// Columns are the optional ones that it uses. Responses need not be listed, since the estimand implies them.
	Columns []Column

	// NeedsRepeats reports that it learns the error from the repeats, so some subject must have two.
	NeedsRepeats bool
	// NeedsLaw reports that it must be told the error's law when it is made.
	NeedsLaw bool
	// NoBandwidth reports that it ignores the bandwidth that it is given.
	NoBandwidth bool
	// Kernel is the one that it smooths with. Nil stands for the paper's, or for none.
	Kernel Kernel

	// Bands reports that its estimates are [Banded], and Quantities that its densities are [Quantities].
	Bands, Quantities bool
	// Resampled reports that those intervals come from resampling, so they do not allow for bias.
	Resampled bool

	// IgnoresError reports that it takes the readings for true values, so no error is too large for it.
	IgnoresError bool
	// SubjectMeans reports that it works from each subject's mean, and not from single repeats.
	SubjectMeans bool
	// CorrectsSmoothing reports that it makes up for much of the bias that its bandwidth causes.
	CorrectsSmoothing bool
	// ModelsFlaws reports that it looks for flaws in the readings, such as outliers, and allows for them.
	ModelsFlaws bool
}

// Check says why the estimator cannot solve p, if it cannot. An ignored column does not stop it; see Ignored.
func (s Support) Check(p Problem) error {
	estimands := s.Estimands
	if estimands == nil {
		estimands = []Estimand{Density, Curve}
	}
	if !slices.Contains(estimands, p.Estimand) {
		return fmt.Errorf("it cannot estimate a %s", p.Estimand)
	}
	if p.Family != "" && s.Families != nil && !slices.Contains(s.Families, p.Family) {
		return fmt.Errorf("it cannot fit a %s response", p.Family)
	}
	return nil
}

// Ignored returns the columns of p that the estimator does not say it uses.
func (s Support) Ignored(p Problem) []Column {
	used := func(c Column) bool { return c == Responses || slices.Contains(s.Columns, c) }
	return slices.DeleteFunc(slices.Clone(p.Columns), used)
}
