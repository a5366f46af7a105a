package table

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
)

// MergeAbove is the number of subjects above which it pays to merge those that are alike.
const MergeAbove = 2000

// merger averages the likelihoods of subjects that are alike, so that a table's size does not
// grow with n. That is the same as knowing their data a little more coarsely. Only
// subjects whose levels share a bin are merged, so it holds those of one bin at a time.
type merger struct {
	bins, bin int
	// sums holds the weighted sums of each class of subjects, and index says which is where.
	sums  []entry
	index map[class]int
}

// class is what subjects must share to be merged: the mean and the SD of
// their likelihoods, and their responses, each rounded.
type class struct{ mean, sd, y int32 }

// The fineness of that rounding trades accuracy against the size of the table.
const (
	meanStepsPerSD = 3
	logSDStep      = 0.15
	yStepsPerUnit  = 20
	// varianceFloor is added to a likelihood's variance, in squared bins, since it may lie in one bin.
	varianceFloor = 0.25
)

func classOf(e entry) class {
	var mean, square float64
	for i, v := range e.likelihood.Values {
		mean += v * float64(i)
		square += v * float64(i*i)
	}
	sdSteps := math.Round(math.Log(square-mean*mean+varianceFloor) / (2 * logSDStep))
	meanSteps := meanStepsPerSD * (float64(e.likelihood.First) + mean) * math.Exp(-logSDStep*sdSteps)
	return class{int32(meanSteps), int32(sdSteps), int32(math.Round(yStepsPerUnit * e.y))}
}

// add takes a subject whose level is in that bin. If the bin is a new one, it first flushes the last.
func (m *merger) add(e entry, bin int, emit func(entry)) {
	if bin != m.bin {
		m.flush(emit)
		m.bin = bin
	}
	if m.index == nil {
		m.index = map[class]int{}
	}
	key := classOf(e)
	i, found := m.index[key]
	if !found {
		i = len(m.sums)
		m.index[key] = i
		m.sums = reuse.Resize(m.sums, i+1)
		m.sums[i] = entry{likelihood: linalg.Dense(reuse.Zeroed(m.sums[i].likelihood.Values, m.bins))}
	}
	sum := &m.sums[i]
	floats.AddScaled(e.likelihood.Of(sum.likelihood.Values), e.weight, e.likelihood.Values)
	sum.weight += e.weight
	sum.squaredWeight += e.squaredWeight
	sum.y += e.weight * e.y
}

// flush emits the mean of each class, and forgets them.
func (m *merger) flush(emit func(entry)) {
	for _, e := range m.sums {
		prob.Normalise(e.likelihood.Values)
		e.likelihood = e.likelihood.Trimmed(negligible)
		e.y /= e.weight
		emit(e)
	}
	m.sums = m.sums[:0]
	clear(m.index)
}
