package formula

import (
	"math"
	"strconv"
	"strings"
)

// NumberText returns the one spelling of a finite number: the fewest digits that
// give it exactly, with an exponent only where it is very large or very small.
func NumberText(v float64) string {
	const smallest, largest = 1e-4, 1e15
	switch size := math.Abs(v); {
	case size == 0:
		return "0" // and not −0
	case size >= smallest && size < largest:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(v, 'e', -1, 64), "+", "", 1)
}

// Round returns v to so many significant digits.
func Round(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // it reads all that FormatFloat writes
	return rounded
}

// CleanDigits are all that a float has, less the last two. Keeping only these makes 0.1*3 the same as 0.3.
const CleanDigits = 15

// RoundTo returns the multiple nearest to v of the greatest power of ten that is at most step.
func RoundTo(v, step float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(step)))
	return Round(math.Round(v/unit)*unit, CleanDigits)
}

// canonical returns a curve's formula without spaces or needless brackets, and with each number and function in its one spelling.
func canonical(n *Node) string {
	switch {
	case n.Kind == Number:
		return NumberText(n.Value)
	case n.Kind == Name:
		return n.Symbol
	case n.Kind == Call:
		arguments := make([]string, len(n.Operands))
		for i, operand := range n.Operands {
			arguments[i] = canonical(operand)
		}
		f, _ := findFunction(n.Symbol)
		return f.name + "(" + strings.Join(arguments, ",") + ")"
	case len(n.Operands) == 1:
		return "-" + bracketed(n.Operands[0], precedenceOf(n.Operands[0]) <= negation)
	}
	own, left, right := precedenceOf(n), precedenceOf(n.Operands[0]), precedenceOf(n.Operands[1])
	// Powers group from the right, comparisons not at all, and the rest from the left.
	bracketLeft := left < own || left == own && (own == power || own == comparison)
	bracketRight := right < own || right == own && own != power
	// Two signs in a row are hard to read, and R takes <- for an assignment.
	second := bracketed(n.Operands[1], bracketRight)
	if strings.HasPrefix(second, "-") {
		second = "(" + second + ")"
	}
	return bracketed(n.Operands[0], bracketLeft) + n.Symbol + second
}

func bracketed(n *Node, needed bool) string {
	if needed {
		return "(" + canonical(n) + ")"
	}
	return canonical(n)
}

func precedenceOf(n *Node) precedence {
	switch {
	case n.Kind != Operator:
		return atom
	case len(n.Operands) == 1:
		return negation
	}
	o, _ := findOperator(n.Symbol)
	return o.precedence
}
