// Package formula reads the arithmetic in which users write curves and laws.
//
// The grammar is R's, so far as that is arithmetic: numbers, names, brackets, calls, the operators
// + - * / ^, comparisons, and & and |. The parser of expr-lang/expr builds the tree, and nothing
// of that language is ever run. Whatever else it can parse is refused.
package formula

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// Kind says what a [Node] is.
type Kind int

// The kinds.
const (
	Number Kind = iota
	Name
	Operator
	Call
)

// Pair is the operator that joins a weight to a law, as in 0.3:normal(0,1). It has no value in a curve.
const Pair = ":"

// Node is a part of a formula, with its place in the text.
type Node struct {
	Kind Kind
	// Symbol is the name, the operator or the function that is called. It is empty for a number.
	Symbol string
	Value  float64
	// Operands are those of an operator, or the arguments of a call.
	Operands []*Node

	place
}

// place is a character of a text, counted from zero.
type place struct {
	text []rune
	at   int
}

// Refuse returns an error that gives the reason, and under it the text with a mark at this place.
func (p place) Refuse(why string) error {
	const reach = 36 // characters on each side, so that a long text still fits on a line
	from, to := max(p.at-reach, 0), min(p.at+reach, len(p.text))
	before, after := printable(p.text[from:p.at]), printable(p.text[p.at:to])
	if from > 0 {
		before = "…" + before
	}
	if to < len(p.text) {
		after += "…"
	}
	indent := strings.Repeat(" ", len([]rune(before)))
	return errors.New(why + fmt.Sprintf("\n    %s%s\n    %s^", before, after, indent))
}

// printable puts a space for each character that a terminal would act on.
func printable(text []rune) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, string(text))
}
