package law

import (
	"fmt"
	"math"
	"strings"

	"example.com/simstudy/internal/formula"
)

// family is a kind of law. Its parameters are R's, in R's order.
type family struct {
	name       string
	parameters []parameter
	// words describes a law of the family, and has a %s for each parameter.
	words string
	// standard returns the law with parameters p, as location + spread·shape.
	standard func(p []float64) (location, spread float64, s shape)
	// moved, if the family is closed under shifts and scaling, returns the parameters of shift + scale·Z.
	moved func(p []float64, shift, scale float64) []float64
	// closedForm reports that its transform is quick to evaluate.
	closedForm bool
	// bell reports that it is symmetric, with a transform that is positive everywhere.
	bell bool
}

// parameter is one of a family's.
type parameter struct {
	// symbol stands for it in a list of the families, and name in a sentence.
	symbol, name string
	// refuse says what is wrong with a value, given the parameters before it, or returns "".
	refuse func(v float64, before []float64) string
	// pole is the value under which the density is unbounded. At half of that or less, its square has no integral.
	pole float64
}

// Beyond these limits the laws' quantiles and transforms cannot be computed reliably.
const (
	leastShape, mostShape = 0.05, 1e5
	leastSDLog, mostSDLog = 1e-4, 3
)

var families = []family{
	{
		name: "normal", parameters: []parameter{free("MEAN", "mean"), positive("SD", "SD")}, words: "normal with mean %s and SD %s",
		standard: func(p []float64) (float64, float64, shape) { return p[0], p[1], normal{} },
		moved:    moveCentreAndScale, closedForm: true, bell: true,
	},
	{
		name: "lognormal", parameters: []parameter{free("MEANLOG", "mean of the logarithm"), between("SDLOG", "SD of the logarithm", leastSDLog, mostSDLog, 0)},
		words:    "lognormal, its logarithm having mean %s and SD %s",
		standard: func(p []float64) (float64, float64, shape) { return 0, math.Exp(p[0]), logNormal{sigma: p[1]} },
	},
	{
		name: "gamma", parameters: []parameter{between("SHAPE", "shape", leastShape, mostShape, 1), positive("RATE", "rate")}, words: "gamma with shape %s and rate %s",
		standard:   func(p []float64) (float64, float64, shape) { return 0, 1 / p[1], gamma{a: p[0]} },
		closedForm: true,
	},
	{
		name: "exponential", parameters: []parameter{positive("RATE", "rate")}, words: "exponential with rate %s",
		standard:   func(p []float64) (float64, float64, shape) { return 0, 1 / p[0], gamma{a: 1} },
		closedForm: true,
	},
	{
		name: "chisq", parameters: []parameter{between("DF", "degrees of freedom", 2*leastShape, 2*mostShape, 2)}, words: "χ² with %s degrees of freedom",
		standard:   func(p []float64) (float64, float64, shape) { return 0, 2, gamma{a: p[0] / 2} },
		closedForm: true,
	},
	{
		name: "t", parameters: []parameter{{symbol: "DF", name: "degrees of freedom", refuse: refuseStudent}}, words: "Student's t with %s degrees of freedom",
		standard: func(p []float64) (float64, float64, shape) { return 0, 1, student{nu: p[0]} },
		bell:     true,
	},
	{
		name: "beta", parameters: []parameter{between("A", "first shape", leastShape, mostShape, 1), between("B", "second shape", leastShape, mostShape, 1)},
		words:    "beta with shapes %s and %s",
		standard: func(p []float64) (float64, float64, shape) { return 0, 1, beta{a: p[0], b: p[1]} },
	},
	{
		name: "uniform", parameters: []parameter{free("MIN", "minimum"), {symbol: "MAX", name: "maximum", refuse: refuseMaximum}}, words: "uniform from %s to %s",
		standard: func(p []float64) (float64, float64, shape) { return p[0], p[1] - p[0], uniform{} },
		moved:    moveEnds, closedForm: true,
	},
	{
		name: "laplace", parameters: []parameter{free("LOCATION", "location"), positive("SCALE", "scale")}, words: "Laplace with location %s and scale %s",
		standard: func(p []float64) (float64, float64, shape) { return p[0], p[1], laplace{} },
		moved:    moveCentreAndScale, closedForm: true, bell: true,
	},
}

// usage returns the family as it is written, such as normal(MEAN,SD).
func (f *family) usage() string {
	symbols := make([]string, len(f.parameters))
	for i, p := range f.parameters {
		symbols[i] = p.symbol
	}
	return f.name + "(" + strings.Join(symbols, ",") + ")"
}

// Usages returns every family as it is written.
func Usages() []string {
	var usages []string
	for i := range families {
		usages = append(usages, families[i].usage())
	}
	return append(usages, mixUsage)
}

func free(symbol, name string) parameter {
	return parameter{symbol: symbol, name: name, refuse: func(float64, []float64) string { return "" }}
}

func positive(symbol, name string) parameter {
	return parameter{symbol: symbol, name: name, refuse: func(v float64, _ []float64) string {
		if v <= 0 {
			return fmt.Sprintf("the %s must be positive, and not %g", name, v)
		}
		return ""
	}}
}

func between(symbol, name string, least, most, pole float64) parameter {
	return parameter{symbol: symbol, name: name, pole: pole, refuse: func(v float64, _ []float64) string {
		if v < least || v > most {
			return fmt.Sprintf("the %s must be positive, from %s to %s, and not %g", name, formula.NumberText(least), formula.NumberText(most), v)
		}
		return ""
	}}
}

func refuseStudent(nu float64, _ []float64) string {
	switch {
	case nu <= 2:
		return fmt.Sprintf("the degrees of freedom must be above 2, and not %g, or the variance is infinite", nu)
	case nu > mostShape:
		return "with so many degrees of freedom, write normal(0,1)"
	}
	return ""
}

func refuseMaximum(v float64, before []float64) string {
	if v <= before[0] {
		return fmt.Sprintf("the maximum must be above the minimum, %g, and not %g", before[0], v)
	}
	return ""
}

// moveCentreAndScale serves a symmetric law, which a negative scale leaves alone.
func moveCentreAndScale(p []float64, shift, scale float64) []float64 {
	return []float64{shift + scale*p[0], math.Abs(scale) * p[1]}
}

func moveEnds(p []float64, shift, scale float64) []float64 {
	a, b := shift+scale*p[0], shift+scale*p[1]
	return []float64{min(a, b), max(a, b)}
}
