package cli

import (
	"encoding/csv"
	"strings"
)

// formulaList is the value of a flag that takes a list, in which a comma inside brackets belongs to its formula.
// Otherwise it is read as the other lists are: as a line of CSV, which adds to any that the flag has had.
type formulaList struct{ values *[]string }

func (l formulaList) Set(text string) error {
	if text == "" {
		return nil
	}
	fields, err := csv.NewReader(strings.NewReader(strings.ReplaceAll(text, "\n", " "))).Read()
	if err != nil {
		return err
	}
	open := 0
	for _, field := range fields {
		if open > 0 {
			(*l.values)[len(*l.values)-1] += "," + field
		} else {
			*l.values, open = append(*l.values, field), 0
		}
		open += strings.Count(field, "(") - strings.Count(field, ")")
	}
	return nil
}

func (l formulaList) String() string { return strings.Join(*l.values, ",") }

func (formulaList) Type() string { return "strings" }
