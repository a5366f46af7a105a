package design

import (
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// Entry is a plan with the subjects that the budget affords, and its results so far.
type Entry struct {
	Cost             float64
	Datasets, Failed int
	// Median counts a failed fit as an infinite ISE, so that failing never helps a plan.
	Median, SE float64

	cell scenarios.Cell
}

// N returns the number of subjects.
func (e *Entry) N() int { return e.cell.Model.Subjects }

// Repeats returns the plan as --repeats takes it.
func (e *Entry) Repeats() string { return e.cell.Model.Plan.String() }

func (e *Entry) groups() []sampler.Group { return e.cell.Model.Plan.AppendGroups(nil, e.N()) }

func (e *Entry) sameDesign(other *Entry) bool { return slices.Equal(e.groups(), other.groups()) }

func (e *Entry) update(results *store.Results) {
	f := e.cell.Fits[0]
	s := results.Find(store.Key{Cell: e.cell.ID(), Estimator: f.Estimator.Name, Bandwidth: f.Rule()})
	ise := stats.Sort(s.Scores())
	e.Datasets, e.Failed = s.Last(), s.Last()-len(ise)
	ise = append(ise, slices.Repeat([]float64{math.Inf(1)}, e.Failed)...)
	if e.Median, e.SE = ise.Median(), ise.MedianSE(); math.IsNaN(e.Median) || math.IsInf(e.Median, 0) {
		e.Median = math.Inf(1)
	}
	// With nearly half the fits failed or wild, the median's interval has no top.
	// Its bottom still says how good the plan might be.
	if !(e.SE < e.Median/2) {
		bottom := ise.Quantile(0.5 - stats.Z95/2/math.Sqrt(float64(len(ise))))
		e.SE = e.Median * math.Log(e.Median/bottom) / stats.Z95
	}
}

// lag returns the logarithm of how much worse e is than the leader, at least,
// allowing z standard errors. Plans have independent datasets.
func (e *Entry) lag(leader *Entry, z float64) float64 {
	if math.IsInf(e.Median, 1) {
		return e.Median
	}
	return math.Log(e.Median/leader.Median) - z*math.Hypot(e.SE/e.Median, leader.SE/leader.Median)
}
