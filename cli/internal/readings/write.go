package readings

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/render/texttable"
)

// Wide is the columns of a wide file: w1, w2, …, and then any that have a number for each subject, such as y.
type Wide struct {
	Repeats int
	others  []estimator.Column
}

// With returns the columns that also hold d, whose first subject has the most readings.
func (c Wide) With(d estimator.Data) Wide {
	c.Repeats = max(c.Repeats, len(d.W[0]))
	for column, field := range d.Fields() {
		if field.PerSubject() && !slices.Contains(c.others, column) {
			c.others = append(slices.Clip(c.others), column)
		}
	}
	return c
}

// Header names the columns.
func (c Wide) Header() (names []string) {
	for k := range c.Repeats {
		names = append(names, fmt.Sprint("w", k+1))
	}
	for _, column := range c.others {
		names = append(names, column.String())
	}
	return names
}

// Add adds subject j's fields to a row. It leaves what the subject lacks empty, and
// writes a reading that is beyond a limit as a laboratory would: <0.5 or >38.
func (c Wide) Add(out *texttable.CSV, d *estimator.Data, j int) *texttable.CSV {
	for k, w := range d.W[j] {
		switch {
		case d.Censored != nil && d.Censored[j][k]:
			out.Text("<" + strconv.FormatFloat(w, 'g', -1, 64))
		case d.CensoredAbove != nil && d.CensoredAbove[j][k]:
			out.Text(">" + strconv.FormatFloat(w, 'g', -1, 64))
		default:
			out.Float(w)
		}
	}
	for range c.Repeats - len(d.W[j]) {
		out.Float(math.NaN())
	}
	for _, wanted := range c.others {
		value := []float64{math.NaN()}
		for column, field := range d.Fields() {
			if column == wanted {
				value = field.Append(value[:0], j, j+1)
			}
		}
		out.Float(value[0])
	}
	return out
}
