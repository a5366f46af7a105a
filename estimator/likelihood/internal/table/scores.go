package table

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// Information says which estimate of the information an objective gives.
// A subject's score s is the gradient of its log-likelihood.
type Information int

const (
	// Observed is the observed information by Louis's formula, without its terms in each bin
	// that are negative. Those terms have mean zero, and without them every step is uphill.
	Observed Information = iota
	// OuterProducts is Σ w·s·sᵀ.
	OuterProducts
	// SquaredWeights is Σ w²·s·sᵀ, the variance of the gradient under survey weights.
	// The gradient that comes with it is of no use.
	SquaredWeights
)

// Scores sums the subjects' scores and their outer products. For each block, call
// Begin, then Project for each group of parameters in order, then End.
type Scores struct {
	Kind Information
	// WeightOverLikelihood is that of each lane of the block. Its product with the
	// joint probability of a bin and the data is the weighted posterior mass of that bin.
	WeightOverLikelihood vec.Vector

	// An outer product takes the square root of the weight from each of its factors.
	rootWeight, rootOverLikelihood vec.Vector
	// scores holds those of the parameters that bear on the block, and runs says which those are.
	scores []vec.Vector
	runs   []run
}

// run is count consecutive parameters, from first on.
type run struct{ first, count int }

// Begin starts on a block whose lanes have those likelihoods.
func (s *Scores) Begin(b *Block, likelihood *vec.Vector) {
	s.scores = s.scores[:0]
	s.runs = s.runs[:0]
	s.rootWeight = b.rootWeight
	if s.Kind == SquaredWeights {
		for lane, w := range b.SquaredWeight {
			s.rootWeight[lane] = math.Sqrt(w)
		}
	}
	floats.DivTo(s.rootOverLikelihood[:], s.rootWeight[:], likelihood[:])
	floats.MulTo(s.WeightOverLikelihood[:], s.rootWeight[:], s.rootOverLikelihood[:])
}

// BeginScaled is Begin for an estimating equation that is not a likelihood's. If Project gives a lane the
// derivatives h, End adds scale·residual·h to the gradient, and scale²·h·hᵀ to the information.
func (s *Scores) BeginScaled(scale, residual *vec.Vector) {
	s.scores = s.scores[:0]
	s.runs = s.runs[:0]
	s.rootOverLikelihood = *scale
	s.rootWeight = *residual
}

// Project takes the parameters from offset on, which have a column each. The derivative of the
// lanes' likelihoods by such a parameter is Σ column[g]·rows[g], over the bins g of the block.
func (s *Scores) Project(b *Block, rows []vec.Vector, columns []linalg.Strip, offset int) {
	var r run
	for k, c := range columns {
		c = c.Within(b.First, b.First+len(b.Rows))
		if len(c.Values) == 0 {
			continue
		}
		if r.count == 0 {
			r.first = offset + k
		}
		r.count++
		s.scores = reuse.Resize(s.scores, len(s.scores)+1)
		vec.Blend(&s.scores[len(s.scores)-1], rows[c.First-b.First:c.End()-b.First], c.Values)
	}
	s.runs = append(s.runs, r)
}

// End adds the block's scores to the gradient, and their outer products to the information.
func (s *Scores) End(gradient []float64, information *linalg.Symmetric) {
	vec.Scale(s.scores, s.scores, &s.rootOverLikelihood)
	start := 0 // of the run r in s.scores
	for i, r := range s.runs {
		scores := s.scores[start : start+r.count]
		vec.Inner(gradient[r.first:], scores, &s.rootWeight)
		for k := range scores {
			row := information.Row(r.first + k)
			from := 0
			for _, earlier := range s.runs[:i] {
				vec.Inner(row[earlier.first:], s.scores[from:from+earlier.count], &scores[k])
				from += earlier.count
			}
			vec.Inner(row[r.first:], scores[:k+1], &scores[k])
		}
		start += r.count
	}
}
