// Package raters is for readings that were taken by several raters or instruments. Reading k of subject j is
//
//	X_j + b[rater of that reading] + error,
//
// and the shifts b add to zero, so that X is the level of the average rater.
package raters

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Most is the highest number that a rater may have. The time that raters take grows as the cube of their number.
const Most = 1000

// Check says why those are not the numbers of raters, if they are not.
func Check(raters [][]int) error {
	for j, own := range raters {
		if i := slices.IndexFunc(own, func(r int) bool { return r < 0 || r > Most }); i >= 0 {
			return fmt.Errorf("subject %d has the rater %d, and raters are numbered from 0 to %d", j+1, own[i], Most)
		}
	}
	return nil
}

// Shifts are those of some raters. Each slice goes by a rater's number, and has zero for a number that is not used.
type Shifts struct {
	// Of holds the shifts, and Readings how many each rater took.
	Of, Readings []float64
	// Count is the number of raters who took any.
	Count int
	// Freedom is the number of differences between raters that the subjects show. It is Count − 1 if shared subjects link them all.
	Freedom int
	// ShareOfFreedom is that over the degrees of freedom within subjects. Removing the shifts takes that share of the error's variance too.
	ShareOfFreedom float64
}

// Fit returns the least-squares shifts, from the differences within subjects. Raters that no chain of shared
// subjects links cannot be compared, so the shifts of each linked group add to zero.
//
// Let Z say who took each reading, and let Q subtract each subject's mean. The shifts solve Zᵀ·Q·Z·b = Zᵀ·Q·w.
func Fit(readings [][]float64, raters [][]int) Shifts {
	size := 0
	for _, own := range raters {
		size = max(size, 1+slices.Max(own))
	}
	s := Shifts{Of: make([]float64, size), Readings: make([]float64, size)}
	normal, linked := mat.NewSymDense(size, nil), newGroups(size)
	add := func(a, b int, v float64) { normal.SetSym(a, b, normal.At(a, b)+v) }
	counts := make([]float64, size) // of one subject's readings
	var distinct []int
	for j, w := range readings {
		mean := stat.Mean(w, nil)
		distinct = distinct[:0]
		for k, r := range raters[j] {
			if counts[r] == 0 {
				distinct = append(distinct, r)
			}
			counts[r]++
			s.Readings[r]++
			s.Of[r] += w[k] - mean
		}
		for i, a := range distinct {
			add(a, a, counts[a])
			for _, b := range distinct[i:] {
				add(a, b, -counts[a]*counts[b]/float64(len(w)))
			}
			linked.join(a, distinct[0])
			counts[a] = 0
		}
	}

	// Adding the square of each group's sum makes that sum zero, and the solution unique.
	for a := range size {
		for b := range a + 1 {
			if linked.of(a) == linked.of(b) {
				add(a, b, 1)
			}
		}
		if s.Readings[a] > 0 {
			s.Count++
		}
		if linked.of(a) != a {
			s.Freedom++
		}
	}
	s.ShareOfFreedom = float64(s.Freedom) / max(floats.Sum(s.Readings)-float64(len(readings)), 1)
	var factor mat.Cholesky
	shifts := mat.NewVecDense(size, s.Of)
	if !factor.Factorize(normal) || factor.SolveVecTo(shifts, shifts) != nil { // which only rounding could cause
		clear(s.Of)
	}
	return s
}

// Removed returns a copy of the readings, each less its rater's shift.
func (s Shifts) Removed(readings [][]float64, raters [][]int) [][]float64 {
	free := slices.Concat(readings...)
	levelled := make([][]float64, len(readings))
	for j, own := range raters {
		levelled[j], free = free[:len(own):len(own)], free[len(own):]
		for k, r := range own {
			levelled[j][k] -= s.Of[r]
		}
	}
	return levelled
}

// groups is a union–find forest: each rater's entry is another of its group, or itself if it stands for the group.
type groups []int

func newGroups(size int) groups {
	g := make(groups, size)
	for r := range g {
		g[r] = r
	}
	return g
}

func (g groups) of(r int) int {
	for g[r] != r {
		g[r] = g[g[r]]
		r = g[r]
	}
	return r
}

func (g groups) join(a, b int) { g[g.of(a)] = g.of(b) }
