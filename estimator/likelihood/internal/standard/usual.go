package standard

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/recording"
)

// Amounts describes readings whose X is a usual amount. Their error is fitted to the logarithms of those that are not zero.
type Amounts struct {
	// ZeroShare is the share of the readings that are zero.
	ZeroShare float64
	// LogSD is the initial estimate of that error's SD.
	LogSD float64
}

// standardiseAmounts is standardise for usual amounts. The centre is the mean reading. Zeros spread the
// subjects' means far more than X, so the scale is the SD of their means without zeros, times the share that is not zero.
func (d *Data) standardiseAmounts() error {
	if d.ErrorSD != nil || d.ReadingSD != nil {
		return errors.New("the error of a usual amount is learned from the repeats, so it cannot have known SDs")
	}
	var positiveMeans, sizes []float64
	for i, s := range d.Subjects {
		w := d.W[s.Index]
		if lowest := slices.Min(w); lowest < 0 {
			return fmt.Errorf("subject %d has the measurement %g, and an amount cannot be negative", s.Index+1, lowest)
		}
		positive := slices.DeleteFunc(slices.Clone(w), func(v float64) bool { return v == 0 })
		share := d.Weight(s.Index) / d.Size
		d.Subjects[i].Level = stat.Mean(w, nil)
		d.Center += share * d.Subjects[i].Level
		d.Amounts.ZeroShare += share * float64(len(w)-len(positive)) / float64(len(w))
		if len(positive) > 0 {
			positiveMeans = append(positiveMeans, stat.Mean(positive, nil))
		}
		for k := 1; k < len(positive); k++ {
			sizes = append(sizes, math.Abs(math.Log(positive[k]/positive[k-1]))/math.Sqrt2)
		}
	}
	if len(sizes) == 0 {
		return errors.New("no subject has two readings above zero, so the error of an amount cannot be learned")
	}
	d.Scale = min(stat.PopStdDev(positiveMeans, nil)*(1-d.Amounts.ZeroShare), d.Center*mostVariation)
	d.Amounts.LogSD = trimmedMoments(sizes).SD
	sd := d.Amounts.LogSD * d.Center / d.Scale // at the centre
	d.OverallError = InitialError{SD: sd, WithinSD: sd, Kurtosis: normalKurtosis}
	d.Recording = recording.Pattern{Lowest: d.Standard(0), Floor: math.Inf(-1), Ceiling: math.Inf(1)}
	d.sortSubjects()
	return nil
}

// mostVariation bounds the scale of amounts, as a multiple of their mean, so that a few very large ones cannot set it.
const mostVariation = 1
