package standard

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
)

// InitialError describes the error before any likelihood is fitted. The grid is laid
// out from it, and the search for the error's parameters starts from it.
type InitialError struct {
	// SD is that of a reading's whole error. WithinSD is that of the part that a visit does not share.
	SD, WithinSD float64
	Kurtosis     float64
	// OutlierShare is the share of errors that were left out of those moments.
	OutlierShare float64
	// Power is that of the height above the lowest reading to which the SD seems proportional.
	Power float64
	// Separable reports that the visits show how the error divides into its two parts.
	Separable bool
	Order
	// Known reports that the error was given, and is not to be fitted.
	Known bool
	// Law is the given law, or nil. A known error without one is normal.
	Law estimator.ErrorLaw
}

// Order says how the errors may depend on the order of a subject's readings.
type Order struct {
	// MayDrift allows a shift from each to the next, and MayCorrelate serial correlation.
	MayDrift, MayCorrelate bool
}

// InitialError returns the error as the data's SDs or the law give it, or else as the repeats suggest. The law may be nil.
func (d *Data) InitialError(law estimator.ErrorLaw) (InitialError, error) {
	var sd float64
	switch {
	case d.Usual && law != nil:
		return InitialError{}, errors.New("the error of a usual amount is learned from the repeats, so its law cannot be given")
	case d.Usual:
		return d.OverallError, nil
	case d.HasKnownSDs():
		// The lower quartile makes the grid fine enough for most subjects.
		sd = stats.Sort(append(slices.Concat(d.ReadingSD...), d.ErrorSD...)).Quantile(0.25) / d.Scale
	case law != nil:
		sd = math.Sqrt(law.Variance()) / d.Scale
		if math.IsNaN(sd) || math.IsInf(sd, 0) {
			return InitialError{}, fmt.Errorf("the given error law has the variance %g", law.Variance())
		}
	case math.IsInf(d.OverallError.SD, 0):
		return InitialError{}, errors.New("no subject has two readings that can be compared, so the error law cannot be learned")
	case d.AreAmounts():
		return d.errorOfAmounts(), nil
	default:
		return d.OverallError, nil
	}
	return InitialError{SD: sd, WithinSD: sd, Known: true, Law: law}, nil
}

// errorOf estimates the error, in the original units, from the differences between
// each subject's successive readings. The SD is infinite if there are none.
func (d *Data) errorOf(subjects []Subject) InitialError {
	var acrossVisits, withinVisits []float64
	for _, s := range subjects {
		j := s.Index
		for k := 1; k < len(d.W[j]); k++ {
			switch size := math.Abs(d.W[j][k]-d.W[j][k-1]) / math.Sqrt2; {
			case d.IsLimit(j, k) && d.IsLimit(j, k-1): // two limits say nothing of the error
			case d.Visits != nil && d.Visits[j][k] == d.Visits[j][k-1]:
				withinVisits = append(withinVisits, size)
			default:
				acrossVisits = append(acrossVisits, size)
			}
		}
	}
	if len(acrossVisits) == 0 {
		return trimmedMoments(withinVisits)
	}
	e := trimmedMoments(acrossVisits)
	if len(withinVisits) > 0 {
		e.Separable = true
		e.WithinSD = min(trimmedMoments(withinVisits).SD, e.SD)
	}
	return e
}

// PooledSD returns that of the readings about their subjects' means, without outliers. Unlike
// the differences between successive readings, it has all of an error that wanders.
func (d *Data) PooledSD(drift float64) float64 {
	var sizes, steady []float64
	for s := range d.AtMost(maxSubjects).All {
		steady = steady[:0]
		for k, w := range d.W[s.Index] {
			if !d.IsLimit(s.Index, k) {
				steady = append(steady, d.Standard(w)-drift*float64(d.Place(s.Index, k)))
			}
		}
		count, mean := float64(len(steady)), stat.Mean(steady, nil)
		for k := 0; k < len(steady) && count > 1; k++ {
			sizes = append(sizes, math.Abs(steady[k]-mean)*math.Sqrt(count/(count-1)))
		}
	}
	return trimmedMoments(sizes).SD
}

// dividedBy returns e in units of that scale.
func (e InitialError) dividedBy(scale float64) InitialError {
	e.SD /= scale
	e.WithinSD /= scale
	return e
}

// errorOfAmounts allows for an error that grows with the amount so much that no one SD is a fair
// start. If the lowest and highest thirds of the subjects show that, it returns the error
// of the middle third, with the power that joins the other two.
func (d *Data) errorOfAmounts() InitialError {
	const leastPower = 0.3 // under which one SD is start enough
	third := func(i int) InitialError {
		n := len(d.Subjects)
		return d.errorOf(d.Subjects[i*n/3 : (i+1)*n/3]).dividedBy(d.Scale)
	}
	low, middle, high := third(0), third(1), third(2)
	power := math.Log(high.SD/low.SD) / (d.LogHeight(d.LevelAt(5.0/6)) - d.LogHeight(d.LevelAt(1.0/6)))
	finite := power < math.Inf(1) && middle.SD < math.Inf(1)
	if finite && power > leastPower && middle.Separable == d.OverallError.Separable {
		middle.Power = min(power, 1)
		return middle
	}
	return d.OverallError
}

// A size is an outlier if it is over trimMultiple times the trimQuantile of them all. That is five SDs
// of a normal error. The multiple is not whole, so that rounded readings do not fall on the limit.
const trimQuantile, trimMultiple = 0.8, 4.001

const normalKurtosis = 3

// trimmedMoments estimates the error from the sizes |difference|/√2, without the outliers among them. It sorts the sizes.
func trimmedMoments(sizes []float64) InitialError {
	e := InitialError{SD: math.Inf(1), WithinSD: math.Inf(1), Kurtosis: normalKurtosis}
	if len(sizes) == 0 {
		return e
	}
	slices.Sort(sizes)
	limit := trimMultiple * stats.Sorted(sizes).Quantile(trimQuantile)
	var count, squares, fourths float64
	for _, v := range sizes {
		if v <= limit || limit == 0 {
			count++
			squares += v * v
			fourths += v * v * v * v
		}
	}
	e.SD = math.Sqrt(squares / count)
	e.WithinSD = e.SD
	e.OutlierShare = 1 - count/float64(len(sizes))
	if squares > 0 { // an error has twice the excess kurtosis of a difference
		e.Kurtosis += 2 * (fourths*count/(squares*squares) - normalKurtosis)
	}
	return e
}
