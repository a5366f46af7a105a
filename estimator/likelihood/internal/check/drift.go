package check

import (
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/visits"
)

// Order is for before a fit. It says how the errors may depend on the order of a
// subject's readings, and sets the data's Places if a drift seems to start afresh at each visit.
func Order(d *standard.Data) standard.Order {
	switch {
	case d.Unordered || d.Usual:
		return standard.Order{}
	case d.Selected: // no test can tell, and least squares may have left some of the raters' shifts
		return standard.Order{MayDrift: d.Raters == nil}
	}
	if d.OverallError.Separable {
		choosePlaces(d)
	}
	trial := Fit{Drift: leastSquaresDrift(d), ErrorVariance: d.OverallError.SD * d.OverallError.SD}
	return standard.Order{
		// A drift is a poor account of uneven shifts, and would carry X off to the level of the first reading.
		MayDrift:     columnsMisfit(d, trial) == "" && (d.Raters == nil || d.CutOffShare() == 0),
		MayCorrelate: d.MostRepeats > 2 && lagsOf(d, trial).trend.z() > someEvidence,
	}
}

// choosePlaces counts a reading's place from the start of its visit, if a drift then explains the shifts clearly better.
// Otherwise the count runs on, which does less harm if it is the wrong choice.
func choosePlaces(d *standard.Data) {
	const clearly = 4 // a difference of χ², for a likelihood ratio of about 7
	misfit := func() (chiSquared float64) {
		for _, shift := range shiftsOf(d, leastSquaresDrift(d)) {
			if shift.squares > 0 {
				chiSquared += shift.z() * shift.z()
			}
		}
		return chiSquared
	}
	running := misfit()
	if running <= clearly {
		return
	}
	var g visits.Grouping
	for _, labels := range d.Visits {
		g.Set(labels)
		d.Places = append(d.Places, append([]int(nil), g.Before...))
	}
	if misfit() > running-clearly {
		d.Places = nil
	}
}

// leastSquaresDrift returns the slope of the readings on their places, within subjects.
func leastSquaresDrift(d *standard.Data) float64 {
	var products, squares float64
	for s := range d.AtMost(maxSubjects).All {
		w := d.W[s.Index][:min(len(d.W[s.Index]), maxReadings)]
		var sum int
		for k := range w {
			sum += d.Place(s.Index, k)
		}
		for k, v := range w {
			place := float64(d.Place(s.Index, k)) - float64(sum)/float64(len(w))
			products += d.Weight(s.Index) * place * d.Standard(v)
			squares += d.Weight(s.Index) * place * place
		}
	}
	if squares == 0 {
		return 0
	}
	return products / squares
}
