package estimator

import (
	"errors"
	"fmt"
	"slices"

	"example.com/simstudy/internal/numeric/reuse"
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
}

func (d Data) checkColumns() error {
	n := len(d.W)
	switch {
	case n < 2:
		return fmt.Errorf("at least 2 subjects are needed, and there are %d", n)
	case d.Y != nil && len(d.Y) != n:
		return fmt.Errorf("there are %d responses for %d subjects", len(d.Y), n)
	case d.Weights != nil && len(d.Weights) != n:
		return fmt.Errorf("there are %d weights for %d subjects", len(d.Weights), n)
	case d.ErrorSD != nil && len(d.ErrorSD) != n:
		return fmt.Errorf("there are %d error SDs for %d subjects", len(d.ErrorSD), n)
	case !shapedLike(d.Visits, d.W):
		return errors.New("there is not one entry of Visits for each measurement")
	case !shapedLike(d.Censored, d.W):
		return errors.New("there is not one entry of Censored for each measurement")
	}
	for j, y := range d.Y {
		if !finite(y) {
			return fmt.Errorf("subject %d has the response %g", j+1, y)
		}
	}
	for j, sd := range d.ErrorSD {
		if !finite(sd) || sd < 0 {
			return fmt.Errorf("subject %d has the error SD %g", j+1, sd)
		}
	}
	total := 0.0
	for j, w := range d.Weights {
		if !finite(w) || w < 0 {
			return fmt.Errorf("subject %d has the weight %g", j+1, w)
		}
		total += w
	}
	if d.Weights != nil && total == 0 {
		return errors.New("all weights are zero")
	}
	return nil
}

// shapedLike reports marks that are nil, or one for each measurement.
func shapedLike[E int | bool](marks [][]E, w [][]float64) bool {
	return marks == nil || slices.EqualFunc(marks, w, func(a []E, b []float64) bool { return len(a) == len(b) })
}

// Subset returns those subjects, counted from zero, with all that is known of each. One may be named
// several times, as in a resample. The measurements are shared, not copied. It reuses the memory of
// dst, which is the zero value or an earlier result.
func (d Data) Subset(dst Data, subjects []int) Data {
	return Data{
		pick(dst.W, d.W, subjects), pick(dst.Y, d.Y, subjects), pick(dst.Weights, d.Weights, subjects),
		pick(dst.Visits, d.Visits, subjects), pick(dst.Censored, d.Censored, subjects), pick(dst.ErrorSD, d.ErrorSD, subjects),
	}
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
