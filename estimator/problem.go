package estimator

import (
	"slices"

	"example.com/simstudy/internal/estimand"
)

// Problem says what is asked of an estimator. [Support] says what an estimator can do.
type Problem struct {
	Estimand Estimand
	Family   Family
	// Columns are the optional ones that the data have.
	Columns []Column
}

// Estimand is what is to be estimated. It prints as "density" or "regression".
type Estimand = estimand.Kind

const (
	// Density is that of X. Data without responses ask for it.
	Density = estimand.Density
	// Curve is the regression E(Y | X = x). Data with responses ask for it.
	Curve = estimand.Curve
)

// Family is the kind of law that a response has. It is empty where there is no response.
type Family string

const (
	// Continuous responses may take any value.
	Continuous Family = "continuous"
	// Binary responses are 0 or 1.
	Binary Family = "binary"
)

// Problem returns what the data ask for. The family is the narrowest that holds every response.
func (d Data) Problem() Problem {
	p := Problem{Estimand: d.estimand().Kind, Family: familyOf(d.Y)}
	for c := range d.Fields() {
		p.Columns = append(p.Columns, c)
	}
	return p
}

func (d *Data) estimand() *estimand.Estimand { return estimand.For(d.Y != nil) }

func familyOf(responses []float64) Family {
	switch {
	case responses == nil:
		return ""
	case slices.ContainsFunc(responses, func(y float64) bool { return y != 0 && y != 1 }):
		return Continuous
	}
	return Binary
}
