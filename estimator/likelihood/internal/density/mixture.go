package density

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/vec"
)

// mixture is the shape of a mixture of normal densities. θ holds the log of a common SD, then the
// components' means, then the logs of their weights, and with separate SDs the logs of the factors on the common one.
type mixture struct {
	grid     *grid.Grid
	separate bool

	// These are at the θ of the last call to heights: each component's heights, their sum, and the slopes.
	theta      []float64
	components []linalg.Strip
	total      []float64
	columns    []linalg.Strip
}

const commonSD, separateSDs = false, true

// These return where in θ the parameters of component k are.
func (m *mixture) meanIndex(k int) int   { return 1 + k }
func (m *mixture) weightIndex(k int) int { return 1 + len(m.components) + k }
func (m *mixture) factorIndex(k int) int { return 1 + 2*len(m.components) + k }

// The priors are centred on a density with the location and the scale of the data.
var (
	locationPrior = newton.Prior{Mean: 0, SD: 1.5}
	logScalePrior = newton.Prior{Mean: 0, SD: 0.7}
	// logRatioPrior is for the components' weights and factors, and keeps them alike.
	logRatioPrior = newton.Prior{Mean: 0, SD: 0.5}
)

// The common log SD of k > 1 components has a tight prior, about −narrowing·log k.
// That keeps them apart, and leaves a density whose components overlap much to the other shapes.
const narrowing, narrowingSD = 1.1, 0.3

// mixtureOf returns the function that starts a mixture of so many components.
func mixtureOf(count int, separate bool) func(*grid.Grid, []float64) (shape, *newton.Posterior) {
	priors := []newton.Prior{logScalePrior}
	if count > 1 {
		priors[0] = newton.Prior{Mean: -narrowing * math.Log(float64(count)), SD: narrowingSD}
	}
	priors = append(priors, slices.Repeat([]newton.Prior{locationPrior}, count)...)
	priors = append(priors, slices.Repeat([]newton.Prior{logRatioPrior}, count)...)
	if separate {
		priors = append(priors, slices.Repeat([]newton.Prior{logRatioPrior}, count)...)
	}
	return func(g *grid.Grid, mass []float64) (shape, *newton.Posterior) {
		m := &mixture{
			grid:       g,
			separate:   separate,
			components: linalg.Zeros(count, len(g.X)),
			total:      slices.Clone(mass),
			columns:    linalg.Zeros(len(priors), len(g.X)),
		}
		return m, newton.NewPosterior(m.start(mass), priors)
	}
}

// start cuts the masses into equal slices, one for each component, and returns θ after a few steps of EM from there.
func (m *mixture) start(mass []float64) []float64 {
	count := len(m.components)
	for k, c := range m.components {
		from, to := float64(k)/float64(count), float64(k+1)/float64(count)
		var below float64
		for i, p := range mass {
			c.Values[i] = max(min(below+p, to)-max(below, from), 0)
			below += p
		}
	}
	theta := make([]float64, len(m.columns))
	m.stepEM(theta, mass)
	for range 2 * (count - 1) { // more components need more steps
		m.heights(m.total, theta)
		m.stepEM(theta, mass)
	}
	return theta
}

// stepEM divides each bin's mass among the components, in proportion to their
// present heights, and sets theta to the moments of their parts.
func (m *mixture) stepEM(theta, mass []float64) {
	const minWeight, minVariance = 1e-9, 1e-4 // so that an empty component has finite parameters
	var pooled float64
	for k, c := range m.components {
		weight, sum, squares := minWeight, 0.0, minWeight
		for i, x := range m.grid.X {
			part := mass[i] * c.Values[i] / m.total[i]
			weight += part
			sum += part * x
			squares += part * x * x
		}
		variance := max(squares/weight-sum*sum/(weight*weight), minVariance)
		pooled += weight * variance
		theta[m.meanIndex(k)] = sum / weight
		theta[m.weightIndex(k)] = math.Log(weight * float64(len(m.components)))
		if m.separate {
			theta[m.factorIndex(k)] = math.Log(variance) / 2
		}
	}
	theta[0] = math.Log(pooled) / 2
	if m.separate {
		floats.AddConst(-theta[0], theta[m.factorIndex(0):])
	}
}

// variance returns that of component k, and the share of it that θ sets. The rest keeps the component wider than a bin.
func (m *mixture) variance(k int) (variance, share float64) {
	logSD := m.theta[0]
	if m.separate {
		logSD += m.theta[m.factorIndex(k)]
	}
	floor := m.grid.Step * m.grid.Step
	variance = math.Exp(2*logSD) + floor
	return variance, 1 - floor/variance
}

func (m *mixture) heights(dst, theta []float64) {
	m.theta = append(m.theta[:0], theta...)
	clear(m.total)
	for k, c := range m.components {
		variance, _ := m.variance(k)
		mean := theta[m.meanIndex(k)]
		logPeak := theta[m.weightIndex(k)] - math.Log(variance)/2
		rate := 0.5 / variance
		for i, x := range m.grid.X {
			c.Values[i] = logPeak - rate*(x-mean)*(x-mean)
			if c.Values[i] < prob.LeastExponent {
				c.Values[i] = prob.LeastExponent
			}
		}
		vec.Exp(c.Values)
		floats.Add(m.total, c.Values)
	}
	copy(dst, m.total)
}

func (m *mixture) slopes() []linalg.Strip {
	byCommonSD := m.columns[0].Values
	clear(byCommonSD)
	for k, c := range m.components {
		variance, share := m.variance(k)
		precision := 1 / variance
		mean := m.theta[m.meanIndex(k)]
		byMean, byWeight := m.columns[m.meanIndex(k)].Values, m.columns[m.weightIndex(k)].Values
		for i, x := range m.grid.X {
			responsibility := c.Values[i] / m.total[i]
			byWeight[i] = responsibility
			byMean[i] = responsibility * (x - mean) * precision
			bySD := share * (byMean[i]*(x-mean) - responsibility)
			byCommonSD[i] += bySD
			if m.separate {
				m.columns[m.factorIndex(k)].Values[i] = bySD
			}
		}
	}
	return m.columns
}
