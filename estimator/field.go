package estimator

import (
	"fmt"
	"slices"

	"example.com/simstudy/internal/numeric/reuse"
)

// Field gives access to a [Column] of some data, whatever its type. As JSON it is a list with an entry for each subject.
type Field interface {
	// Type is that of the column in Go, such as []float64, or [][]int for an entry for each reading.
	Type() string
	// PerSubject reports a column with one entry for each subject.
	PerSubject() bool
	// Append appends the entries of the subjects from first to just before end, with true as 1.
	Append(dst []float64, first, end int) []float64

	present() bool
	// check says why the column does not suit the readings w, if it does not.
	check(c *column, w [][]float64) error
	// pick replaces the column by those subjects' entries in another of the same type.
	pick(from Field, subjects []int)
}

// perSubject is a column with a number for each subject.
type perSubject []float64

func (f *perSubject) Type() string     { return "[]float64" }
func (f *perSubject) PerSubject() bool { return true }
func (f *perSubject) present() bool    { return *f != nil }

func (f *perSubject) Append(dst []float64, first, end int) []float64 {
	return append(dst, (*f)[first:end]...)
}

func (f *perSubject) check(c *column, w [][]float64) error {
	if len(*f) != len(w) {
		return fmt.Errorf("there are %d %ss for %d subjects", len(*f), c.entry, len(w))
	}
	for j, v := range *f {
		if err := c.checkNumbers(j, v); err != nil {
			return err
		}
	}
	return nil
}

func (f *perSubject) pick(from Field, subjects []int) { *f = pick(*f, *from.(*perSubject), subjects) }

// perReading is a column with a label, a mark or a number for each reading.
type perReading[E int | bool | float64] [][]E

func (f *perReading[E]) Type() string     { return fmt.Sprintf("%T", [][]E(*f)) }
func (f *perReading[E]) PerSubject() bool { return false }
func (f *perReading[E]) present() bool    { return *f != nil }

func (f *perReading[E]) Append(dst []float64, first, end int) []float64 {
	for _, entries := range (*f)[first:end] {
		for _, entry := range entries {
			dst = append(dst, asNumber(entry))
		}
	}
	return dst
}

func asNumber[E int | bool | float64](entry E) float64 {
	switch v := any(entry).(type) {
	case float64:
		return v
	case int:
		return float64(v)
	case bool:
		if v {
			return 1
		}
	}
	return 0
}

func (f *perReading[E]) check(c *column, w [][]float64) error {
	if !slices.EqualFunc(*f, w, func(entries []E, readings []float64) bool { return len(entries) == len(readings) }) {
		return fmt.Errorf("there is not one %s for each measurement", c.entry)
	}
	if numbers, ok := any(f).(*perReading[float64]); ok {
		for j, own := range *numbers {
			if err := c.checkNumbers(j, own...); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkNumbers says why those cannot be entries of subject j, if they cannot.
func (c *column) checkNumbers(j int, numbers ...float64) error {
	for _, v := range numbers {
		if !finite(v) || v < 0 && !c.signed {
			return fmt.Errorf("subject %d has the %s %g", j+1, c.entry, v)
		}
	}
	return nil
}

func (f *perReading[E]) pick(from Field, subjects []int) {
	*f = pick(*f, *from.(*perReading[E]), subjects)
}

// pick returns the subjects' entries of a column in dst, or nil if there is no such column.
func pick[E any](dst, column []E, subjects []int) []E {
	if column == nil {
		return nil
	}
	dst = reuse.Resize(dst, len(subjects))
	for i, j := range subjects {
		dst[i] = column[j]
	}
	return dst
}
