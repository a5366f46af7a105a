package readings

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/internal/datafile"
)

// role is what a column is used for.
type role int

const (
	measurement role = iota
	response
	attribute
	identity
	// One column may have several of the next three.
	visit
	rater
	sequence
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
	visits           []int
	columnsAreRaters bool
	attributes       []attributeColumns
}

// attributeColumns says which columns of a table hold the attribute at that index of [Attributes].
type attributeColumns struct {
	index   int
	columns []int
}

// of returns the columns that have a role.
func (t *table) of(r role) (columns []int) {
	for c, has := range t.roles {
		if has == r {
			columns = append(columns, c)
		}
	}
	return columns
}

// request gathers the names of the columns to read.
type request struct {
	names, optional []string
	roles           []role
}

// add asks for columns, and returns their places. It passes over a flag that was not given.
func (q *request) add(r role, optional bool, names ...string) (columns []int) {
	for _, name := range names {
		if name == "" && r > response {
			continue
		} else if optional && !slices.Contains(q.names, name) {
			q.optional = append(q.optional, name)
		}
		columns = append(columns, len(q.names))
		q.names, q.roles = append(q.names, name), append(q.roles, r)
	}
	return columns
}

// addList is add for a flag that names one column, or several with commas between. One name may have a comma
// too, so it asks for the whole and then for its parts, and [table.settle] chooses between them.
func (q *request) addList(r role, flag string) (columns []int) {
	if !strings.Contains(flag, ",") {
		return q.add(r, false, flag)
	}
	return q.add(r, true, append([]string{flag}, strings.Split(flag, ",")...)...)
}

// open reads the columns that the layout names.
func (l Layout) open(r io.Reader, conditions []condition, codes []code) (t *table, err error) {
	t = &table{columnsAreRaters: l.Raters == ByColumn}
	var q request
	q.add(measurement, false, l.W...)
	q.add(response, false, l.Y...)
	for i, a := range Attributes {
		if name := *a.Name(&l); name != "" && a.byReading != nil {
			t.attributes = append(t.attributes, attributeColumns{i, q.addList(attribute, name)})
		} else if name != "" {
			t.attributes = append(t.attributes, attributeColumns{i, q.add(attribute, false, name)})
		}
	}
	ids := q.addList(identity, l.ID)
	labels, err := l.listedVisits()
	if err != nil {
		return nil, err
	}
	var visits []int
	if labels == nil || l.mayNameVisits() {
		visits = q.addList(visit, l.Visits)
	}
	if !t.columnsAreRaters {
		q.add(rater, false, l.Raters)
	}
	q.add(sequence, false, l.Order)
	for i, c := range conditions {
		conditions[i].column = len(q.names)
		q.add(c.role(), false, c.name)
	}
	for _, c := range codes {
		q.add(unused, true, c.column)
	}

	t.roles, l.Optional = q.roles, append(l.Optional, q.optional...)
	l.Measured, l.Factors = len(l.W), l.ID != ""
	t.Table, err = datafile.Read(r, q.names, l.Options)
	if err != nil {
		return nil, err
	}
	_, idErr := t.settle(ids)
	if err := errors.Join(idErr, t.settleAttributes(len(l.W)), t.settleVisits(l, visits, labels)); err != nil {
		return nil, err
	}
	return t, t.checkDistinct()
}

// listedVisits numbers the visits of the columns of measurements. It returns nil if the flag must name columns.
func (l Layout) listedVisits() (visits []int, err error) {
	labels := strings.Split(strings.ReplaceAll(l.Visits, " ", ""), ",")
	switch {
	case len(labels) == 1 && l.Visits != "" && l.ID == "":
		return nil, errors.New("a column of --visits needs --id; for a wide file give each column of --w its visit, as in --visits 1,1,2,2")
	case len(labels) == 1:
		return nil, nil
	case len(labels) != len(l.W) && l.mayNameVisits():
		return nil, nil
	case len(labels) != len(l.W) || slices.Contains(labels, ""):
		return nil, fmt.Errorf("--visits %s does not give one visit for each column of --w, which has %d; to name columns it needs --id", l.Visits, len(l.W))
	}
	for _, label := range labels {
		visits = append(visits, slices.Index(labels, label))
	}
	return visits, nil
}

// mayNameVisits reports a list in --visits that could be one of columns. Labels may repeat, be numbers, or be the names in --w.
func (l Layout) mayNameVisits() bool {
	parts := strings.Split(l.Visits, ",")
	for i, part := range parts {
		_, err := strconv.Atoi(part)
		isLabel := slices.Contains(parts[:i], part) || slices.Contains(l.W, part) || err == nil && len(l.W) > 1
		if isLabel || part == "" {
			return false
		}
	}
	return l.ID != ""
}

// settleVisits prefers columns, if the file has them all, to the labels.
func (t *table) settleVisits(l Layout, columns, labels []int) error {
	_, err := t.settle(columns)
	if labels == nil || columns != nil && err == nil {
		if err != nil && len(l.W) > 1 {
			return fmt.Errorf("--visits %s does not give one visit for each column of --w, which has %d, and %w", l.Visits, len(l.W), err)
		}
		return err
	}
	for _, c := range columns {
		t.roles[c] = unused
	}
	t.visits = labels
	return nil
}

func (t *table) settleAttributes(measured int) (err error) {
	for i, a := range t.attributes {
		t.attributes[i].columns, err = t.settle(a.columns)
		if count := len(t.attributes[i].columns); err == nil && count != 1 && count != measured {
			err = fmt.Errorf("--%s names %d columns: give one, or one for each column of --w, which has %d", Attributes[a.index].Flag, count, measured)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// settle takes a list from [request.addList] as one column if there is such a one, and otherwise as several. It returns those that it keeps.
func (t *table) settle(columns []int) (kept []int, err error) {
	if len(columns) < 2 {
		return columns, nil
	}
	whole := t.Absent[columns[0]] == nil
	for i, c := range columns {
		switch {
		case whole != (i == 0):
			t.roles[c] = unused
			clear(t.Columns[c])
		case t.Absent[c] != nil:
			return nil, t.Absent[c]
		default:
			kept = append(kept, c)
		}
	}
	return kept, nil
}

func (t *table) checkDistinct() error {
	for c, name := range t.Names {
		for earlier, r := range t.roles[:c] {
			mayShare := r >= visit && r != t.roles[c]
			if t.Names[earlier] == name && r < filter && t.roles[c] < filter && !mayShare {
				return fmt.Errorf("column %q is given twice among --w, --y, --id, --weights, --error-sd-column, --visits, --raters and --order", name)
			}
		}
	}
	return nil
}
