package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
)

// rawMeans are the subjects' mean readings, in order, as one who ignored the error would use them.
type rawMeans struct {
	means []float64
	// upTo is the running sum of the weights.
	weights, upTo []float64
}

func newRawMeans(in *readings.Input) rawMeans {
	type subject struct{ mean, weight float64 }
	subjects := make([]subject, len(in.W))
	for j, w := range in.W {
		subjects[j] = subject{stat.Mean(w, nil), 1}
		if in.Weights != nil {
			subjects[j].weight = in.Weights[j]
		}
	}
	slices.SortFunc(subjects, func(a, b subject) int { return cmp.Compare(a.mean, b.mean) })
	r := rawMeans{means: make([]float64, len(subjects)), weights: make([]float64, len(subjects))}
	for j, s := range subjects {
		r.means[j], r.weights[j] = s.mean, s.weight
	}
	r.upTo = floats.CumSum(make([]float64, len(subjects)), r.weights)
	return r
}

func (r rawMeans) total() float64 { return r.upTo[len(r.upTo)-1] }

// above returns the share that is strictly above x.
func (r rawMeans) above(x float64) float64 {
	if i := sort.Search(len(r.means), func(i int) bool { return r.means[i] > x }); i > 0 {
		return 1 - r.upTo[i-1]/r.total()
	}
	return 1
}

// quantile returns the least mean at which the share p is reached.
func (r rawMeans) quantile(p float64) float64 {
	return r.means[min(sort.SearchFloat64s(r.upTo, p*r.total()), len(r.means)-1)]
}

// moments returns the mean and the standard deviation of a function of the means.
func (r rawMeans) moments(f func(float64) float64) (mean, sd float64) {
	values, n := make([]float64, len(r.means)), float64(len(r.means))
	for j, m := range r.means {
		values[j] = f(m)
	}
	mean, variance := stat.PopMeanVariance(values, r.weights)
	return mean, math.Sqrt(variance * n / (n - 1))
}
