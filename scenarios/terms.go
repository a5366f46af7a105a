package scenarios

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// splitTerms splits text at each + that is not the sign of a number or its exponent.
func splitTerms(text string) []string {
	var terms []string
	for part := range strings.SplitSeq(text, "+") {
		if last := len(terms) - 1; last >= 0 && part != "" && strings.ContainsAny(part[:1], "0123456789.") {
			terms[last] += "+" + part
		} else {
			terms = append(terms, strings.TrimSpace(part))
		}
	}
	return terms
}

// parseNumber returns a finite number, and its one spelling.
func parseNumber(text string) (float64, string, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v-v) {
		return 0, "", fmt.Errorf("%q is not a number", text)
	}
	if v == 0 {
		v = 0 // not −0
	}
	return v, strings.Replace(strconv.FormatFloat(v, 'g', -1, 64), "+", "", 1), nil
}

// parameterised is an entry that is written NAME, or NAME:NUMBER.
type parameterised interface {
	entry
	// Usage returns the name, with any parameter's symbol.
	Usage() string
}

func usage(name, parameter string) string {
	if parameter == "" {
		return name
	}
	return name + ":" + parameter
}

func usages[E parameterised](entries []E) string {
	list := make([]string, len(entries))
	for i, e := range entries {
		list[i] = e.Usage()
	}
	return strings.Join(list, ", ")
}

// term is a parameterised entry as it was asked for.
type term struct {
	index     int // of the entry
	parameter float64
	text      string // in its one spelling
}

func parseTerm[E parameterised](kind string, entries []E, text string) (term, error) {
	name, number, given := strings.Cut(strings.TrimSpace(text), ":")
	t := term{index: index(entries, name), text: name}
	if t.index < 0 {
		return t, fmt.Errorf("there is no %s %q; choose from %s", kind, name, usages(entries))
	}
	form := entries[t.index].Usage()
	var err error
	if given {
		t.parameter, number, err = parseNumber(number)
		t.text += ":" + number
	}
	if err != nil || given == (form == name) {
		return t, fmt.Errorf("%s %q is not of the form %s; choose from %s", kind, text, form, usages(entries))
	}
	return t, nil
}
