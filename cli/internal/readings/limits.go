package readings

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"
)

// Side says whether a reading is exact, or known only to be under or over its value. It prints as the sign of that.
type Side int8

// The sides.
const (
	Exact Side = iota
	Under
	Over
)

func (s Side) String() string { return [...]string{Exact: "", Under: "<", Over: ">"}[s] }

// cutSide takes any sign such as < or ≥ off the front of a field.
func cutSide(field string) (rest string, side Side) {
	for side, signs := range [...]string{Under: "<≤", Over: ">≥"} {
		if rest := strings.TrimLeft(field, signs); rest != field {
			return strings.TrimLeft(rest, "= "), Side(side)
		}
	}
	return field, Exact
}

// limitWords match what laboratories write for a reading beyond a limit, without the limit.
var limitWords = [...]*regexp.Regexp{
	Under: regexp.MustCompile(`(?i)^([<≤]=? *[a-z]+|n\.?d\.?|b[dlq][lqd]|b?ll?o[dq]|not detected|undetectable|trace)$`),
	Over:  regexp.MustCompile(`(?i)^([>≥]=? *[a-z]+|undet(ermined|\.)?|no c[tq]|tntc|a?ul[oq]q?|alq|over(flow)?|ovrflw)$`),
}

// markLimits turns a measurement such as <0.5 into 0.5, and notes its side. It refuses a word, which may stand for a limit too.
func (t *table) markLimits(v *values) error {
	for _, c := range t.of(measurement) {
		for row, field := range t.Columns[c] {
			if field == "" || field[0] <= '9' || t.IsMissing(field) {
				continue
			}
			limit, side := cutSide(field)
			if strings.ContainsFunc(field, unicode.IsLetter) && !strings.ContainsFunc(field, unicode.IsDigit) && !present(t.Guess(row, c)) {
				return fmt.Errorf("%s: %s", t.Place(row, c), t.explainWord(field))
			} else if side != Exact && limit != "" {
				t.Columns[c][row] = limit
				v.setSide(t, row, c, side)
			}
		}
	}
	return nil
}

func (v *values) setSide(t *table, row, column int, side Side) {
	for len(v.sides) < len(t.of(measurement)) {
		v.sides = append(v.sides, make([]Side, len(t.Lines)))
	}
	v.sides[column][row] = side
}

// explainWord says how to read a word among the measurements. The limits that it offers are the lowest and highest numbers there.
func (t *table) explainWord(word string) string {
	lowest, highest := t.measuredRange(math.Inf(-1), math.Inf(1))
	switch {
	case lowest > highest:
	case limitWords[Under].MatchString(word):
		return fmt.Sprintf("%.40q does not say what the detection limit is: give %s, with the true limit in place of that lowest reading. To call it missing would lose the lowest readings",
			word, LimitFlag(word, Under, lowest))
	case limitWords[Over].MatchString(word):
		return fmt.Sprintf("%.40q does not say what the upper limit is: give %s, with the true limit in place of that highest reading. To call it missing would lose the highest readings",
			word, LimitFlag(word, Over, highest))
	case len(word) <= 40 && !strings.ContainsFunc(word, unicode.IsControl):
		return fmt.Sprintf("%q is not a number; if it means a missing value, give it to --missing; if it stands for a limit, give that, as in %s or %s",
			word, LimitFlag(word, Under, lowest), LimitFlag(word, Over, highest))
	}
	return fmt.Sprintf("%.40q is not a number; if it means a missing value, give it to --missing", word)
}

// measuredRange returns the lowest and the highest of the measurements that are numbers strictly between the bounds.
func (t *table) measuredRange(low, high float64) (lowest, highest float64) {
	lowest, highest = math.Inf(1), math.Inf(-1)
	for _, c := range t.of(measurement) {
		for row := range t.Lines {
			if v := t.Guess(row, c); v > low && v < high {
				lowest, highest = min(lowest, v), max(highest, v)
			}
		}
	}
	return lowest, highest
}
