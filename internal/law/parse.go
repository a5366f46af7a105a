package law

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/internal/formula"
)

const (
	mixName  = "mix"
	mixUsage = "mix(WEIGHT:LAW,…)"
	// weightTolerance is how far from 1 the weights of a mixture may add to.
	weightTolerance = 1e-6
	// An SD must lie between these, so that the fourth powers of readings can be represented.
	leastSD, mostSD = 1e-50, 1e50
	// leastRelativeSD is the least that an SD may be of its mean's size. Draws then differ in five digits or more.
	leastRelativeSD = 1e-10
)

// term is the law of shift + scale·Z as it was written, with its weight in a mixture. Z is of the family.
type term struct {
	weight, shift, scale float64
	family               *family
	parameters           []float64
	call                 *formula.Node
}

func (t term) component() component {
	location, spread, s := t.family.standard(t.parameters)
	return component{weight: t.weight, location: t.shift + t.scale*location, spread: t.scale * spread, shape: s}
}

// Parse reads a law. An error points at the place in the text.
func Parse(text string) (*Law, error) {
	l, err := parse(text)
	if err != nil {
		return nil, err
	}
	if _, err := parse(l.String()); err != nil { // a stored run must be able to read it back
		return nil, fmt.Errorf("once it is spelled out, %w", err)
	}
	return l, nil
}

func parse(text string) (*Law, error) {
	n, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	terms, err := termsOf(n)
	if err != nil {
		return nil, err
	}
	for _, t := range terms {
		mean, variance := t.component().moments()
		if sd := math.Sqrt(variance); !(sd >= leastSD && sd <= mostSD && sd >= leastRelativeSD*math.Abs(mean)) {
			return nil, t.call.Refuse(fmt.Sprintf("with the mean %.3g and the SD %.3g, this is beyond the range of the arithmetic", mean, sd))
		}
	}
	return newLaw(canonical(terms)), nil
}

func findFamily(name string) *family {
	if i := slices.IndexFunc(families, func(f family) bool { return f.name == name }); i >= 0 {
		return &families[i]
	}
	return nil
}

// isNumber tells the number from the law in 2*t(5). A call of gamma is the law, unless it has the function's one argument.
func isNumber(n *formula.Node) bool {
	if n.Kind == formula.Call {
		return slices.Contains(formula.Functions(), n.Symbol) && (findFamily(n.Symbol) == nil || len(n.Operands) == 1)
	}
	if n.Kind == formula.Name {
		return findFamily(n.Symbol) == nil
	}
	return !slices.ContainsFunc(n.Operands, func(operand *formula.Node) bool { return !isNumber(operand) })
}

// termsOf returns the terms of the law at n.
func termsOf(n *formula.Node) ([]term, error) {
	switch f := findFamily(n.Symbol); {
	case f != nil:
		t, err := f.read(n)
		return []term{t}, err
	case n.Kind == formula.Call && n.Symbol == mixName:
		return mixtureOf(n)
	case n.Kind == formula.Operator:
		return movedBy(n)
	case n.Kind == formula.Number:
		return nil, n.Refuse("a law is needed here, and not a number; choose from " + strings.Join(Usages(), ", "))
	}
	return nil, n.Refuse(fmt.Sprintf("there is no law %q; choose from %s", n.Symbol, strings.Join(Usages(), ", ")))
}

// read returns the law that a call of the family gives.
func (f *family) read(call *formula.Node) (term, error) {
	t := term{weight: 1, scale: 1, family: f, call: call}
	if len(call.Operands) != len(f.parameters) {
		return t, call.Refuse("this law is written " + f.usage())
	}
	for i, operand := range call.Operands {
		v, err := formula.Constant(operand)
		if err != nil {
			return t, err
		}
		if why := f.parameters[i].refuse(v, t.parameters); why != "" {
			return t, operand.Refuse(why)
		}
		t.parameters = append(t.parameters, v)
	}
	return t, nil
}

func mixtureOf(call *formula.Node) (all []term, err error) {
	total := 0.0
	for _, pair := range call.Operands {
		if pair.Symbol != formula.Pair {
			return nil, pair.Refuse("each law in mix needs its weight and a colon, as in 0.5:normal(0,1)")
		}
		weight, err := formula.Constant(pair.Operands[0])
		if err != nil {
			return nil, err
		}
		if weight <= 0 {
			return nil, pair.Operands[0].Refuse(fmt.Sprintf("a weight must be positive, and not %g", weight))
		}
		terms, err := termsOf(pair.Operands[1])
		if err != nil {
			return nil, err
		}
		for _, t := range terms {
			t.weight *= weight
			all = append(all, t)
		}
		total += weight
	}
	if math.Abs(total-1) > weightTolerance {
		return nil, call.Refuse(fmt.Sprintf("the weights add to %.7g, and must add to 1; a third may be written 1/3", total))
	}
	return all, nil
}

// movedBy returns the terms of a law that the operator at n shifts or scales.
func movedBy(n *formula.Node) ([]term, error) {
	if len(n.Operands) == 1 {
		return moved(n.Operands[0], 0, -1)
	}
	law, number := n.Operands[0], n.Operands[1]
	lawIsFirst := !isNumber(law)
	if !lawIsFirst {
		law, number = number, law
	}
	if !isNumber(number) {
		return nil, n.Refuse("a law can be combined only with a number; for a mixture write " + mixUsage)
	}
	v, err := formula.Constant(number)
	switch {
	case err != nil:
		return nil, err
	case n.Symbol == "+":
		return moved(law, v, 1)
	case n.Symbol == "-" && lawIsFirst:
		return moved(law, -v, 1)
	case n.Symbol == "-":
		return moved(law, v, -1)
	case n.Symbol == "*" && v != 0:
		return moved(law, 0, v)
	case n.Symbol == "/" && v != 0 && lawIsFirst:
		return moved(law, 0, 1/v)
	}
	return nil, n.Refuse("a law can only be shifted, or scaled by a number that is not zero")
}

// moved returns the terms of shift + scale·X, for the law X at n.
func moved(n *formula.Node, shift, scale float64) ([]term, error) {
	terms, err := termsOf(n)
	for i := range terms {
		terms[i].shift = shift + scale*terms[i].shift
		terms[i].scale *= scale
	}
	return terms, err
}
