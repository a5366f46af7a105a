package formula

import (
	"fmt"
	"math"
	"strings"
)

// variable is the name of a curve's argument.
const variable = "x"

// Curve is a formula in x. It is safe for concurrent use.
type Curve struct {
	root *part
	text string
}

// part is a node that can be evaluated.
type part struct {
	*Node
	at    evaluator
	parts []*part // one for each operand
}

// NewCurve reads a formula in x.
func NewCurve(text string) (*Curve, error) {
	n, err := Parse(text)
	if err != nil {
		return nil, err
	}
	root, err := compile(n, true)
	if err != nil {
		return nil, err
	}
	c := &Curve{root, canonical(n)}
	if _, err := Parse(c.text); err != nil { // a stored run must be able to read it back
		return nil, fmt.Errorf("once it is spelled out, %w", err)
	}
	return c, nil
}

// At returns the curve's value at x.
func (c *Curve) At(x float64) float64 { return c.root.at(x) }

// String returns the canonical text, which is the same however the formula was spaced and bracketed.
func (c *Curve) String() string { return c.text }

// Refuse returns an error that points at the curve's last operation.
func (c *Curve) Refuse(why string) error { return c.root.Refuse(why) }

// Constant returns the value of a formula that has no x, which must be finite.
func Constant(n *Node) (float64, error) {
	p, err := compile(n, false)
	if err != nil {
		return 0, err
	}
	v := p.at(0)
	if !finite(v) {
		return 0, p.culprit(0).Refuse(fmt.Sprintf("this gives %g, and not a finite number", v))
	}
	return v, nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// compile gives the node and all its operands their evaluators. The name x is known only if hasVariable is set.
func compile(n *Node, hasVariable bool) (*part, error) {
	build, err := builderOf(n, hasVariable)
	if err != nil {
		return nil, err
	}
	p := &part{Node: n}
	var arguments []evaluator
	for _, operand := range n.Operands {
		compiled, err := compile(operand, hasVariable)
		if err != nil {
			return nil, err
		}
		p.parts, arguments = append(p.parts, compiled), append(arguments, compiled.at)
	}
	p.at = build(arguments)
	return p, nil
}

// builderOf returns what makes the node's evaluator from those of its operands.
func builderOf(n *Node, hasVariable bool) (func([]evaluator) evaluator, error) {
	leaf := func(e evaluator) func([]evaluator) evaluator { return func([]evaluator) evaluator { return e } }
	switch {
	case n.Kind == Number:
		return leaf(constant(n.Value)), nil
	case n.Kind == Name && n.Symbol == "pi":
		return leaf(constant(math.Pi)), nil
	case n.Kind == Name && n.Symbol == variable && hasVariable:
		return leaf(func(x float64) float64 { return x }), nil
	case n.Kind == Name && hasVariable:
		return nil, n.Refuse(fmt.Sprintf("there is no name %q; a curve knows only x and pi", n.Symbol))
	case n.Kind == Name:
		return nil, n.Refuse(fmt.Sprintf("there is no name %q; a number is needed here", n.Symbol))
	case n.Kind == Call:
		return builderOfCall(n)
	case len(n.Operands) == 1:
		return ofOne("-", func(v float64) float64 { return -v }).build, nil
	}
	o, found := findOperator(n.Symbol)
	if !found {
		return nil, n.Refuse("a colon belongs only in mix, between a weight and its law")
	}
	return func(operands []evaluator) evaluator {
		left, right, apply := operands[0], operands[1], o.apply
		return func(x float64) float64 { return apply(left(x), right(x)) }
	}, nil
}

func builderOfCall(n *Node) (func([]evaluator) evaluator, error) {
	f, found := findFunction(n.Symbol)
	switch given := len(n.Operands); {
	case !found:
		return nil, n.Refuse(fmt.Sprintf("there is no function %q; choose from %s", n.Symbol, strings.Join(Functions(), ", ")))
	case given < f.fewest:
		return nil, n.Refuse(fmt.Sprintf("%s has too few arguments: it needs %d, and has %d", n.Symbol, f.fewest, given))
	case given > f.most:
		return nil, n.Refuse(fmt.Sprintf("%s has too many arguments: it takes %d, and has %d", n.Symbol, f.most, given))
	}
	return f.build, nil
}
