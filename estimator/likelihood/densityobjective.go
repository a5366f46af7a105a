package likelihood

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// shape is a family of densities.
type shape interface {
	// heights sets dst to the density at the cells, up to a factor.
	heights(dst, theta []float64)
	// slopes returns the derivatives of their logarithm, at the θ of the last heights.
	slopes() []strip
}

// densityObjective is the log-likelihood of a shape, given a table.
type densityObjective struct {
	table *table
	grid  *grid
	shape shape

	// mass is each cell's, and counts its sum over the subjects' posteriors.
	mass, counts []float64
	likelihoods  []vec.Vector
	// weighted are the slopes times the masses, and means their sums.
	weighted      []strip
	means         []float64
	lacking, work []float64
	products      products
}

// of points the objective at a shape on a grid.
func (o *densityObjective) of(s shape, g *grid) *densityObjective {
	o.shape, o.grid = s, g
	return o
}

// massOf sets dst to the shape's mass in each cell.
func massOf(dst []float64, s shape, theta []float64, g *grid) {
	s.heights(dst, theta)
	floats.Mul(dst, g.width)
	floats.Scale(1/floats.Sum(dst), dst)
	floats.AddConst(1e-30, dst) // so that it has a logarithm
}

func (o *densityObjective) value(theta []float64) (sum float64) {
	o.mass, o.likelihoods = reuse.Resize(o.mass, len(o.grid.x)), reuse.Resize(o.likelihoods, len(o.table.blocks))
	massOf(o.mass, o.shape, theta, o.grid)
	for i := range o.table.blocks {
		b := &o.table.blocks[i]
		vec.Blend(&o.likelihoods[i], b.rows, o.mass[b.first:])
		sum += o.table.logSum(b, &o.likelihoods[i])
	}
	return sum
}

func (o *densityObjective) slope(gradient []float64, information *triangle) {
	columns := o.shape.slopes()
	o.weighted, o.means = reuse.Resize(o.weighted, len(columns)), reuse.Resize(o.means, len(columns))
	for k, c := range columns {
		o.weighted[k] = strip{c.first, floats.MulTo(reuse.Resize(o.weighted[k].values, len(c.values)), c.values, c.of(o.mass))}
		o.means[k] = floats.Sum(o.weighted[k].values)
	}
	o.counts = reuse.Zeroed(o.counts, len(o.mass))
	for i := range o.table.blocks {
		b := &o.table.blocks[i]
		o.products.begin(b, &o.likelihoods[i])
		vec.Inner(o.counts[b.first:], b.rows, &o.products.per)
		o.products.project(b, b.rows, o.weighted, 0)
		o.products.end(gradient, information)
	}
	floats.Mul(o.counts, o.mass)
	size, lacking := floats.Sum(o.counts), reuse.Resize(o.lacking, len(o.mass))
	for i, count := range o.counts {
		if lacking[i] = 0; o.products.measure == observed {
			lacking[i] = max(size*o.mass[i]-count, 0)
		}
	}
	o.lacking, o.work = lacking, reuse.Resize(o.work, len(lacking))
	addCurvature(information, columns, lacking, o.work)
	// So far the slopes lack their means, which the density's normalising takes off.
	total := size + floats.Sum(lacking)
	sums := o.work[:0]
	for k, c := range columns {
		sums = append(sums, gradient[k]+floats.Dot(c.values, c.of(lacking)))
		for l, row := 0, information.row(k); l <= k; l++ {
			row[l] += total*o.means[k]*o.means[l] - sums[k]*o.means[l] - o.means[k]*sums[l]
		}
		gradient[k] -= size * o.means[k]
	}
}
