package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/vec"
)

// mixture is the shape of a mixture of normals. θ holds the log of a common SD,
// the means, the logs of the weights, and if the SDs differ the logs of their factors.
type mixture struct {
	grid       *grid
	components int
	differ     bool

	// parts are each component's heights, and total their sum.
	parts   [][]float64
	total   []float64
	theta   []float64
	columns []strip
}

func mixtureOf(components int, differ bool) func(*grid, []float64) (shape, *posterior) {
	return func(g *grid, pilot []float64) (shape, *posterior) { return newMixture(g, components, differ, pilot) }
}

// newMixture starts the components on equal slices of a pilot's masses.
func newMixture(g *grid, components int, differ bool, pilot []float64) (*mixture, *posterior) {
	size := 1 + 2*components
	if differ {
		size += components
	}
	m := &mixture{grid: g, components: components, differ: differ, columns: denseColumns(size, len(g.x)), total: make([]float64, len(g.x))}
	for range components {
		m.parts = append(m.parts, make([]float64, len(g.x)))
	}
	p := newPosterior(make([]float64, size))
	below := 0.0
	for i, mass := range pilot {
		for k, part := range m.parts {
			from, to := float64(k)/float64(components), float64(k+1)/float64(components)
			part[i] = max(min(below+mass, to)-max(below, from), 0)
		}
		m.total[i], below = mass, below+mass
	}
	m.match(p.theta, pilot)
	for range 2 * (components - 1) {
		m.heights(m.total, p.theta)
		m.match(p.theta, pilot)
	}
	if components == 1 {
		p.believe(0, 0, 0.7)
	} else { // components that overlap much are left to the other shapes
		p.believe(0, -1.1*math.Log(float64(components)), 0.3)
	}
	for k := range components {
		p.believe(1+k, 0, 1.5)
		if p.believe(1+components+k, 0, 0.5); differ {
			p.believe(1+2*components+k, 0, 0.5)
		}
	}
	return m, p
}

// match takes a step of EM towards the masses, from the present parts.
func (m *mixture) match(theta, masses []float64) {
	pooled, logSDs := 0.0, make([]float64, m.components)
	for k, part := range m.parts {
		weight, sum, squares := 1e-9, 0.0, 1e-9
		for i, x := range m.grid.x {
			share := masses[i] * part[i] / m.total[i]
			weight, sum, squares = weight+share, sum+share*x, squares+share*x*x
		}
		variance := max(squares/weight-sum*sum/(weight*weight), 1e-4)
		theta[1+k], theta[1+m.components+k] = sum/weight, math.Log(weight*float64(m.components))
		pooled, logSDs[k] = pooled+weight*variance, math.Log(variance)/2
	}
	if theta[0] = math.Log(pooled) / 2; m.differ {
		floats.AddConst(-theta[0], logSDs)
		copy(theta[1+2*m.components:], logSDs)
	}
}

// variance returns component k's, and the share of it that θ sets. The rest keeps it wider than a cell.
func (m *mixture) variance(k int) (variance, own float64) {
	logSD := m.theta[0]
	if m.differ {
		logSD += m.theta[1+2*m.components+k]
	}
	least := m.grid.step * m.grid.step
	variance = math.Exp(2*logSD) + least
	return variance, 1 - least/variance
}

func (m *mixture) heights(dst, theta []float64) {
	m.theta = append(m.theta[:0], theta...)
	clear(m.total)
	for k, part := range m.parts {
		variance, _ := m.variance(k)
		mean, peak, rate := theta[1+k], theta[1+m.components+k]-math.Log(variance)/2, 0.5/variance
		for i, x := range m.grid.x {
			if part[i] = peak - rate*(x-mean)*(x-mean); part[i] < leastExponent { // lest products of it be subnormal, and slow
				part[i] = leastExponent
			}
		}
		vec.Exp(part)
		floats.Add(m.total, part)
	}
	copy(dst, m.total)
}

func (m *mixture) slopes() []strip {
	common := m.columns[0].values
	clear(common)
	for k, part := range m.parts {
		variance, own := m.variance(k)
		mean, precision := m.theta[1+k], 1/variance
		byMean, byWeight := m.columns[1+k].values, m.columns[1+m.components+k].values
		for i, x := range m.grid.x {
			share := part[i] / m.total[i]
			byMean[i], byWeight[i] = share*(x-mean)*precision, share
			bySD := own * (byMean[i]*(x-mean) - share)
			if common[i] += bySD; m.differ {
				m.columns[1+2*m.components+k].values[i] = bySD
			}
		}
	}
	return m.columns
}
