package anova

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// variances are those of the terms of the mixed model
//
//	reading = mean + subject + visit + rater + residual.
type variances struct{ subject, visit, rater, residual float64 }

// mixedModel is the data as the restricted likelihood (REML) needs them. With V the covariance of the readings without
// the raters' part, and over the residual's variance, that likelihood depends on the readings only through
//
//	M = Aᵀ·V⁻¹·A,
//
// where A has a column of indicators for each rater, then one of ones, and then the readings. V has a block
// for each subject. What varies within a visit meets only the residual, so its part of M is summed once.
type mixedModel struct {
	raters, readings int
	within           *mat.SymDense
	subjects         [][]visitRow

	sum *mat.SymDense // the memory of deviance
	row sparseSum
}

// visitRow is the mean of the rows of A that belong to a visit. Without visits, a subject has one.
type visitRow struct {
	size float64
	mean []entry
}

// entry is one that is not zero, in a row of A.
type entry struct {
	column int
	value  float64
}

// sparseSum adds up rows of A.
type sparseSum struct {
	entries []entry
	// places holds one more than each column's index in entries, or zero.
	places []int
}

func (s *sparseSum) add(factor float64, row []entry) {
	for _, e := range row {
		if s.places[e.column] == 0 {
			s.entries = append(s.entries, entry{column: e.column})
			s.places[e.column] = len(s.entries)
		}
		s.entries[s.places[e.column]-1].value += factor * e.value
	}
}

// take returns the sum, which lasts until the next add, and starts a new one.
func (s *sparseSum) take() []entry {
	row := s.entries
	for _, e := range row {
		s.places[e.column] = 0
	}
	s.entries = s.entries[:0]
	return row
}

// addOuter adds factor·rowᵀ·row to m.
func addOuter(m *mat.SymDense, factor float64, row []entry) {
	raw := m.RawSymmetric()
	for i, a := range row {
		for _, b := range row[i:] {
			raw.Data[min(a.column, b.column)*raw.Stride+max(a.column, b.column)] += factor * a.value * b.value
		}
	}
}

func (a *Analysis) mixedModel() *mixedModel {
	raters := len(a.Shifts.Of)
	size := raters + 2
	m := &mixedModel{raters: raters, within: mat.NewSymDense(size, nil), sum: mat.NewSymDense(size, nil), row: sparseSum{places: make([]int, size)}}
	for j := range a.W {
		var own []visitRow
		for _, readings := range a.readingsByVisit(j) {
			count := float64(len(readings))
			for _, k := range readings {
				row := append(make([]entry, 0, 3), entry{raters, 1}, entry{raters + 1, a.W[j][k] - a.center})
				if a.Raters != nil {
					row = append(row, entry{a.Raters[j][k], 1})
				}
				addOuter(m.within, 1, row)
				m.row.add(1/count, row)
			}
			mean := append([]entry(nil), m.row.take()...)
			addOuter(m.within, -count, mean)
			own = append(own, visitRow{count, mean})
			m.readings += len(readings)
		}
		m.subjects = append(m.subjects, own)
	}
	return m
}

// readingsByVisit returns the indices of the readings at each of subject j's visits.
func (a *Analysis) readingsByVisit(j int) [][]int {
	labels := make([]int, len(a.W[j]))
	if a.Visits != nil {
		labels = a.Visits[j]
	}
	a.grouping.Set(labels)
	groups := make([][]int, len(a.grouping.Sizes))
	for k, visit := range a.grouping.Of {
		groups[visit] = append(groups[visit], k)
	}
	return groups
}

// deviance returns −2 times the restricted log-likelihood, less a constant, where the other variances are those multiples
// of the residual's. It also returns the residual's variance that maximises the likelihood there. The deviance is
//
//	log|V| + log|C| + (N − 1)·log(the residual sum of squares).
//
// C is M without the readings' column, after the raters' columns are scaled by their SD and 1 is added to
// their diagonal. The last pivot of the Cholesky factor of the whole is the root of that sum of squares.
func (m *mixedModel) deviance(ratio variances) (deviance, residual float64) {
	m.sum.CopySym(m.within)
	for _, own := range m.subjects {
		var total float64
		for _, v := range own {
			precision := 1 / (ratio.visit + 1/v.size) // of the visit's mean
			total += precision
			addOuter(m.sum, precision, v.mean)
			m.row.add(precision, v.mean)
			deviance += math.Log1p(ratio.visit * v.size)
		}
		addOuter(m.sum, -ratio.subject/(1+ratio.subject*total), m.row.take()) // by Sherman and Morrison's formula
		deviance += math.Log1p(ratio.subject * total)
	}
	size := m.raters + 2
	for r := range m.raters {
		m.sum.SetSym(r, r, 1+ratio.rater*m.sum.At(r, r))
		for c := r + 1; c < size; c++ {
			factor := ratio.rater
			if c >= m.raters {
				factor = math.Sqrt(factor)
			}
			m.sum.SetSym(r, c, factor*m.sum.At(r, c))
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(m.sum) {
		return math.Inf(1), math.NaN()
	}
	squares := math.Pow(factor.RawU().At(size-1, size-1), 2)
	freedom := float64(m.readings - 1)
	return deviance + factor.LogDet() + (freedom-1)*math.Log(squares), squares / freedom
}

// maximise returns the variances that maximise the restricted likelihood, and whether it found them. It searches from the start,
// in which a variance of zero is one that the model lacks. It moves the SDs, so that a variance can reach zero and not pass it.
func (m *mixedModel) maximise(start variances) (variances, bool) {
	const tolerance, patience, mostEvaluations = 1e-8, 10, 2000 // the deviance must gain the first within the second's iterations
	var ratio variances
	var free []*float64
	var scales []float64
	for i, at := range []*float64{&ratio.subject, &ratio.visit, &ratio.rater} {
		if v := []float64{start.subject, start.visit, start.rater}[i]; v > 0 {
			free, scales = append(free, at), append(scales, v/start.residual)
		}
	}
	deviance := func(x []float64) (deviance, residual float64) {
		for i, at := range free {
			*at = scales[i] * (1 + x[i]) * (1 + x[i])
		}
		return m.deviance(ratio)
	}
	problem := optimize.Problem{Func: func(x []float64) float64 {
		value, _ := deviance(x)
		return value
	}}
	settings := &optimize.Settings{FuncEvaluations: mostEvaluations, Converger: &optimize.FunctionConverge{Absolute: tolerance, Iterations: patience * len(free)}}
	result, err := optimize.Minimize(problem, make([]float64, len(free)), settings, &optimize.NelderMead{})
	if err != nil {
		return start, false
	}
	_, residual := deviance(result.X)
	return variances{ratio.subject * residual, ratio.visit * residual, ratio.rater * residual, residual}, residual > 0
}
