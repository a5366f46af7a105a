package readings

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/datafile"
)

// subject is what the rows say about one subject.
type subject struct {
	rows, repeats, responses int32
	// index is its place in the data, if it is not skipped.
	index int32
	sumY  float64
	// attributes are NaN until a row gives them.
	attributes [len(Attributes)]float64
}

// lacks returns why the subject is skipped, or "".
func (s *subject) lacks(t *table, v *values) string {
	switch {
	case s.repeats == 0:
		return "no measurement"
	case len(v.y) > 0 && s.responses == 0:
		return "no response"
	}
	for _, a := range t.attributes {
		if value := s.attributes[a.index]; !present(value) || value == 0 && Attributes[a.index].positive {
			return Attributes[a.index].lack
		}
	}
	return ""
}

// gather collects each subject's measurements, and averages its responses.
func (in *Input) gather(t *table, owners []int32, v *values) error {
	subjects, err := tally(t, owners, v)
	if err != nil {
		return err
	}
	visitOf := t.visitNumbers()
	in.allot(t, subjects, v, visitOf != nil)
	for row, owner := range owners {
		reason := "no id"
		if owner != noSubject {
			reason = subjects[owner].lacks(t, v)
		}
		if reason != "" {
			t.Skipped.Add(reason, int(t.Lines[row]))
		} else if err := in.addRow(int(subjects[owner].index), row, v, visitOf); err != nil {
			return err
		}
	}
	in.lines = t.Lines
	if in.Long {
		in.Factors = t.otherFactors()
	}
	if in.Limits == 0 {
		in.Censored = nil
	}
	return nil
}

// tally sums up each subject's rows, which must agree on its attributes.
func tally(t *table, owners []int32, v *values) ([]subject, error) {
	subjects := make([]subject, 0, slices.Max(owners)+1)
	var blank subject
	floats.AddConst(math.NaN(), blank.attributes[:])
	for row, owner := range owners {
		if owner == noSubject {
			continue
		} else if int(owner) == len(subjects) {
			subjects = append(subjects, blank)
		}
		s := &subjects[owner]
		s.add(v, row)
		for _, a := range t.attributes {
			earlier, value := s.attributes[a.index], v.columns[a.column][row]
			if !present(earlier) {
				s.attributes[a.index] = value
			} else if present(value) && value != earlier {
				return nil, fmt.Errorf("%s: a subject has one value there, and this one has both %g and %g", t.Place(row, a.column), earlier, value)
			}
		}
	}
	return subjects, nil
}

func (s *subject) add(v *values, row int) {
	s.rows++
	for _, column := range v.w {
		if present(column[row]) {
			s.repeats++
		}
	}
	for _, column := range v.y {
		if present(column[row]) {
			s.responses, s.sumY = s.responses+1, s.sumY+column[row]
		}
	}
}

// allot gives the subjects that are kept their places, with room for their measurements.
func (in *Input) allot(t *table, subjects []subject, v *values, visits bool) {
	in.firsts = make([]int32, 1, len(subjects)+1)
	for i := range subjects {
		s := &subjects[i]
		if s.lacks(t, v) != "" {
			continue
		}
		s.index, in.Long = int32(len(in.firsts)-1), in.Long || s.rows > 1
		in.firsts = append(in.firsts, in.firsts[s.index]+s.repeats)
		if len(v.y) > 0 {
			in.Y = append(in.Y, s.sumY/float64(s.responses))
		}
		for _, a := range t.attributes {
			column := Attributes[a.index].values(&in.Data)
			*column = append(*column, s.attributes[a.index])
		}
	}
	in.W, in.fields = room[float64](in.firsts), make([]Field, in.firsts[len(in.firsts)-1])
	if visits {
		in.Visits = room[int](in.firsts)
	}
	if v.limits != nil {
		in.Censored = room[bool](in.firsts)
	}
}

// room returns empty slices in one block, each with room from one of the bounds to the next.
func room[E float64 | int | bool](bounds []int32) [][]E {
	block, parts := make([]E, bounds[len(bounds)-1]), make([][]E, len(bounds)-1)
	for j := range parts {
		parts[j] = block[bounds[j]:bounds[j]:bounds[j+1]]
	}
	return parts
}

func (in *Input) addRow(j, row int, v *values, visitOf visitNumbers) error {
	for c, column := range v.w {
		if !present(column[row]) {
			in.Missing++
			continue
		}
		in.fields[int(in.firsts[j])+len(in.W[j])] = Field{int32(row), int32(c)}
		in.W[j] = append(in.W[j], column[row])
		if v.limits != nil {
			in.Censored[j] = append(in.Censored[j], v.limits[c][row])
			if v.limits[c][row] {
				in.Limits++
			}
		}
		if visitOf != nil {
			number, err := visitOf(row, c)
			if err != nil {
				return err
			}
			in.Visits[j] = append(in.Visits[j], number)
		}
	}
	return nil
}

// visitNumbers gives a field of measurements a number that it shares with its subject's others at that visit.
type visitNumbers func(row, column int) (int, error)

// visitNumbers returns nil if there are no visits.
func (t *table) visitNumbers() visitNumbers {
	if t.visits != nil { // and each row has visits of its own
		return func(row, column int) (int, error) { return row*len(t.visits) + t.visits[column], nil }
	}
	c := slices.Index(t.roles, visit)
	if c < 0 {
		return nil
	}
	numbers := map[string]int{}
	return func(row, _ int) (int, error) {
		label := t.Columns[c][row]
		if t.IsMissing(label) {
			return 0, fmt.Errorf("%s is empty, and every reading needs its visit", t.Place(row, c))
		}
		if _, seen := numbers[label]; !seen { // it may be another spelling
			same := canonical(label)
			if _, seen := numbers[same]; !seen {
				numbers[same] = len(numbers)
			}
			numbers[label] = numbers[same]
		}
		return numbers[label], nil
	}
}

// otherFactors returns the factors that have no role but to choose rows.
func (t *table) otherFactors() []datafile.Factor {
	return slices.DeleteFunc(t.Factors, func(f datafile.Factor) bool {
		c := slices.Index(t.Names, f.Name)
		return c >= 0 && t.roles[c] < filter
	})
}
