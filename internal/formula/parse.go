package formula

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// A formula is part of a cell's ID, and is evaluated for every subject. These limits keep both small.
const (
	// MaxLength is the most characters that a formula may have.
	MaxLength = 1000
	// MaxNesting is the most brackets that may be open at once.
	MaxNesting = 20
)

// Parse reads a formula. It knows no names: [NewCurve] and package law give them their meaning.
func Parse(text string) (*Node, error) {
	s := source{text: []rune(text)}
	if err := s.checkCharacters(); err != nil {
		return nil, err
	}
	if err := s.checkBrackets(); err != nil {
		return nil, err
	}
	tree, err := parser.Parse(s.translate())
	if err != nil {
		return nil, s.explain(err)
	}
	return s.convert(tree.Node)
}

// source is a user's text on its way through the parser.
type source struct {
	text []rune
	// origins has, for each character that the parser is given, its place in text.
	origins []int
}

func (s *source) at(index int) place { return place{s.text, index} }

// origin returns the place in the user's text of a location in the parser's.
func (s *source) origin(l file.Location) place {
	if l.From < 0 || l.From >= len(s.origins) {
		return s.at(len(s.text))
	}
	return s.at(s.origins[l.From])
}

// checkCharacters also refuses // and /*, which the parser would take for the start of a comment.
func (s *source) checkCharacters() error {
	if len(s.text) > MaxLength {
		return s.at(MaxLength).Refuse(fmt.Sprintf("it has %d characters, and the limit is %d", len(s.text), MaxLength))
	}
	for i, r := range s.text {
		switch {
		case r == '−':
			return s.at(i).Refuse("write a minus sign as -")
		case !unicode.IsLetter(r) && !strings.ContainsRune("0123456789._ \t\r\n+-*/^()<>=!&|,:", r):
			return s.at(i).Refuse(fmt.Sprintf("%q has no place in arithmetic", r))
		case i > 0 && s.text[i-1] == '/' && (r == '/' || r == '*'):
			return s.at(i - 1).Refuse(fmt.Sprintf("/%c is not an operator", r))
		}
	}
	return nil
}

func (s *source) checkBrackets() error {
	var open []int
	for i, r := range s.text {
		switch {
		case r == '(' && len(open) == MaxNesting:
			return s.at(i).Refuse(fmt.Sprintf("brackets may be nested at most %d deep", MaxNesting))
		case r == '(':
			open = append(open, i)
		case r == ')' && len(open) == 0:
			return s.at(i).Refuse("this bracket closes nothing")
		case r == ')':
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return s.at(open[len(open)-1]).Refuse("this bracket is never closed")
	}
	return nil
}

// translate returns the text in the parser's own spelling. That has && and || for R's & and |. It has no
// operator for a [Pair], so one is given as <, which binds as loosely, and is told from that by its origin.
func (s *source) translate() string {
	var translated []rune
	put := func(r rune, origin int) {
		translated, s.origins = append(translated, r), append(s.origins, origin)
	}
	for i, r := range s.text {
		logical := r == '&' || r == '|'
		switch {
		case logical && i > 0 && s.text[i-1] == r: // the first of the two was doubled
		case logical:
			put(r, i)
			put(r, i)
		case r == ':':
			put('<', i)
		default:
			put(r, i)
		}
	}
	return string(translated)
}

// explain puts an error of the parser in terms of arithmetic.
func (s *source) explain(err error) error {
	located, ok := errors.AsType[*file.Error](err)
	if !ok {
		return err
	}
	p := s.origin(located.Location)
	switch {
	case strings.Contains(located.Message, "literal"): // the parser has moved on to what follows
		return p.Refuse("the number before this cannot be read")
	case strings.Contains(located.Message, "EOF") || p.at == len(s.text):
		return s.at(len(s.text)).Refuse("it ends too soon")
	case s.text[p.at] == '=':
		return p.Refuse("= is not an operator; arguments go by position, and a comparison is ==")
	}
	return p.Refuse("this was not expected; a product needs its *, as in 2*x")
}

const notArithmetic = "this is not arithmetic"

// convert turns the parser's tree into ours, and refuses all but arithmetic.
func (s *source) convert(n ast.Node) (*Node, error) {
	p := s.origin(n.Location())
	switch n := n.(type) {
	case *ast.IntegerNode:
		return &Node{Kind: Number, Value: float64(n.Value), place: p}, nil
	case *ast.FloatNode:
		return &Node{Kind: Number, Value: n.Value, place: p}, nil
	case *ast.IdentifierNode:
		return &Node{Kind: Name, Symbol: n.Value, place: p}, nil
	case *ast.UnaryNode:
		switch n.Operator {
		case "+":
			return s.convert(n.Node)
		case "-":
			return s.branch(Operator, "-", p, n.Node)
		}
		return nil, p.Refuse(notArithmetic + "; to negate a comparison, reverse it")
	case *ast.BinaryNode:
		symbol, err := operatorOf(n, p)
		if err != nil {
			return nil, err
		}
		return s.branch(Operator, symbol, p, n.Left, n.Right)
	case *ast.BuiltinNode: // the parser sets apart the names of its own functions, such as abs
		return s.branch(Call, n.Name, p, n.Arguments...)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return s.branch(Call, callee.Value, s.origin(callee.Location()), n.Arguments...)
		}
		return nil, p.Refuse(notArithmetic + "; a function goes by its bare name, as in exp(x)")
	}
	return nil, p.Refuse(notArithmetic)
}

func (s *source) branch(kind Kind, symbol string, p place, operands ...ast.Node) (*Node, error) {
	n := &Node{Kind: kind, Symbol: symbol, place: p}
	for _, operand := range operands {
		converted, err := s.convert(operand)
		if err != nil {
			return nil, err
		}
		n.Operands = append(n.Operands, converted)
	}
	return n, nil
}

// operatorOf returns the operator at p in its one spelling.
func operatorOf(n *ast.BinaryNode, p place) (string, error) {
	if p.at == len(p.text) {
		return "", p.Refuse(notArithmetic)
	}
	switch written := p.text[p.at]; {
	case n.Operator == "&&" && written != '&': // the parser reads a < b < c so
		return "", p.Refuse("comparisons cannot be chained; write 0<x & x<1")
	case n.Operator == "&&", n.Operator == "||":
		return n.Operator[:1], nil
	case n.Operator == "**":
		return "^", nil
	case n.Operator == "<" && written == ':':
		return Pair, nil
	case written == ':' || !slices.ContainsFunc(operators, func(o operator) bool { return o.symbol == n.Operator }):
		return "", p.Refuse(notArithmetic)
	}
	return n.Operator, nil
}
