package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// namesSubjects matches the usual headings of a column of labels.
var namesSubjects = regexp.MustCompile(`(?i)id$|^(subject|patient|person|name|case|sample|no|nr|obs|row|index)`)

// detectRowNames decides what to make of rows with one field more than the
// header. R's write.table puts a row name first; other programs end each row with
// a delimiter, or leave the last column unnamed.
func (h *header) detectRowNames(setting string) error {
	if setting != "" || h.delimiter == 0 {
		h.rowNames = setting == "yes"
		return nil
	}
	var first, second []string
	lastUsed := false
	for _, r := range h.below {
		if h.notData(r.fields) != "" {
			continue
		}
		if len(r.fields) != len(h.fields)+1 {
			return nil
		}
		first, second, lastUsed = append(first, r.fields[0]), append(second, r.fields[1]), lastUsed || used(r.fields) > len(h.fields)
	}
	labelled := namesSubjects.MatchString(h.fields[0])
	switch {
	case !lastUsed && (!countsRows(first) || labelled && !slices.Equal(first, second)):
		return nil
	case lastUsed && distinct(first) && !slices.ContainsFunc(first, measured) && (!labelled || !slices.ContainsFunc(second, measured)):
		h.rowNames = true
		return nil
	}
	return fmt.Errorf("the rows have one field more than the header on line %d: give --row-names yes if their first "+
		"is a row name, or --row-names no if their last is spare", h.line)
}

// measured reports a number that is no label, being negative or a fraction.
func measured(field string) bool { return looksNumeric(field) && strings.ContainsAny(field, "-,.") }

func distinct(fields []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(fields)))) == len(fields)
}

// countsRows reports the fields 1, 2, 3 and so on.
func countsRows(fields []string) bool {
	for i, f := range fields {
		if f != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(fields) > 1
}
