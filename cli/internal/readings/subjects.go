package readings

import (
	"cmp"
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
	// varies marks those that differ between its readings.
	varies [len(Attributes)]bool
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
	s := source{table: t, values: v, visitOf: t.visitLabels()}
	s.raterOf, in.RaterNames, err = t.raterLabels()
	if err != nil {
		return err
	}
	in.Warn(alikeRaters(in.RaterNames))
	in.allot(s, subjects)
	for row, owner := range owners {
		reason := "no id"
		if owner != noSubject {
			reason = subjects[owner].lacks(t, v)
		}
		if reason != "" {
			t.Skipped.Add(reason, int(t.Lines[row]))
		} else if err := in.addRow(s, &subjects[owner], row); err != nil {
			return err
		}
	}
	in.lines = t.Lines
	if in.Long {
		in.Factors = t.otherFactors()
	}
	if in.UpperLimits == in.Limits {
		in.Censored = nil
	}
	if in.UpperLimits == 0 {
		in.CensoredAbove = nil
	}
	if len(in.W) > 0 {
		in.arrange(v.times)
	}
	return nil
}

// source is all that the rows say of each reading.
type source struct {
	*table
	*values
	visitOf, raterOf labelling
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
			for _, c := range a.columns {
				switch earlier, value := s.attributes[a.index], v.columns[c][row]; {
				case !present(earlier):
					s.attributes[a.index] = value
				case !present(value) || value == earlier:
				case Attributes[a.index].byReading != nil:
					s.varies[a.index] = true
				default:
					return nil, fmt.Errorf("%s: a subject has one value there, and this one has both %g and %g", t.Place(row, c), earlier, value)
				}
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
func (in *Input) allot(from source, subjects []subject) {
	bounds := make([]int32, 1, len(subjects)+1)
	var varies [len(Attributes)]bool
	for i := range subjects {
		s := &subjects[i]
		if s.lacks(from.table, from.values) != "" {
			continue
		}
		s.index, in.Long = int32(len(bounds)-1), in.Long || s.rows > 1
		bounds = append(bounds, bounds[s.index]+s.repeats)
		if len(from.y) > 0 {
			in.Y = append(in.Y, s.sumY/float64(s.responses))
		}
		for _, a := range from.attributes {
			column := Attributes[a.index].values(&in.Data)
			*column = append(*column, s.attributes[a.index])
			varies[a.index] = varies[a.index] || s.varies[a.index]
		}
	}
	in.W, in.fields = room[float64](bounds), room[Field](bounds)
	for i, a := range Attributes {
		if varies[i] {
			*a.values(&in.Data), *a.byReading(&in.Data) = nil, room[float64](bounds)
		}
	}
	if from.visitOf != nil {
		in.Visits = room[int](bounds)
	}
	if from.raterOf != nil {
		in.Raters = room[int](bounds)
	}
	if from.sides != nil {
		in.Censored, in.CensoredAbove = room[bool](bounds), room[bool](bounds)
	}
}

// room returns empty slices in one block, each with room from one of the bounds to the next.
func room[E float64 | int | bool | Field](bounds []int32) [][]E {
	block, parts := make([]E, bounds[len(bounds)-1]), make([][]E, len(bounds)-1)
	for j := range parts {
		parts[j] = block[bounds[j]:bounds[j]:bounds[j+1]]
	}
	return parts
}

func (in *Input) addRow(from source, s *subject, row int) error {
	j := int(s.index)
	for c, column := range from.w {
		if !present(column[row]) {
			in.Missing++
			continue
		}
		if from.times != nil && !present(from.times[row]) {
			return fmt.Errorf("%s is empty, and every reading needs its place in the order", from.Place(row, slices.Index(from.roles, sequence)))
		}
		in.fields[j] = append(in.fields[j], Field{int32(row), int32(c)})
		in.W[j] = append(in.W[j], column[row])
		if from.sides != nil {
			in.addSide(j, from.sides[c][row])
		}
		err := cmp.Or(from.visitOf.addTo(in.Visits, j, row, c), from.raterOf.addTo(in.Raters, j, row, c), in.addAttributes(from, s, row, c))
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *Input) addSide(j int, side Side) {
	in.Censored[j] = append(in.Censored[j], side == Under)
	in.CensoredAbove[j] = append(in.CensoredAbove[j], side == Over)
	if side != Exact {
		in.Limits++
	}
	if side == Over {
		in.UpperLimits++
	}
}

// addTo appends a field's number to subject j's, if there are any.
func (l labelling) addTo(numbers [][]int, j, row, column int) error {
	if l == nil {
		return nil
	}
	number, err := l(row, column)
	numbers[j] = append(numbers[j], number)
	return err
}

// addAttributes gives a reading those that go by readings. It has its subject's, unless those vary.
func (in *Input) addAttributes(from source, s *subject, row, column int) error {
	for _, a := range from.attributes {
		described := Attributes[a.index]
		if described.byReading == nil || *described.byReading(&in.Data) == nil {
			continue
		}
		c, value := a.columns[min(column, len(a.columns)-1)], s.attributes[a.index]
		if s.varies[a.index] {
			value = from.columns[c][row]
		}
		if !present(value) {
			return fmt.Errorf("%s is empty, and the subject's other readings differ there, so this one needs a value of its own", from.Place(row, c))
		}
		own := &(*described.byReading(&in.Data))[s.index]
		*own = append(*own, value)
	}
	return nil
}

// otherFactors returns the factors that may explain a difference between repeats. Visits may have shifts, and raters may share errors as visits do.
func (t *table) otherFactors() []datafile.Factor {
	return slices.DeleteFunc(t.Factors, func(f datafile.Factor) bool {
		c := slices.Index(t.Names, f.Name)
		mayExplain := c < 0 || t.roles[c] >= filter || t.roles[c] == rater || slices.Equal(t.of(visit), []int{c})
		return !mayExplain
	})
}
