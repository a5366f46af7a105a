package readings

import (
	"fmt"
	"math"
	"strconv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/render/texttable"
)

// Wide is the columns of a wide file: w1, w2, …, and y if there are responses.
type Wide struct {
	Repeats   int
	Responses bool
}

// With returns the columns that also hold d, whose first subject has the most readings.
func (c Wide) With(d estimator.Data) Wide {
	return Wide{max(c.Repeats, len(d.W[0])), c.Responses || d.Y != nil}
}

// Header names the columns.
func (c Wide) Header() (names []string) {
	for k := range c.Repeats {
		names = append(names, fmt.Sprint("w", k+1))
	}
	if c.Responses {
		names = append(names, "y")
	}
	return names
}

// Add adds subject j's fields to a row. It leaves what the subject lacks empty, and
// writes a reading that is under a limit as a laboratory would: <0.5.
func (c Wide) Add(out *texttable.CSV, d estimator.Data, j int) *texttable.CSV {
	for k, w := range d.W[j] {
		if d.Censored != nil && d.Censored[j][k] {
			out.Text("<" + strconv.FormatFloat(w, 'g', -1, 64))
		} else {
			out.Float(w)
		}
	}
	for range c.Repeats - len(d.W[j]) {
		out.Float(math.NaN())
	}
	if d.Y != nil {
		out.Float(d.Y[j])
	} else if c.Responses {
		out.Float(math.NaN())
	}
	return out
}
