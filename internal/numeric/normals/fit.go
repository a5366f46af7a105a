package normals

import (
	"cmp"
	"math"
	"slices"
)

const (
	maxComponents = 6
	// A family stops growing this many sizes past its best.
	patience = 2
	// EM stops when a step gains less log-likelihood than this, or after maxSteps.
	// Stopping early also keeps components from collapsing.
	leastGain = 0.01
	maxSteps  = 50
)

// Bin is Count values at X, each with noise of variance Noise.
type Bin struct{ X, Count, Noise float64 }

// Fitter fits mixtures, reusing its memory. The zero value is ready.
type Fitter struct {
	expectation
	// Bins are the data. Those with equal Noise should be adjacent.
	Bins []Bin

	sorted []Bin
	total  float64
	floor  float64
	models []model
}

// model is a mixture being fitted.
type model struct {
	size                   int
	weight, mean, variance [maxComponents]float64
	criterion              float64
}

// Average appends to dst a weighted average of mixtures of 1 to 6 components,
// with a common variance and with free ones, none below floor. A model with p
// parameters has weight in proportion to likelihood·n^(−p/4): half the penalty
// of BIC, which suits estimation better than it does selection.
func (f *Fitter) Average(dst Mixture, floor float64) Mixture {
	f.sorted, f.models, f.floor, f.total = append(f.sorted[:0], f.Bins...), f.models[:0], floor, 0
	slices.SortFunc(f.sorted, func(a, b Bin) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Noise, b.Noise)) })
	for _, b := range f.Bins {
		f.total += b.Count
	}
	f.lay(f.Bins)
	best := max(f.family(1, true), f.family(2, false))
	sum := 0.0
	for _, m := range f.models {
		sum += math.Exp(m.criterion - best)
	}
	for _, m := range f.models {
		share := math.Exp(m.criterion-best) / sum
		for k := range m.size {
			if w := share * m.weight[k]; w > 1e-12 {
				dst = append(dst, Component{w, m.mean[k], math.Sqrt(m.variance[k])})
			}
		}
	}
	return dst
}

// family fits models of growing size and returns their best criterion.
func (f *Fitter) family(smallest int, common bool) float64 {
	best, bestSize := math.Inf(-1), smallest
	for size := smallest; size <= min(bestSize+patience, maxComponents); size++ {
		m, parameters := f.start(size), 3*size-1
		if common {
			parameters = 2 * size
		}
		m.criterion = f.maximise(&m, common) - float64(parameters)/4*math.Log(f.total)
		f.models = append(f.models, m)
		if m.criterion > best {
			best, bestSize = m.criterion, size
		}
	}
	return best
}

// start gives each component the moments of an equal share of the sorted data.
func (f *Fitter) start(size int) model {
	m, below, share := model{size: size}, 0.0, f.total/float64(size)
	for _, b := range f.sorted {
		for k := range size {
			if w := (min(below+b.Count, share*float64(k+1)) - max(below, share*float64(k))) / share; w > 0 {
				m.mean[k] += w * b.X
				m.variance[k] += w * (b.X*b.X - b.Noise)
			}
		}
		below += b.Count
	}
	for k := range size {
		m.weight[k], m.variance[k] = 1/float64(size), max(m.variance[k]-m.mean[k]*m.mean[k], f.floor)
	}
	return m
}

// maximise runs EM and returns the log-likelihood, less a constant. Means and
// variances take a step of Fisher scoring, which is the exact maximum when all
// the noise is equal.
func (f *Fitter) maximise(m *model, common bool) float64 {
	var sums [maxComponents]moments
	last := math.Inf(-1)
	for step := 0; ; step++ {
		likelihood := f.expect(sums[:m.size], m)
		if step == maxSteps || !(likelihood-last >= leastGain) {
			return likelihood
		}
		last = likelihood
		var pooled moments
		for k, s := range sums[:m.size] {
			m.weight[k] = s.count / f.total
			if s.count < 1e-9 {
				continue
			}
			move := s.pd / s.p
			s.p2d2 -= s.p2 * move * move
			m.mean[k], m.variance[k] = m.mean[k]+move, max(s.p2d2/s.p2, f.floor)
			pooled.p2, pooled.p2d2 = pooled.p2+s.p2, pooled.p2d2+s.p2d2
		}
		for k := 0; common && k < m.size; k++ {
			m.variance[k] = max(pooled.p2d2/pooled.p2, f.floor)
		}
	}
}
