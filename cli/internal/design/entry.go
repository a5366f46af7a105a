package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// Entry is a plan with the subjects that the budget affords, and its results so far.
type Entry struct {
	Cost             float64
	Datasets, Failed int
	// Measure is what the plan is ranked by: the median of a loss, or the RMSE of a
	// quantity. A failed fit counts as the worst, so that failing never helps a plan.
	stats.Measure
	ise stats.Measure // the median
	// bias is NaN for a loss.
	bias float64

	cell scenarios.Cell
	rung rung
	// atEdge reports that the search could not go beyond this plan.
	atEdge bool
}

// N returns the number of subjects.
func (e *Entry) N() int { return e.cell.Model.Subjects }

// Repeats returns the plan as --repeats takes it.
func (e *Entry) Repeats() string { return e.cell.Model.Plan.String() }

// effort is the mean number of measurements of a subject.
func (e *Entry) effort() float64 {
	return float64(e.cell.Model.Plan.Measurements(e.N())) / float64(e.N())
}

func (e *Entry) groups() []sampler.Group { return e.cell.Model.Plan.AppendGroups(nil, e.N()) }

// plain reports a plan that its groups describe in full.
func (e *Entry) plain() bool {
	_, visits := e.cell.Model.Plan.Visits()
	return !visits && !e.cell.Model.Plan.Selective()
}

func (e *Entry) sameDesign(other *Entry) bool {
	return slices.Equal(e.groups(), other.groups()) && (e.plain() && other.plain() || e.Repeats() == other.Repeats())
}

// scorer returns the score to rank by.
func (e *Entry) scorer() scenarios.Scorer {
	if scorers := e.cell.Fits[0].Scorers; len(scorers) > 0 {
		return scorers[0]
	}
	return scenarios.Scorer{Name: "ise", Loss: true}
}

func (e *Entry) update(results *store.Results) {
	f, scorer := e.cell.Fits[0], e.scorer()
	s := results.Find(store.Key{Cell: e.cell.ID(), Estimator: f.Estimator.Name, Bandwidth: f.Rule()})
	ise := s.Scores()
	e.Datasets, e.ise, e.bias = s.Last(), medianLoss(ise, s.Last()), math.NaN()
	c := s.FindScore(scorer.Name)
	if c == nil {
		e.Measure, e.Failed = e.ise, e.Datasets-len(ise)
		return
	}
	var errors []float64
	for _, row := range c.Rows() {
		if !row.Status.Failed() {
			errors = append(errors, row.Estimate-c.Truth)
		}
	}
	if e.Failed = e.Datasets - len(errors); scorer.Loss {
		e.Measure = medianLoss(errors, e.Datasets)
	} else {
		e.Measure, e.bias = rootMeanSquare(errors, e.Datasets), stat.Mean(errors, nil)
	}
}

// medianLoss takes the datasets that have no loss to have an infinite one.
func medianLoss(losses []float64, datasets int) stats.Measure {
	all := stats.WithFailures(losses, datasets-len(losses))
	m := stats.Measure{Value: all.Median(), SE: all.MedianSE()}
	// With nearly half the fits failed or wild, the median's interval has no top.
	// Its bottom still says how good the plan might be.
	if !(m.SE < m.Value/2) {
		bottom := all.Quantile(0.5 - stats.Z95/2/math.Sqrt(float64(len(all))))
		m.SE = m.Value * math.Log(m.Value/bottom) / stats.Z95
	}
	return m
}

// rootMeanSquare gives the datasets that have no error the largest of the others'.
// It is infinite if they are half or more.
func rootMeanSquare(errors []float64, datasets int) stats.Measure {
	return stats.Penalised(stats.RootMeanSquare, errors, datasets-len(errors), floats.Norm(errors, math.Inf(1)))
}

// lag returns the logarithm of how much worse e is than the leader, at least,
// allowing z standard errors. Plans have independent datasets.
func (e *Entry) lag(leader *Entry, z float64) float64 {
	if math.IsInf(e.Value, 1) {
		return e.Value
	}
	return math.Log(e.Value/leader.Value) - z*math.Hypot(e.SE/e.Value, leader.SE/leader.Value)
}
