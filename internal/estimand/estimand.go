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

	// The default loss is the integrated squared error, ∫(estimate − truth)² dx, and LossRange says in words what
	// that is taken over, unless the model says where it is Scored. Fine returns a rule for any loss. Smooth,
	// if it is not nil, returns a faster one for integrands that have no kink.
	LossRange    string
	Fine, Smooth func(m Model) Quadrature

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
	// Scored is the interval on which estimates are scored. The zero value stands for the estimand's own.
	Scored struct{ Low, High float64 }
}

// HasInterval reports whether the model says where it is scored.
func (m Model) HasInterval() bool { return m.Scored.Low < m.Scored.High }

// Quadrature is a rule that takes ∫f(x)dx as Σ Weights[i]·f(Nodes[i]).
type Quadrature struct {
	Nodes, Weights []float64
	// Missed is the part of the integral of the truth's square that the rule misses, as it does beside a pole.
	Missed float64
}

func newQuadrature(nodes int) Quadrature {
	return Quadrature{Nodes: make([]float64, nodes), Weights: make([]float64, nodes)}
}

// integrate returns the rule's value for ∫f(x)dx.
func (q Quadrature) integrate(f func(x float64) float64) (sum float64) {
	for i, x := range q.Nodes {
		sum += q.Weights[i] * f(x)
	}
	return sum
}
