package readings

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/datafile"
)

// condition is one --where.
type condition struct {
	text, name, value string
	negated           bool
}

func parseConditions(texts []string) ([]condition, error) {
	var conditions []condition
	for _, text := range texts {
		name, value, ok := strings.Cut(text, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("--where takes NAME=VALUE or NAME!=VALUE, and not %q", text)
		}
		name, negated := strings.CutSuffix(name, "!")
		conditions = append(conditions, condition{text, name, strings.TrimPrefix(value, "="), negated})
	}
	return conditions, nil
}

// apply drops the rows that do not meet the condition. Text is compared without
// regard to case, and numbers by value.
func (c condition) apply(t *datafile.Table, column int) error {
	verdicts := map[string]bool{}
	var seen []string
	t.Keep(func(row int) bool {
		field := t.Columns[column][row]
		keep, known := verdicts[field]
		if !known {
			keep = (canonical(field) == canonical(c.value)) != c.negated
			verdicts[field], seen = keep, append(seen, field)
		}
		if !keep {
			t.Skipped.Add("not "+c.text, int(t.Lines[row]))
		}
		return keep
	})
	if len(t.Lines) == 0 {
		slices.Sort(seen)
		return fmt.Errorf("no row has %s; that column holds %.40q", c.text, seen[:min(len(seen), 12)])
	}
	return nil
}

func canonical(text string) string {
	text = datafile.Fold(text)
	if v, err := strconv.ParseFloat(text, 64); err == nil && len(text) <= 15 { // longer ids would be rounded
		return fmt.Sprint(v)
	}
	return text
}
