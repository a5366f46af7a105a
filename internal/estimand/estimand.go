// Package estimand describes the things that can be estimated, in a file for each.
// It is on the ground floor because stored results are reported by it too.
package estimand

// Kind names an estimand. It is public, as estimator.Estimand, so it has no method but String.
type Kind int

// The kinds, in the order of [All].
const (
	Density Kind = iota
	Curve
)

// All lists the estimands in the order that reports take them.
var All = []*Estimand{Density: &density, Curve: &curve}

func (k Kind) String() string { return All[k].Name }

// For returns the estimand of data that have responses, or have none.
func For(responses bool) *Estimand {
	if responses {
		return &curve
	}
	return &density
}

// Estimand is a function of x that is to be estimated, with all that depends on which it is.
type Estimand struct {
	Kind Kind
	// Reports call it by its Name, describe it in Plain words, and give its Definition in symbols.
	Name, Plain, Definition string
	// Distribution reports that it is the law of X. It then has quantiles, and is zero far from the data.
	Distribution bool
	// DefaultRule is the paper's bandwidth rule for it, as the --bandwidth flag spells it.
	DefaultRule string
	// Cost is the rough time of a fit, where a density's is 1.
	Cost float64

	// Truth returns its true value at x.
	Truth func(m Model, x float64) float64
	// Range returns the interval on which the truth matters.
	Range func(m Model) (low, high float64)

	// The default loss is the integrated squared error, ∫(estimate − truth)² dx, and LossRange says in
	// words what that is taken over. Even is a rule for it on equally spaced nodes. Smooth, if it is
	// not nil, is a faster rule for integrands that have no kink.
	LossRange    string
	Even, Smooth *Quadrature

	// Window returns the interval that a figure shows, and Axis labels the figure's vertical axis.
	Window func(m Model) (low, high float64)
	Axis   string
	// LogVariance reports that a figure of the pointwise variance needs a logarithmic axis.
	LogVariance bool
}

// Model holds the parts of a simulation's model that decide the truth.
type Model struct {
	X interface {
		PDF(x float64) float64
		Support() (low, high float64)
	}
	Response interface{ Mean(x float64) float64 }
}

// Quadrature is a rule that takes ∫f(x)dx as Σ weights[i]·f(nodes[i]).
type Quadrature struct {
	Nodes int
	// Fill sets so many nodes and weights, for an estimand whose Range is from low to high.
	Fill func(nodes, weights []float64, low, high float64)
}
