package readings

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/simstudy/internal/datafile"
)

// condition is one --where.
type condition struct {
	text, name, operator, value string
	// column is set once the table is read.
	column int
}

func parseConditions(texts []string) ([]condition, error) {
	var conditions []condition
	for _, text := range texts {
		// An equals sign comes first, so that a name or a value may hold < or >.
		start := strings.Index(text, "=")
		if start < 0 {
			start = strings.IndexAny(text, "<>")
		}
		end := start + 1
		if start > 0 && text[start] == '=' && strings.ContainsAny(text[start-1:start], "!<>") {
			start--
		}
		if start <= 0 {
			return nil, fmt.Errorf("--where takes NAME=VALUE, or !=, <, <=, > or >= in place of =, and not %q; in a shell, put one with < or > in quotes", text)
		}
		c := condition{text, text[:start], text[start:end], strings.TrimSpace(strings.TrimPrefix(text[end:], "=")), 0}
		if _, err := strconv.ParseFloat(c.value, 64); c.role() == compared && err != nil && !isDate(c.value) {
			return nil, fmt.Errorf("--where %s: only a number, or a date such as 2024-01-31, can follow %s", text, c.operator)
		}
		conditions = append(conditions, c)
	}
	return conditions, nil
}

func (c condition) role() role {
	if strings.ContainsAny(c.operator, "<>") {
		return compared
	}
	return filter
}

func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

// apply drops the rows that do not meet the condition.
func (c condition) apply(in *Input, t *table) (err error) {
	column, seen, matched := c.column, map[string]bool{}, false
	meets := func(row int) bool {
		equal := c.equals(t, row, column, seen)
		matched = matched || equal
		return equal == (c.operator == "=")
	}
	if c.role() == compared {
		meets, err = c.comparison(t, column)
		if err != nil {
			return fmt.Errorf("--where %s: %w", c.text, err)
		}
	}
	held, reason := t.Columns[column], "not "+c.text
	t.Drop(func(row int) string {
		if meets(row) {
			return ""
		}
		return reason
	})
	if len(seen) > 0 {
		held = slices.Collect(maps.Keys(seen))
	}
	if len(t.Lines) == 0 {
		return fmt.Errorf("no row has %s; that column holds %s", c.text, listed(held))
	} else if c.operator == "!=" && !matched {
		in.Warn(fmt.Sprintf("--where %s left out no row; that column holds %s", c.text, listed(held)))
	}
	return nil
}

// equals compares text without regard to case, and numbers by value. It keeps its verdicts in seen.
func (c condition) equals(t *table, row, column int, seen map[string]bool) bool {
	shown := t.Text(row, column)
	equal, known := seen[shown]
	if !known {
		want := canonical(c.value)
		equal = canonical(t.Columns[column][row]) == want || canonical(shown) == want || isDate(c.value) && day(shown) == c.value
		seen[shown] = equal
	}
	return equal
}

// day drops any time from a date.
func day(text string) string { return text[:min(len(text), len(time.DateOnly))] }

func canonical(text string) string {
	switch text = datafile.Fold(text); text {
	case "true":
		return "1"
	case "false":
		return "0"
	}
	if v, err := strconv.ParseFloat(text, 64); err == nil && len(text) <= 15 { // longer ids would be rounded
		return fmt.Sprint(v)
	}
	return text
}

// comparison returns the test of a row against a number or a date. A missing value fails it.
func (c condition) comparison(t *table, column int) (func(row int) bool, error) {
	meets := func(row, order int) bool {
		return !t.IsMissing(t.Columns[column][row]) && strings.Contains(c.operator, "<=>"[order+1:order+2])
	}
	if value, err := strconv.ParseFloat(c.value, 64); err == nil {
		numbers, err := t.Numbers(column, column+1)
		return func(row int) bool { return meets(row, cmp.Compare(numbers[0][row], value)) }, err
	}
	for row, field := range t.Columns[column] {
		if !t.IsMissing(field) && !isDate(day(t.Text(row, column))) {
			return nil, fmt.Errorf("%s: %.40q is not a date written as 2024-01-31", t.Place(row, column), field)
		}
	}
	return func(row int) bool { return meets(row, cmp.Compare(day(t.Text(row, column)), c.value)) }, nil
}
