//go:build ruleguard

// Package lint has the project's own rules, which golangci-lint reads through gocritic's ruleguard.
// The build tag keeps it out of every build, and "go mod tidy" still sees its import.
package lint

import "github.com/quasilyte/go-ruleguard/dsl"

// A pattern has no wildcard for a whole else, nor can it ask about any one name of a list.
// So the rule spells out its forms. It sees an if that at most two "else if" follow,
// and of over four names it sees the first three and the last.
const (
	anyStatement = `if $first; $_ { $*_ }`
	oneName      = `if $a := $_; $test { $*_ }`
	twoNames     = `if $a, $b := $*_; $test { $*_ }`
	threeNames   = `if $a, $b, $c := $*_; $test { $*_ }`
	moreNames    = `if $a, $b, $c, $*_, $d := $*_; $test { $*_ }`

	elseIf = ` else if $*_ { $*_ }`
	orElse = ` else { $*_ }`

	advice = `an if may start with a statement only to declare what it tests: give this one its own line`
)

// ifDeclaresWhatItTests lets an if start with a statement only to declare, with :=, a variable that its condition mentions.
// Any other statement is easily missed there, and reads as though the condition tested it.
func ifDeclaresWhatItTests(m dsl.Matcher) {
	m.Match(anyStatement, anyStatement+orElse, anyStatement+elseIf, anyStatement+elseIf+orElse, anyStatement+elseIf+elseIf, anyStatement+elseIf+elseIf+orElse).
		Where(!m["first"].Text.Matches(`^[\pL\pN_,\s]+:=`)).
		Report(advice)
	m.Match(oneName, oneName+orElse, oneName+elseIf, oneName+elseIf+orElse, oneName+elseIf+elseIf, oneName+elseIf+elseIf+orElse).
		Where(!m["test"].Contains(`$a`)).
		Report(advice)
	m.Match(twoNames, twoNames+orElse, twoNames+elseIf, twoNames+elseIf+orElse, twoNames+elseIf+elseIf, twoNames+elseIf+elseIf+orElse).
		Where(!m["test"].Contains(`$a`) && !m["test"].Contains(`$b`)).
		Report(advice)
	m.Match(threeNames, threeNames+orElse, threeNames+elseIf, threeNames+elseIf+orElse, threeNames+elseIf+elseIf, threeNames+elseIf+elseIf+orElse).
		Where(!m["test"].Contains(`$a`) && !m["test"].Contains(`$b`) && !m["test"].Contains(`$c`)).
		Report(advice)
	m.Match(moreNames, moreNames+orElse, moreNames+elseIf, moreNames+elseIf+orElse, moreNames+elseIf+elseIf, moreNames+elseIf+elseIf+orElse).
		Where(!m["test"].Contains(`$a`) && !m["test"].Contains(`$b`) && !m["test"].Contains(`$c`) && !m["test"].Contains(`$d`)).
		Report(advice)
}
