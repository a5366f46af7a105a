package readings

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// noSubject marks a row that belongs to no subject.
const noSubject = -1

// identify returns each row's subject, numbered from 0 in order of appearance.
func (in *Input) identify(t *table) []int32 {
	subjects, columns := make([]int32, len(t.Lines)), t.of(identity)
	if len(columns) == 0 {
		for row := range subjects {
			subjects[row] = int32(row)
		}
		if t.Labelled && !slices.Contains(t.Labels, "") && distinct(t.Labels) { // they will do to name the subjects
			in.ids = [][]string{t.Labels}
		}
		return subjects
	}
	for _, c := range columns {
		for row := range t.Lines {
			t.Columns[c][row] = t.Text(row, c)
		}
		in.IDNames, in.ids = append(in.IDNames, t.Names[c]), append(in.ids, t.Columns[c])
	}
	numbers := map[string]int32{}
	parts := make([]string, len(columns))
	for row := range subjects {
		for i, column := range in.ids {
			parts[i] = column[row]
		}
		id := strings.Join(parts, "\x00")
		number, seen := numbers[id]
		switch {
		case slices.ContainsFunc(parts, t.IsMissing):
			number = noSubject
		case !seen:
			number = int32(len(numbers))
			numbers[id] = number
		}
		subjects[row] = number
	}
	if row := slices.Index(subjects, noSubject); row >= 0 {
		in.Warn(fmt.Sprintf("rows with no id are skipped, the first on line %d: if they belong to the subject above, fill the id down", t.Lines[row]))
	}
	in.Warn(lookAlike(numbers))
	for _, c := range columns {
		in.Warn(t.roundedIDs(c))
	}
	return subjects
}

func distinct(labels []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels)
}

// lookAlike names the first id that differs from another only in case or in zeros.
func lookAlike(numbers map[string]int32) (warning string) {
	first := int32(len(numbers))
	for id, number := range numbers {
		parts := strings.Split(id, "\x00")
		for i, part := range parts {
			parts[i] = strings.ToLower(strings.TrimSuffix(strings.TrimLeft(part, "0"), ".0"))
		}
		if twin := strings.Join(parts, "\x00"); twin != id && number < first {
			if _, both := numbers[twin]; both {
				first, warning = number, fmt.Sprintf("the ids %.40q and %.40q look alike, and were taken as different subjects", strings.ReplaceAll(id, "\x00", "/"), strings.Join(parts, "/"))
			}
		}
	}
	return warning
}

// scientific matches a long number as a spreadsheet shortens it. R's 1e+05 has lost nothing.
var scientific = regexp.MustCompile(`^\d([.,]\d{1,9})?[eE]\+?[1-9]\d$`)

func (t *table) roundedIDs(column int) string {
	row := slices.IndexFunc(t.Columns[column], func(id string) bool { return strings.ContainsAny(id, "eE") && scientific.MatchString(id) })
	if row < 0 {
		return ""
	}
	return fmt.Sprintf("%s: the id %s looks rounded by a spreadsheet, which merges different subjects: export the ids again, as text", t.Place(row, column), t.Columns[column][row])
}
