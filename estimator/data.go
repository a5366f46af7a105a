package estimator

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"example.com/simstudy/internal/numeric/raters"
)

// Data holds the observations of models (2.1) and (2.5).
type Data struct {
	// W[j] holds the measurements of subject j: one or more, in any number.
	W [][]float64
	// Y[j] is the response of subject j. It is nil for density estimation.
	Y []float64
	// Weights are the w_j of Section 2.1, in any scale. Nil means equal weights.
	Weights []float64
	// Visits[j][k] numbers the visit at which W[j][k] was taken. Errors at one
	// visit may be correlated, so the kernel estimators take each visit's mean as
	// one repeat. Nil means that no visits were recorded.
	Visits [][]int
	// Censored[j][k] reports that W[j][k] is a detection limit, and the reading
	// is known only to be under it. The kernel estimators take the limit as the
	// value. Nil means that none is.
	Censored [][]bool
	// ErrorSD[j] is the known standard deviation of each of subject j's errors.
	// The kernel estimators do not use it. Nil means that it is not known.
	ErrorSD []float64
	// CensoredAbove is like Censored, for a reading that is known only to be over W[j][k].
	CensoredAbove [][]bool
	// Raters[j][k] numbers, from 0 to 1,000, the rater or the instrument that took W[j][k]. Each has
	// a shift of its own, and X is the level of the average one. Nil means that there are no shifts.
	Raters [][]int
	// ReadingSD[j][k] is the known standard deviation of the error of W[j][k]. It is for
	// SDs that differ within a subject, and does not go with ErrorSD.
	ReadingSD [][]float64

	// Unordered reports that a subject's measurements are in no meaningful order, so they cannot be said to drift.
	Unordered bool
	// Usual reports that the measurements are amounts, such as a day's intake of a food. None is negative,
	// a zero is real, and X is their long-run arithmetic mean. The kernel estimators do not use it.
	Usual bool
}

// Column names one of the optional fields of [Data]. It prints as it is spelled in files and to other programs.
type Column int

// The columns. Responses is the field Y, and each of the others is the field of its name.
const (
	Responses Column = iota
	Weights
	Visits
	Censored
	ErrorSD
	CensoredAbove
	Raters
	ReadingSD
)

// column describes a [Column].
type column struct {
	// name is how it prints, and entry what a message calls one of its entries.
	name, entry string
	// signed reports that an entry may be negative.
	signed bool
	field  func(*Data) Field
}

// columns drives all that is done to every column: checking, subsetting, flattening, and writing for other programs.
var columns = [...]column{
	Responses: {name: "y", entry: "response", signed: true, field: func(d *Data) Field { return (*perSubject)(&d.Y) }},
	Weights:   {name: "weights", entry: "weight", field: func(d *Data) Field { return (*perSubject)(&d.Weights) }},
	Visits:    {name: "visits", entry: "entry of Visits", field: func(d *Data) Field { return (*perReading[int])(&d.Visits) }},
	Censored:  {name: "censored", entry: "entry of Censored", field: func(d *Data) Field { return (*perReading[bool])(&d.Censored) }},
	ErrorSD:   {name: "known_sd", entry: "error SD", field: func(d *Data) Field { return (*perSubject)(&d.ErrorSD) }},

	CensoredAbove: {name: "censored_above", entry: "entry of CensoredAbove", field: func(d *Data) Field { return (*perReading[bool])(&d.CensoredAbove) }},
	Raters:        {name: "raters", entry: "entry of Raters", field: func(d *Data) Field { return (*perReading[int])(&d.Raters) }},
	ReadingSD:     {name: "reading_sd", entry: "error SD", field: func(d *Data) Field { return (*perReading[float64])(&d.ReadingSD) }},
}

func (c Column) String() string { return columns[c].name }

// Signed reports whether an entry of the column may be negative.
func (c Column) Signed() bool { return columns[c].signed }

// Fields yields the optional columns that d has, in order.
func (d *Data) Fields() iter.Seq2[Column, Field] {
	return func(yield func(Column, Field) bool) {
		for c := range Column(len(columns)) {
			if f := columns[c].field(d); f.present() && !yield(c, f) {
				return
			}
		}
	}
}

func (d *Data) checkColumns() error {
	if len(d.W) < 2 {
		return fmt.Errorf("at least 2 subjects are needed, and there are %d", len(d.W))
	}
	for c, f := range d.Fields() {
		if err := f.check(&columns[c], d.W); err != nil {
			return err
		}
	}
	if d.Weights != nil && slices.Max(d.Weights) == 0 {
		return errors.New("all weights are zero")
	}
	if d.ErrorSD != nil && d.ReadingSD != nil {
		return errors.New("there are known SDs both for subjects and for measurements")
	}
	return raters.Check(d.Raters)
}

// Subset returns those subjects, counted from zero, with all that is known of each. One may be named
// several times, as in a resample. The measurements are shared, not copied. It reuses the memory of
// dst, which is the zero value or an earlier result.
func (d Data) Subset(dst Data, subjects []int) Data {
	dst.W = pick(dst.W, d.W, subjects)
	dst.Unordered, dst.Usual = d.Unordered, d.Usual
	for _, c := range columns {
		c.field(&dst).pick(c.field(&d), subjects)
	}
	return dst
}
