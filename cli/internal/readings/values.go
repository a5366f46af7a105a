package readings

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// values are a table's columns of numbers. Missing ones are NaN.
type values struct {
	// w and y are the first of the columns.
	columns, w, y [][]float64
	// limits mark those in w. They are nil if there is none.
	limits [][]bool
}

// parse reads the numbers, looks for any that cannot be meant, and takes logarithms if asked.
func (in *Input) parse(t *table, allowWild bool) (*values, error) {
	w, y := len(t.of(measurement)), len(t.of(response))
	limits, err := t.markLimits()
	if err != nil {
		return nil, err
	}
	if err := t.spellAnswers(); err != nil {
		return nil, err
	}
	columns, err := t.Numbers(0, w+y+len(t.attributes))
	if err != nil {
		return nil, err
	}
	v := &values{columns: columns, w: columns[:w], y: columns[w : w+y], limits: limits}
	for _, a := range t.attributes {
		described, column := Attributes[a.index], columns[a.column]
		if described.column.Signed() {
			continue
		}
		if row := slices.IndexFunc(column, func(v float64) bool { return v < 0 }); row >= 0 {
			return nil, fmt.Errorf("%s: a value of --%s cannot be negative, and this is %g%s", t.Place(row, a.column), described.Flag, column[row], t.codeAdvice(a.column, column[row]))
		}
	}
	for c, column := range columns {
		if !slices.ContainsFunc(column, present) {
			in.Warn(fmt.Sprintf("column %q has no values", t.Names[c]))
		}
	}
	if in.Log {
		if err := takeLogs(t, v.w); err != nil {
			return nil, err
		}
	}
	if err := in.checkValues(t, v.w, 0, allowWild); err != nil {
		return nil, err
	}
	return v, in.checkValues(t, v.y, w, allowWild)
}

// undetected matches what laboratories write for a reading under a limit, without the limit.
var undetected = regexp.MustCompile(`(?i)^([<≤]=? *[a-z]+|n\.?d\.?|b[dlq][lqd]|b?ll?o[dq]|not detected)$`)

// markLimits turns a measurement such as <0.5 into 0.5, and marks it. It returns nil if there is none.
func (t *table) markLimits() (limits [][]bool, err error) {
	columns := t.of(measurement)
	for _, c := range columns {
		for row, field := range t.Columns[c] {
			if field == "" || field[0] <= '9' || t.IsMissing(field) {
				continue
			}
			switch limit := strings.TrimLeft(field, "<≤= "); {
			case undetected.MatchString(field):
				return nil, fmt.Errorf("%s: %.40q does not say what the detection limit is: write it as a number, as in <0.5. To call it missing would lose the lowest readings", t.Place(row, c), field)
			case strings.HasPrefix(field, ">"), strings.HasPrefix(field, "≥"):
				return nil, fmt.Errorf("%s: %.40q is an upper limit, and only lower ones can be fitted: change the sign of every reading, or write the limit as the value", t.Place(row, c), field)
			case limit != field && limit != "" && field[0] != '=':
				for len(limits) < len(columns) {
					limits = append(limits, make([]bool, len(t.Lines)))
				}
				t.Columns[c][row], limits[c][row] = limit, true
			}
		}
	}
	return limits, nil
}

// spellAnswers turns responses of yes and no into 1 and 0. It refuses a column of other words, which are no codes for missing.
func (t *table) spellAnswers() error {
	for _, c := range t.of(response) {
		var words []string
		numbers := false
		for row, field := range t.Columns[c] {
			t.Columns[c][row] = answer(field)
			if numbers || t.IsMissing(field) {
				continue
			}
			numbers, words = present(t.Guess(row, c)), append(words, field)
		}
		if !numbers && words != nil {
			return fmt.Errorf("column %q holds %s, and a response must be a number, or yes or no: write it as 1 and 0", t.Names[c], listed(words))
		}
	}
	return nil
}

// answer returns 1 for yes and 0 for no, and any other field as it is.
func answer(field string) string {
	if field == "" || field[0] <= '9' {
		return field
	}
	switch strings.ToLower(field) {
	case "yes", "y", "true", "t":
		return "1"
	case "no", "n", "false", "f":
		return "0"
	}
	return field
}

func takeLogs(t *table, columns [][]float64) error {
	for row := range t.Lines {
		for c, column := range columns {
			if v := column[row]; v <= 0 {
				return fmt.Errorf("%s: --log needs positive values, and this is %g%s; if it is under a detection limit, write that, as in <0.5; "+
					"if it is a true amount, give --estimator likelihood:lower=0 in place of --log", t.Place(row, c), v, t.codeAdvice(c, v))
			}
			column[row] = math.Log(column[row])
		}
	}
	return nil
}
