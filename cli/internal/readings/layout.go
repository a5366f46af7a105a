package readings

import (
	"errors"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/estimand"
)

// Layout says which columns of a file hold what. Each field is a flag.
type Layout struct {
	W, Y []string
	// ID, if given, makes rows with the same value one subject. It may list several columns.
	ID string
	// Weights and ErrorSD name the columns of [Attributes].
	Weights, ErrorSD string
	// Visits has a label for each of W, or names one column or several.
	Visits string
	// Raters is ByColumn, or names a column. Order names the one that orders a subject's rows.
	Raters, Order string
	// ReadAs holds translations, each TEXT=CELL.
	ReadAs []string
	// Where keeps the rows that meet every condition.
	Where []string
	// Codes stand for missing values. Each is CODE or COLUMN=CODE.
	Codes []string
	// Log takes logarithms, and Usual says that the measurements are amounts.
	Log, Usual bool
	// AllowWild lets values through that are far enough out to be mistakes.
	AllowWild bool
	datafile.Options
}

// ByColumn is the value of --raters which says that each column of measurements is by a rater of its own.
const ByColumn = "columns"

// Attribute is an optional column that has one number for each subject.
type Attribute struct {
	// Flag names the file's column, and Name returns where a layout keeps that name.
	Flag, Usage string
	Name        func(*Layout) *string

	column estimator.Column
	values func(*estimator.Data) *[]float64
	// A subject is skipped if it has no value, or zero where positive is set. lack is the reason that is given.
	positive bool
	lack     string
	// byReading, if not nil, is where the numbers go instead if they differ within a subject. The flag may then name a column for each of --w.
	byReading func(*estimator.Data) *[][]float64
}

// Attributes drives their flags and their reading.
var Attributes = [...]Attribute{
	{
		Flag: "weights", Usage: "column of survey weights; strata and clusters are not used",
		Name:   func(l *Layout) *string { return &l.Weights },
		column: estimator.Weights, values: func(d *estimator.Data) *[]float64 { return &d.Weights },
		positive: true, lack: "no weight, or a weight of zero",
	},
	{
		Flag: "error-sd-column", Usage: "column of the known error SD of each subject or row; or one for each column of --w",
		Name:   func(l *Layout) *string { return &l.ErrorSD },
		column: estimator.ErrorSD, values: func(d *estimator.Data) *[]float64 { return &d.ErrorSD },
		lack: "no error SD", byReading: func(d *estimator.Data) *[][]float64 { return &d.ReadingSD },
	},
}

// Problem returns what the file will ask of an estimator, so far as the flags show it, and the flags that ask for more than the paper's estimators give.
func (l Layout) Problem() (p estimator.Problem, flags []string) {
	p.Estimand = estimand.For(len(l.Y) > 0).Kind
	for _, a := range slices.Backward(Attributes[:]) { // the later ones leave less choice of estimator
		if *a.Name(&l) != "" {
			p.Columns, flags = append(p.Columns, a.column), append(flags, "--"+a.Flag)
		}
	}
	if l.Visits != "" {
		p.Columns, flags = append(p.Columns, estimator.Visits), append(flags, "--visits")
	}
	if l.Raters != "" {
		p.Columns, flags = append(p.Columns, estimator.Raters), append(flags, "--raters")
	}
	if l.Usual {
		flags = append(flags, "--usual")
	}
	return p, flags
}

// check refuses flags that cannot go together.
func (l Layout) check() error {
	switch {
	case len(l.W) == 0:
		return errors.New("name the columns of measurements with --w")
	case l.Usual && l.Log:
		return errors.New("--usual gives the arithmetic mean of a subject's readings, and --log the geometric one: keep one")
	case l.Usual && l.ErrorSD != "":
		return errors.New("--usual learns the error from the repeats: drop --error-sd-column")
	case l.Order != "" && l.ID == "":
		return errors.New("--order orders a subject's rows, so it needs --id; in a wide file the order is that of --w")
	case l.Raters != "" && l.Raters != ByColumn && l.ID == "":
		return errors.New("a column of --raters needs --id; if each column of --w is by another rater, give --raters " + ByColumn)
	}
	return nil
}
