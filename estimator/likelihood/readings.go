package likelihood

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/visits"
)

// prepared returns the data as they are fitted, and any raters' shifts that have been taken off them for that.
// The models of a known law and of usual amounts have no visits, so for those each visit becomes one reading.
func (e Estimator) prepared(d estimator.Data) (_ estimator.Data, removed raters.Shifts) {
	byVisit := d.Visits != nil && (e.Error != nil || d.Usual)
	if d.Raters != nil && (byVisit || d.Usual) {
		removed = raters.Fit(d.W, d.Raters)
		if d.Usual {
			d.W = scaledByRater(d, removed)
		} else {
			d.W = removed.Removed(d.W, d.Raters)
		}
		d.Raters = nil
	}
	if byVisit {
		d.W = new(visits.Means).Of(d.W, d.Visits)
		d.Censored, d.CensoredAbove = whollyMarked(d.Censored, d.Visits), whollyMarked(d.CensoredAbove, d.Visits)
		d.Visits, d.ReadingSD = nil, nil
	}
	return d, removed
}

// scaledByRater takes the shifts off amounts as factors, so that a zero stays zero. A rater's factor is its mean reading less its shift, over that mean.
func scaledByRater(d estimator.Data, shifts raters.Shifts) [][]float64 {
	byRater := make([][]float64, len(shifts.Of))
	for j, own := range d.Raters {
		for k, r := range own {
			byRater[r] = append(byRater[r], d.W[j][k])
		}
	}
	factors := slices.Repeat([]float64{1}, len(byRater))
	for r, readings := range byRater {
		if mean := stat.Mean(readings, nil); mean > max(shifts.Of[r], 0) {
			factors[r] = 1 - shifts.Of[r]/mean
		}
	}
	scaled := make([][]float64, len(d.W))
	for j, own := range d.Raters {
		for k, r := range own {
			scaled[j] = append(scaled[j], factors[r]*d.W[j][k])
		}
	}
	return scaled
}

// whollyMarked reports, for each visit in the order that they first appear, whether all its readings have the mark.
func whollyMarked(marks [][]bool, labels [][]int) [][]bool {
	if marks == nil {
		return nil
	}
	all := make([][]bool, len(marks))
	var g visits.Grouping
	for j := range marks {
		g.Set(labels[j])
		all[j] = slices.Repeat([]bool{true}, len(g.Sizes))
		for k, visit := range g.Of {
			all[j][visit] = all[j][visit] && marks[j][k]
		}
	}
	return all
}
