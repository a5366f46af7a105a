// Package standard puts a dataset in standard units, and takes the first summaries of it.
//
// A subject's level is its mean reading, held so that one outlier cannot carry it off. In
// standard units the levels have median 0 and a standard deviation of about 1. Every
// constant of a fit is stated in these units, which is why a fit is equivariant.
//
// The weights w are scaled to add to Kish's effective number of subjects, n = (Σw)²/Σw².
package standard

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/selection"
)

// Units convert between original values and standard ones.
type Units struct{ Center, Scale float64 }

// Standard returns v in standard units.
func (u Units) Standard(v float64) float64 { return (v - u.Center) / u.Scale }

// Original is the inverse of Standard.
func (u Units) Original(z float64) float64 { return u.Center + z*u.Scale }

// Data is a dataset with its units. The embedded columns are as they were given, but that
// W is without any raters' shifts. Those, and Recorded, are in the original units, and all else is in standard ones.
type Data struct {
	estimator.Data
	// Given is the data as the analysis of variance takes them, with no pile marked as a limit.
	Given estimator.Data
	// Recorded holds the readings with their raters' Shifts.
	Recorded [][]float64
	Shifts   raters.Shifts
	// Places holds the number of steps that each reading has drifted, if that is not the number of its subject's readings before it.
	Places [][]int
	// Amounts is set if Usual is.
	Amounts Amounts
	// Units are those of X and the readings.
	Units
	// ResponseUnits are those of Y. They depend on its family, so the caller sets them.
	ResponseUnits Units
	// Subjects are those with a weight, in order of level.
	Subjects []Subject
	// Size is the effective number of subjects.
	Size float64
	// Repeats is the geometric mean of the subjects' numbers of readings.
	Repeats float64
	// Pairs counts the pairs of readings within subjects, and MostRepeats is the most readings that one has.
	Pairs       float64
	MostRepeats int
	// FirstOffset is about how far a subject's first reading lies above its level, or zero if that is little.
	FirstOffset float64
	// Recording is how the readings were rounded, heaped or cut off.
	Recording recording.Pattern
	// Selected reports that subjects seem to have been measured again because of their earlier readings, and Selection says by what rule.
	Selected  bool
	Selection selection.Rule
	// Seen is where readings are not cut off: from the lowest limit or any floor, to the highest limit or any ceiling. An end without one is infinite.
	Seen Range
	// Piles is where unmarked readings are taken to be cut off, in the original units. An end without a pile is infinite.
	Piles Range
	// ZeroFloor reports that the readings of the lower pile were written as zero.
	ZeroFloor bool
	// OverallError is the error as the repeats suggest it, if its SD is taken to be constant.
	OverallError InitialError

	weightScale float64
	// These are the shares of the readings that are marked as limits.
	lowerLimits, upperLimits float64
}

// Subject is a row of the data.
type Subject struct {
	Index int
	Level float64
}

// New standardises the data. It shares their memory.
func New(given estimator.Data) (*Data, error) {
	d, err := newData(given)
	if err != nil {
		return nil, err
	}
	r := d.Recording
	piles := Range{d.Original(r.Floor + r.FloorGap), d.Original(r.Ceiling - r.CeilingGap)}
	const rounding = 1e-9 // of standardising
	zeroFloor := math.Abs(r.Floor-d.Standard(0)) < rounding
	if r.FloorGap > 0 || r.CeilingGap > 0 {
		d, err = newData(d.withPilesAsLimits())
		if err != nil {
			return nil, err
		}
	}
	d.Given, d.Piles, d.ZeroFloor = given, piles, zeroFloor
	return d, nil
}

func newData(given estimator.Data) (*Data, error) {
	d := &Data{Data: given, Recorded: given.W}
	d.countSubjects()
	if len(d.Subjects) < 2 {
		return nil, errors.New("only one subject has a weight")
	}
	if d.lowerLimits+d.upperLimits >= 1 {
		return nil, errors.New("every reading is a limit")
	}
	if d.Raters != nil {
		d.SetShifts(raters.Fit(d.W, d.Raters))
	}
	if !d.Usual {
		d.standardise()
	} else if err := d.standardiseAmounts(); err != nil {
		return nil, err
	}
	if !(d.Scale > 0) {
		return nil, errors.New("every subject has the same mean reading, so nothing is left for X")
	}
	if !d.Usual {
		d.findRecording()
		d.widenForLimits()
		d.findFirstOffset()
	}
	d.Seen = d.findSeen()
	d.findSelection()
	return d, nil
}

// SetShifts sets Shifts, and W to suit them.
func (d *Data) SetShifts(s raters.Shifts) {
	d.Shifts = s
	d.W = s.Removed(d.Recorded, d.Raters)
}

// Place returns the number of steps that reading k of row j has drifted.
func (d *Data) Place(j, k int) int {
	if d.Places == nil {
		return k
	}
	return d.Places[j][k]
}

// HasKnownSDs reports that the subjects, or their readings, each have one.
func (d *Data) HasKnownSDs() bool { return d.ErrorSD != nil || d.ReadingSD != nil }

// KnownSD returns that of reading k of row j.
func (d *Data) KnownSD(j, k int) float64 {
	if d.ReadingSD != nil {
		return d.ReadingSD[j][k] / d.Scale
	}
	return d.ErrorSD[j] / d.Scale
}

// Weight returns the scaled weight of row j.
func (d *Data) Weight(j int) float64 {
	if d.Weights == nil {
		return 1
	}
	return d.Weights[j] * d.weightScale
}

// countSubjects lists the subjects that have a weight, counts their readings, and scales the weights.
func (d *Data) countSubjects() {
	if d.Weights != nil {
		d.weightScale = 1 / slices.Max(d.Weights) // so that their squares cannot overflow
	}
	d.Subjects = make([]Subject, 0, len(d.W))
	var sum, squares, readings, logRepeats float64
	for j, w := range d.W {
		weight := d.Weight(j)
		if !(weight > 0) {
			continue
		}
		d.Subjects = append(d.Subjects, Subject{Index: j})
		sum += weight
		squares += weight * weight
		readings += float64(len(w))
		logRepeats += math.Log(float64(len(w)))
		d.Pairs += float64(len(w) * (len(w) - 1) / 2)
		d.MostRepeats = max(d.MostRepeats, len(w))
		for k := range w {
			if d.IsLowerLimit(j, k) {
				d.lowerLimits++
			} else if d.IsUpperLimit(j, k) {
				d.upperLimits++
			}
		}
	}
	d.Size = sum * sum / squares
	d.weightScale = d.weightScale * sum / squares
	d.Repeats = math.Exp(logRepeats / float64(len(d.Subjects)))
	d.lowerLimits /= readings
	d.upperLimits /= readings
}

// TallyResponses returns the distinct responses in order, as they were given, with their counts.
// It refuses a constant response, but for 0 and 1, which say that an event never or always happened.
func (d *Data) TallyResponses() ([]recording.Tally, error) {
	responses := make([]float64, len(d.Subjects))
	for i, s := range d.Subjects {
		responses[i] = d.Y[s.Index]
	}
	distinct := recording.Tallied(responses)
	if y := distinct[0].Value; len(distinct) == 1 && y != 0 && y != 1 {
		return nil, fmt.Errorf("every response equals %g", y)
	}
	return distinct, nil
}
