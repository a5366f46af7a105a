package readings

import (
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/internal/datafile"
)

// noSubject marks a row that belongs to no subject.
const noSubject = -1

// identify returns each row's subject, numbered from 0 in order of appearance.
func (in *Input) identify(t *datafile.Table, idColumn int, long bool) []int32 {
	subjects := make([]int32, len(t.Lines))
	if !long {
		for row := range subjects {
			subjects[row] = int32(row)
		}
		return subjects
	}
	numbers, warned := map[string]int32{}, false
	for row, id := range t.Columns[idColumn] {
		number, seen := numbers[id]
		switch {
		case t.IsMissing(id):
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
	for _, id := range t.Columns[idColumn] {
		twin := strings.ToLower(strings.TrimSuffix(strings.TrimLeft(id, "0"), ".0"))
		if twin == id || warned {
			continue
		}
		if _, warned = numbers[twin]; warned {
			in.Warn(fmt.Sprintf("the ids %.40q and %.40q look alike, and were taken as different subjects", id, twin))
		}
	}
	return subjects
}

// subject is what the rows say about one subject.
type subject struct {
	repeats, responses int32
	sumY               float64
	index              int32 // in the data, or noSubject
}

// gather collects each subject's measurements and averages its responses. It
// skips subjects that lack either.
func (in *Input) gather(t *datafile.Table, owners []int32, w, y [][]float64) {
	subjects, total := tally(owners, w, y)
	values := make([]float64, total)
	in.W = make([][]float64, 0, len(subjects))
	for i := range subjects {
		s := &subjects[i]
		if s.index = noSubject; s.repeats == 0 || len(y) > 0 && s.responses == 0 {
			continue
		}
		s.index = int32(len(in.W))
		in.W, values = append(in.W, values[:0:s.repeats]), values[s.repeats:]
		if len(y) > 0 {
			in.Y = append(in.Y, s.sumY/float64(s.responses))
		}
	}
	for row, owner := range owners {
		switch line := int(t.Lines[row]); {
		case owner == noSubject:
			in.Skipped.Add("no id", line)
		case subjects[owner].repeats == 0:
			in.Skipped.Add("no measurement", line)
		case subjects[owner].index == noSubject:
			in.Skipped.Add("no response", line)
		default:
			in.addRow(subjects[owner].index, w, row)
		}
	}
}

// tally returns the subjects' counts, and the number of measurements in all.
func tally(owners []int32, w, y [][]float64) (subjects []subject, total int) {
	for row, owner := range owners {
		if owner == noSubject {
			continue
		}
		if int(owner) == len(subjects) {
			subjects = append(subjects, subject{})
		}
		s := &subjects[owner]
		for _, column := range w {
			if present(column[row]) {
				s.repeats++
				total++
			}
		}
		for _, column := range y {
			if present(column[row]) {
				s.responses++
				s.sumY += column[row]
			}
		}
	}
	return subjects, total
}

func (in *Input) addRow(subject int32, w [][]float64, row int) {
	for _, column := range w {
		if present(column[row]) {
			in.W[subject] = append(in.W[subject], column[row])
		} else {
			in.Missing++
		}
	}
}
