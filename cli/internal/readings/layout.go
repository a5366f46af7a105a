package readings

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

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
	// Visits has a label for each of W, or names a column.
	Visits string
	// Where keeps the rows that meet every condition.
	Where []string
	// Codes stand for missing values. Each is CODE or COLUMN=CODE.
	Codes []string
	Log   bool
	// AllowWild lets values through that are far enough out to be mistakes.
	AllowWild bool
	datafile.Options
}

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
		Flag: "error-sd-column", Usage: "column of each subject's known error SD",
		Name:   func(l *Layout) *string { return &l.ErrorSD },
		column: estimator.ErrorSD, values: func(d *estimator.Data) *[]float64 { return &d.ErrorSD },
		lack: "no error SD",
	},
}

// Problem returns what the file will ask of an estimator, so far as the flags show it, and the flags that add its columns.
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
	return p, flags
}

// role is what a column is used for.
type role int

const (
	measurement role = iota
	response
	attribute
	identity
	visit
	// filter is for = and != in --where, and compared for its other operators.
	filter
	compared
	// unused is for a column that only --missing names, or that is not there.
	unused
)

// table is a file's columns with their roles, in that order.
type table struct {
	*datafile.Table
	roles []role
	// visits number those of the columns of measurements, if they were listed.
	visits     []int
	attributes []attributeColumn
}

// attributeColumn says which column of a table holds the attribute at that index of [Attributes].
type attributeColumn struct{ index, column int }

// of returns the columns that have a role.
func (t *table) of(r role) (columns []int) {
	for c, has := range t.roles {
		if has == r {
			columns = append(columns, c)
		}
	}
	return columns
}

// open reads the columns that the layout names.
func (l Layout) open(r io.Reader, conditions []condition, codes []code) (*table, error) {
	if len(l.W) == 0 {
		return nil, errors.New("name the columns of measurements with --w")
	}
	visits, err := l.listedVisits()
	if err != nil {
		return nil, err
	}
	t := &table{visits: visits}
	var names []string
	add := func(r role, optional bool, list ...string) {
		for _, name := range list {
			if name == "" && r > response {
				continue
			} else if optional && !slices.Contains(names, name) {
				l.Optional = append(l.Optional, name)
			}
			names, t.roles = append(names, name), append(t.roles, r)
		}
	}
	add(measurement, false, l.W...)
	add(response, false, l.Y...)
	for i, a := range Attributes {
		if name := *a.Name(&l); name != "" {
			t.attributes = append(t.attributes, attributeColumn{index: i, column: len(names)})
			add(attribute, false, name)
		}
	}
	compound := strings.Contains(l.ID, ",")
	add(identity, compound, l.ID)
	if compound { // or one name with a comma
		add(identity, true, strings.Split(l.ID, ",")...)
	}
	if t.visits == nil {
		add(visit, false, l.Visits)
	}
	for i, c := range conditions {
		conditions[i].column = len(names)
		add(c.role(), false, c.name)
	}
	for _, c := range codes {
		add(unused, true, c.column)
	}
	l.Measured, l.Factors = len(l.W), l.ID != ""
	t.Table, err = datafile.Read(r, names, l.Options)
	if err != nil {
		return nil, err
	}
	return t, errors.Join(t.settleID(), t.checkDistinct())
}

// listedVisits returns nil if the flag names a column.
func (l Layout) listedVisits() (visits []int, err error) {
	labels := strings.Split(strings.ReplaceAll(l.Visits, " ", ""), ",")
	switch {
	case len(labels) == 1 && l.Visits != "" && l.ID == "":
		return nil, errors.New("a column of --visits needs --id; for a wide file give each column of --w its visit, as in --visits 1,1,2,2")
	case len(labels) == 1:
		return nil, nil
	case len(labels) != len(l.W) || slices.Contains(labels, ""):
		return nil, fmt.Errorf("--visits %s does not give one visit for each column of --w, which has %d", l.Visits, len(l.W))
	}
	for _, label := range labels {
		visits = append(visits, slices.Index(labels, label))
	}
	return visits, nil
}

// settleID takes an id with commas as one column if there is such a one, and otherwise as several.
func (t *table) settleID() error {
	columns := t.of(identity)
	if len(columns) < 2 {
		return nil
	}
	whole := t.Absent[columns[0]] == nil
	for i, c := range columns {
		if whole != (i == 0) {
			t.roles[c] = unused
		} else if t.Absent[c] != nil {
			return t.Absent[c]
		}
	}
	return nil
}

func (t *table) checkDistinct() error {
	var seen []string
	for c, name := range t.Names {
		if t.roles[c] >= filter {
			continue
		} else if slices.Contains(seen, name) {
			flags := "--w, --y, --id"
			for _, a := range Attributes {
				flags += ", --" + a.Flag
			}
			return fmt.Errorf("column %q is given twice among %s and --visits", name, flags)
		}
		seen = append(seen, name)
	}
	return nil
}
