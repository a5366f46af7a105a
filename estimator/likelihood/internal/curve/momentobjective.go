package curve

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// momentObjective is the quasi-likelihood of the responses given the readings,
//
//	−Σⱼ wⱼ·(yⱼ − mⱼ)²/(2·vⱼ),    mⱼ = E(μ(X) | subject j's readings).
//
// The variance vⱼ is var(μ(X) | those readings) plus that of the noise. It is taken at the curve that
// the fit's [spread] holds, and does not change with θ. The objective reuses its memory from one fit to the next.
type momentObjective struct {
	table  *table.Table
	family quasi
	fit    *Fit
	kind   table.Information
	blocks []momentBlock

	// These have an entry for each bin. Value sets eta.
	mass, eta, weighted, work []float64
	scores                    table.Scores
	columns                   []linalg.Strip
}

// momentBlock has an entry for each lane of a block of the table.
type momentBlock struct {
	*table.Block
	// likelihood is that of the readings.
	likelihood vec.Vector
	// expectedX is E(X | readings), curveVariance is var(μ(X) | readings), and spreadTerm is the family's.
	expectedX, curveVariance, spreadTerm vec.Vector
	// variance is v, and residual is y − m.
	variance, residual vec.Vector
}

// use makes o the objective of f, where X's masses have those logs, and returns it. The residuals are those of the spread's curve.
//
// The information is Σ w·h·hᵀ/v, where h is the gradient of m. With [table.SquaredWeights] it is the variance of the gradient instead.
func (o *momentObjective) use(t *table.Table, f *Fit, logMass []float64, kind table.Information) *momentObjective {
	o.table, o.family, o.fit, o.kind = t, f.family.(quasi), f, kind
	o.mass = append(o.mass[:0], logMass...)
	vec.Exp(o.mass)
	o.blocks = reuse.Resize(o.blocks, len(t.Blocks))
	for i := range o.blocks {
		b := &o.blocks[i]
		b.Block = &t.Blocks[i]
		vec.Blend(&b.likelihood, b.Rows, o.mass[b.First:])
	}
	o.posteriorMeans(f.grid.X, func(b *momentBlock) *vec.Vector { return &b.expectedX })
	o.setVariances(f.spread.curve)
	return o
}

// posteriorMeans sets a field of each block to the mean of the bins' values, given each lane's readings.
func (o *momentObjective) posteriorMeans(values []float64, field func(*momentBlock) *vec.Vector) {
	o.weighted = floats.MulTo(reuse.Resize(o.weighted, len(values)), values, o.mass)
	for i := range o.blocks {
		b := &o.blocks[i]
		dst := field(b)
		vec.Blend(dst, b.Rows, o.weighted[b.First:])
		floats.Div(dst[:], b.likelihood[:])
	}
}

// setResiduals sets those of a curve. It returns μ at the bins, which lasts until the next call.
func (o *momentObjective) setResiduals(curve []float64) []float64 {
	o.work = reuse.Resize(o.work, len(curve))
	for i, eta := range curve {
		o.work[i] = o.family.inverseLink(eta)
	}
	o.posteriorMeans(o.work, func(b *momentBlock) *vec.Vector { return &b.residual })
	for i := range o.blocks {
		b := &o.blocks[i]
		floats.SubTo(b.residual[:], b.Y[:], b.residual[:])
	}
	return o.work
}

// setVariances sets the residuals of a curve, and their variances under the fit's spread.
func (o *momentObjective) setVariances(curve []float64) {
	squares := o.setResiduals(curve)
	floats.Mul(squares, squares)
	o.posteriorMeans(squares, func(b *momentBlock) *vec.Vector { return &b.curveVariance })
	for i := range o.blocks {
		b := &o.blocks[i]
		for lane, x := range b.expectedX {
			mean := b.Y[lane] - b.residual[lane]
			b.curveVariance[lane] = max(b.curveVariance[lane]-mean*mean, 0)
			b.spreadTerm[lane] = o.family.spreadTerm(x, mean)
		}
		o.fit.spread.setVariance(b)
	}
}

// Value implements [newton.Objective].
func (o *momentObjective) Value(theta []float64) (sum float64) {
	o.eta = reuse.Zeroed(o.eta, len(o.mass))
	linalg.AddCombination(o.eta, o.fit.Spline.Columns, theta)
	o.setResiduals(o.eta)
	for i := range o.blocks {
		b := &o.blocks[i]
		for lane, r := range b.residual {
			sum -= b.Weight[lane] * r * r / (2 * b.variance[lane])
		}
	}
	return sum
}

// Derivatives implements [newton.Objective].
func (o *momentObjective) Derivatives(gradient []float64, information *linalg.Symmetric) {
	// The derivative of m by a coefficient is the posterior mean of μ′ times its B-spline.
	for i, eta := range o.eta {
		o.work[i] = o.mass[i] * o.family.linkSlope(eta)
	}
	o.columns = reuse.Resize(o.columns, len(gradient))
	for k, c := range o.fit.Spline.Columns {
		values := reuse.Resize(o.columns[k].Values, len(c.Values))
		o.columns[k] = linalg.Strip{First: c.First, Values: floats.MulTo(values, c.Values, c.Of(o.work))}
	}
	var scale, residual vec.Vector
	for i := range o.blocks {
		b := &o.blocks[i]
		for lane, r := range b.residual {
			v := b.variance[lane]
			root := math.Sqrt(b.Weight[lane] / v)
			if o.kind == table.SquaredWeights {
				// r² alone is too small wherever a skewed noise happens to have no large value, so it is averaged with v.
				root = math.Sqrt(b.SquaredWeight[lane]*(r*r+v)/2) / v
			}
			scale[lane], residual[lane] = root/b.likelihood[lane], root*r
		}
		o.scores.BeginScaled(&scale, &residual)
		o.scores.Project(b.Block, b.Rows, o.columns, 0)
		o.scores.End(gradient, information)
	}
}

// wildGradient returns the part of the last gradient that comes from residuals' going beyond wildResidual SDs.
func (o *momentObjective) wildGradient() []float64 {
	const wildResidual = 2.5 // one normal residual in eighty is wild, and none by much
	byBin := make([]float64, len(o.mass))
	var excess vec.Vector
	for i := range o.blocks {
		b := &o.blocks[i]
		for lane, r := range b.residual {
			beyond := max(math.Abs(r)-wildResidual*math.Sqrt(b.variance[lane]), 0)
			excess[lane] = b.Weight[lane] * math.Copysign(beyond, r) / (b.variance[lane] * b.likelihood[lane])
		}
		vec.Inner(byBin[b.First:], b.Rows, &excess)
	}
	gradient := make([]float64, len(o.columns))
	for k, c := range o.columns {
		gradient[k] = c.Dot(byBin)
	}
	return gradient
}
