package fit

import (
	"fmt"
	"math"

	"example.com/simstudy/cli/internal/external"
	"example.com/simstudy/estimator"
)

// Method says how to fit.
type Method struct {
	Name, About string
	// New returns the estimator, and is called once for each goroutine. Support is what that declares.
	New     func() estimator.Estimator
	Support estimator.Support
	// Program is nil unless the estimator is another program.
	Program   *external.Program
	Bandwidth estimator.Bandwidth
	// ChosenFor names what called for this estimator, if the user named none and the default would not do.
	ChosenFor string

	// Law is the error law if the user gave one, and LawName its name.
	Law     estimator.ErrorLaw
	LawName string
	// ShapeOnly reports that the law gives only the shape, since each subject has its own SD.
	ShapeOnly bool

	Questions
	// Grid holds the points to evaluate. Nil means a grid over the data.
	Grid  []float64
	Bands Bands
}

// givenVariance is that of the error, or NaN if it was not given.
func (m Method) givenVariance() float64 {
	if m.Law == nil || m.ShapeOnly {
		return math.NaN()
	}
	return m.Law.Variance()
}

// guard turns a panic in a user's estimator into an error.
func (m Method) guard(err *error) {
	p := recover()
	if p == nil {
		return
	}
	*err = fmt.Errorf("estimator %s panicked: %v", m.Name, p)
	if m.Law == nil {
		*err = fmt.Errorf("%w. It was given no error law: if it needs the true one, give --error-sd", *err)
	}
}
