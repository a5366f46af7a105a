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

// Entry is a plan in the race, with the subjects that the budget affords and its results so far.
type Entry struct {
	Cost float64
	// Datasets counts those simulated so far, and Failed those of them whose fit failed.
	Datasets, Failed int
	// Measure is what the plan is ranked by: the median of a loss, or the RMSE of a
	// quantity. A failed fit counts as the worst, so that failing never helps a plan.
	stats.Measure
	// medianISE is kept whatever the plan is ranked by.
	medianISE stats.Measure
	// bias is that of a quantity. It is NaN for a loss.
	bias float64

	cell scenarios.Cell
	rung rung
	// atEdge is true if the search could not go beyond this plan.
	atEdge bool
}

// N returns the number of subjects.
func (e *Entry) N() int { return e.cell.Model.Subjects }

// Repeats returns the plan as --repeats takes it.
func (e *Entry) Repeats() string { return e.cell.Model.Plan.String() }

// meanRepeats returns the mean number of measurements of a subject.
func (e *Entry) meanRepeats() float64 {
	return float64(e.cell.Model.Plan.Measurements(e.N())) / float64(e.N())
}

// groups returns how many subjects get each number of repeats.
func (e *Entry) groups() []sampler.Group { return e.cell.Model.Plan.AppendGroups(nil, e.N()) }

// simple reports whether the plan has neither visits nor selection, so that its groups describe it in full.
func (e *Entry) simple() bool {
	_, visits := e.cell.Model.Plan.Visits()
	return !visits && !e.cell.Model.Plan.Selective()
}

// sameDesign reports whether two plans come to the same thing, as different shares may with few subjects.
func (e *Entry) sameDesign(other *Entry) bool {
	sameKind := e.simple() && other.simple() || e.Repeats() == other.Repeats()
	return sameKind && slices.Equal(e.groups(), other.groups())
}

// scorer returns the score to rank by.
func (e *Entry) scorer() scenarios.Scorer {
	if scorers := e.cell.Fits[0].Scorers; len(scorers) > 0 {
		return scorers[0]
	}
	return scenarios.Scorer{Name: "ise", Loss: true}
}

// update summarises the entry's results so far.
func (e *Entry) update(results *store.Results) {
	fit := e.cell.Fits[0]
	series := results.Find(store.Key{Cell: e.cell.ID(), Estimator: fit.Estimator.Name, Bandwidth: fit.Rule()})
	ises := series.Scores()
	e.Datasets = series.Last()
	e.medianISE = medianLoss(ises, e.Datasets)
	e.bias = math.NaN()

	scores := series.FindScore(e.scorer().Name)
	if scores == nil { // the plans are ranked by the ISE
		e.Measure = e.medianISE
		e.Failed = e.Datasets - len(ises)
		return
	}
	var deviations []float64 // from the truth, which is zero for a loss
	for _, row := range scores.Rows() {
		if !row.Status.Failed() {
			deviations = append(deviations, row.Estimate-scores.Truth)
		}
	}
	e.Failed = e.Datasets - len(deviations)
	if e.scorer().Loss {
		e.Measure = medianLoss(deviations, e.Datasets)
	} else {
		e.Measure = rootMeanSquare(deviations, e.Datasets)
		e.bias = stat.Mean(deviations, nil)
	}
}

// medianLoss returns the median over all the datasets. One whose fit failed has an infinite loss.
func medianLoss(losses []float64, datasets int) stats.Measure {
	all := stats.WithFailures(losses, datasets-len(losses))
	m := stats.Measure{Value: all.Median(), SE: all.MedianSE()}
	if m.SE < m.Value/2 {
		return m
	}
	// With nearly half the fits failed or wild, the median's 95% interval has no useful upper end.
	// Its lower end still says how good the plan might be, so the SE comes from that, on the log scale.
	lower := all.Quantile(0.5 - stats.Z95/2/math.Sqrt(float64(len(all))))
	m.SE = m.Value * math.Log(m.Value/lower) / stats.Z95
	return m
}

// rootMeanSquare returns the RMSE over all the datasets. One whose fit failed is given
// the largest deviation of the others. The RMSE is infinite if half or more failed.
func rootMeanSquare(deviations []float64, datasets int) stats.Measure {
	largest := floats.Norm(deviations, math.Inf(1))
	return stats.Penalised(stats.RootMeanSquare, deviations, datasets-len(deviations), largest)
}
