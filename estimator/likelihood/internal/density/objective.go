package density

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// shape is a family of densities.
type shape interface {
	// heights sets dst to the density at the bins, up to a factor.
	heights(dst, theta []float64)
	// slopes returns the derivative of the log of the heights by each parameter, at the θ of the last call to heights.
	slopes() []linalg.Strip
}

// tolerance is the gain in log-likelihood under which the search for a density ends.
// A step with that gain is a quarter of a standard error long.
const tolerance = 0.03

// setMass sets dst to the shape's mass in each bin.
func setMass(dst []float64, s shape, theta []float64, g *grid.Grid) {
	const minMass = 1e-30 // so that it has a logarithm
	s.heights(dst, theta)
	floats.Mul(dst, g.Width)
	floats.Scale(1/floats.Sum(dst), dst)
	floats.AddConst(minMass, dst)
}

// Objective is the log-likelihood of a shape, given a table. It reuses its memory from one shape to the next.
type Objective struct {
	Table *table.Table

	shape  shape
	grid   *grid.Grid
	scores table.Scores

	// Value sets the mass of each bin, and the likelihood of each block's lanes.
	mass        []float64
	likelihoods []vec.Vector

	// The rest is the memory of Derivatives.
	weightedSlopes                      []linalg.Strip
	meanSlopes, counts, shortfall, work []float64
}

// For makes o the log-likelihood of the log-spline, with that kind of information, and returns it.
func (o *Objective) For(s *LogSpline, kind table.Information) *Objective {
	o.use(s, s.grid, kind)
	return o
}

func (o *Objective) use(s shape, g *grid.Grid, kind table.Information) {
	o.shape = s
	o.grid = g
	o.scores.Kind = kind
}

// Value returns Σⱼ wⱼ·log Σ_g L[j][g]·p[g].
func (o *Objective) Value(theta []float64) (sum float64) {
	o.mass = reuse.Resize(o.mass, len(o.grid.X))
	o.likelihoods = reuse.Resize(o.likelihoods, len(o.Table.Blocks))
	setMass(o.mass, o.shape, theta, o.grid)
	for i := range o.Table.Blocks {
		b := &o.Table.Blocks[i]
		vec.Blend(&o.likelihoods[i], b.Rows, o.mass[b.First:])
		sum += o.Table.SumLogs(b, &o.likelihoods[i])
	}
	return sum
}

// Derivatives gives the gradient and the information.
//
// Let b[g] be the slopes in bin g, and m their mean under p. A subject's score s is the
// mean of b − m under its posterior. Let count[g] be the weighted sum of the subjects'
// posterior masses in bin g, and n the sum of the counts. The observed information is
//
//	Σⱼ wⱼ·s·sᵀ + Σ_g max(n·p[g] − count[g], 0)·(b[g] − m)·(b[g] − m)ᵀ.
//
// Both sums are first taken with b in place of b − m, since a spline's b is sparse.
func (o *Objective) Derivatives(gradient []float64, information *linalg.Symmetric) {
	slopes, bins := o.shape.slopes(), len(o.mass)
	o.weightedSlopes = reuse.Resize(o.weightedSlopes, len(slopes))
	o.meanSlopes = reuse.Resize(o.meanSlopes, len(slopes))
	for k, b := range slopes {
		weighted := reuse.Resize(o.weightedSlopes[k].Values, len(b.Values))
		floats.MulTo(weighted, b.Values, b.Of(o.mass))
		o.weightedSlopes[k] = linalg.Strip{First: b.First, Values: weighted}
		o.meanSlopes[k] = floats.Sum(weighted)
	}

	o.counts = reuse.Zeroed(o.counts, bins)
	for i := range o.Table.Blocks {
		b := &o.Table.Blocks[i]
		o.scores.Begin(b, &o.likelihoods[i])
		vec.Inner(o.counts[b.First:], b.Rows, &o.scores.WeightOverLikelihood)
		o.scores.Project(b, b.Rows, o.weightedSlopes, 0)
		o.scores.End(gradient, information)
	}
	floats.Mul(o.counts, o.mass)
	n := floats.Sum(o.counts)

	o.shortfall = reuse.Zeroed(o.shortfall, bins)
	o.work = reuse.Resize(o.work, bins)
	if o.scores.Kind == table.Observed {
		for g, count := range o.counts {
			o.shortfall[g] = max(n*o.mass[g]-count, 0)
		}
		information.AddGram(slopes, o.shortfall, o.work)
	}

	// Centre both sums, by Σ w·(b − m)·(b − m)ᵀ = Σ w·b·bᵀ + total·m·mᵀ − sums·mᵀ − m·sumsᵀ.
	total := n + floats.Sum(o.shortfall)
	m, sums := o.meanSlopes, o.work[:len(slopes)]
	for k, b := range slopes {
		sums[k] = gradient[k] + floats.Dot(b.Values, b.Of(o.shortfall))
		row := information.Row(k)
		for l := range row {
			row[l] += total*m[k]*m[l] - sums[k]*m[l] - m[k]*sums[l]
		}
		gradient[k] -= n * m[k]
	}
}
