package formula

import (
	"math"
	"slices"
)

// precedence says how tightly an operator binds. The order is R's.
type precedence int

const (
	disjunction precedence = iota
	conjunction
	comparison
	sum
	product
	negation
	power
	atom
)

// operator is one that stands between two operands.
type operator struct {
	symbol string
	precedence
	apply func(a, b float64) float64
}

var operators = []operator{
	{"|", disjunction, test(func(a, b float64) bool { return a != 0 || b != 0 })},
	{"&", conjunction, test(func(a, b float64) bool { return a != 0 && b != 0 })},
	{"<", comparison, test(func(a, b float64) bool { return a < b })},
	{"<=", comparison, test(func(a, b float64) bool { return a <= b })},
	{">", comparison, test(func(a, b float64) bool { return a > b })},
	{">=", comparison, test(func(a, b float64) bool { return a >= b })},
	{"==", comparison, test(func(a, b float64) bool { return a == b })},
	{"!=", comparison, test(func(a, b float64) bool { return a != b })},
	{"+", sum, func(a, b float64) float64 { return a + b }},
	{"-", sum, func(a, b float64) float64 { return a - b }},
	{"*", product, func(a, b float64) float64 { return a * b }},
	{"/", product, func(a, b float64) float64 { return a / b }},
	{"^", power, raise},
}

func findOperator(symbol string) (operator, bool) {
	if i := slices.IndexFunc(operators, func(o operator) bool { return o.symbol == symbol }); i >= 0 {
		return operators[i], true
	}
	return operator{}, false
}

// test returns the operator that is 1 where holds is true, and 0 where it is false. An
// operand that is not a number makes it none either, so that a comparison hides no fault.
func test(holds func(a, b float64) bool) func(a, b float64) float64 {
	return func(a, b float64) float64 {
		switch {
		case math.IsNaN(a) || math.IsNaN(b):
			return math.NaN()
		case holds(a, b):
			return 1
		}
		return 0
	}
}

// raise returns a to the power b. Most powers are squares, which math.Pow is slow to give.
func raise(a, b float64) float64 {
	if b == 2 {
		return a * a
	}
	return math.Pow(a, b)
}
