package curve

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// jointObjective is the log-likelihood of the responses and the readings together, given a table and the masses of X.
// It reuses its memory from one fit to the next.
type jointObjective struct {
	Table *table.Table

	family     law
	logMass    []float64
	predictors []predictor
	components []component
	scores     table.Scores

	// Value sets these. joint[k][i] holds the joint density of block i's data, component k and
	// each bin, and likelihoods[i] is its sum over the components and the bins.
	joint       [][][]vec.Vector
	likelihoods []vec.Vector

	// moments[k][r] holds the weighted sum over subjects of yʳ times the posterior mass of component k and each bin.
	moments               [][3][]float64
	rows                  []vec.Vector
	lanes                 vec.Vector
	ones, curvature, work []float64
}

// use makes o the log-likelihood of f's model, where X's masses have those logs, with that kind of information, and returns it.
func (o *jointObjective) use(t *table.Table, f *Fit, logMass []float64, kind table.Information) *jointObjective {
	o.Table = t
	o.family = f.family.(law)
	o.logMass = logMass
	o.scores.Kind = kind
	for len(o.ones) < len(logMass) {
		o.ones = append(o.ones, 1)
	}
	o.layOut(f)
	return o
}

// layOut gives o the predictors and the components that f's model now has.
func (o *jointObjective) layOut(f *Fit) {
	components := 1
	columns := [][]linalg.Strip{f.Spline.Columns}
	if f.noise != nil {
		var more [][]linalg.Strip
		components, more = f.noise.layout()
		columns = append(columns, more...)
	}
	o.predictors = reuse.Resize(o.predictors, len(columns))
	offset := 0
	for k := range columns {
		o.predictors[k].offset = offset
		o.predictors[k].columns = columns[k]
		offset += len(columns[k])
	}

	bins := len(o.logMass)
	o.components = reuse.Resize(o.components, components)
	o.joint = reuse.Resize(o.joint, components)
	o.moments = reuse.Resize(o.moments, components)
	for k := range o.components {
		c := &o.components[k]
		c.logDensity = reuse.Resize(c.logDensity, bins)
		c.information = reuse.Resize(c.information, bins)
		c.scores = reuse.Resize(c.scores, len(columns))
		for p := range c.scores {
			c.scores[p] = reuse.Resize(c.scores[p], bins)
		}
	}
}

// Value returns Σⱼ wⱼ·log Σ_g L[j][g]·p[g]·f(yⱼ | bin g).
func (o *jointObjective) Value(theta []float64) (sum float64) {
	for k := range o.predictors {
		p := &o.predictors[k]
		p.values = reuse.Zeroed(p.values, len(o.logMass))
		linalg.AddCombination(p.values, p.columns, theta[p.offset:])
	}
	o.family.describe(o.components, o.predictors)
	for k, c := range o.components {
		for i, logMass := range o.logMass {
			c.logDensity[i][0] += logMass
		}
		o.joint[k] = reuse.Resize(o.joint[k], len(o.Table.Blocks))
	}

	o.likelihoods = reuse.Zeroed(o.likelihoods, len(o.Table.Blocks))
	for i := range o.Table.Blocks {
		b := &o.Table.Blocks[i]
		for k, joint := range o.joint {
			joint[i] = reuse.Resize(joint[i], len(b.Rows))
			vec.ExpQuadratic(joint[i], b.Rows, &b.Y, o.components[k].logDensity[b.First:], prob.LeastExponent)
			vec.Blend(&o.lanes, joint[i], o.ones)
			floats.Add(o.likelihoods[i][:], o.lanes[:])
		}
		sum += o.Table.SumLogs(b, &o.likelihoods[i])
	}
	return sum
}

// Derivatives gives the gradient and the information. A subject's score is the posterior mean of what it would be if X were seen.
func (o *jointObjective) Derivatives(gradient []float64, information *linalg.Symmetric) {
	for k := range o.moments {
		for r := range o.moments[k] {
			o.moments[k][r] = reuse.Zeroed(o.moments[k][r], len(o.logMass))
		}
	}
	for i := range o.Table.Blocks {
		b := &o.Table.Blocks[i]
		o.scores.Begin(b, &o.likelihoods[i])
		for p, predictor := range o.predictors {
			o.rows = reuse.Zeroed(o.rows, len(b.Rows))
			for k, joint := range o.joint {
				vec.AddQuadratic(o.rows, joint[i], &b.Y, o.components[k].scores[p][b.First:])
			}
			o.scores.Project(b, o.rows, predictor.columns, predictor.offset)
		}
		o.scores.End(gradient, information)

		o.lanes = o.scores.WeightOverLikelihood // times yʳ
		for r := range len(o.moments[0]) {
			for k, joint := range o.joint {
				vec.Inner(o.moments[k][r][b.First:], joint[i], &o.lanes)
			}
			floats.Mul(o.lanes[:], b.Y[:])
		}
	}
	if o.scores.Kind == table.Observed {
		o.addCurvature(information)
	}
}

// addCurvature adds the rest of Louis's formula, for the curve. In each bin that is the
// sum over subjects of the posterior mass times (information − score²), if the sum is positive.
func (o *jointObjective) addCurvature(information *linalg.Symmetric) {
	o.curvature = reuse.Zeroed(o.curvature, len(o.logMass))
	for k, c := range o.components {
		moments := o.moments[k]
		for i, s := range c.scores[0] { // the score is s[0] + s[1]·y
			m0, m1, m2 := moments[0][i], moments[1][i], moments[2][i]
			o.curvature[i] += c.information[i]*m0 - s[0]*s[0]*m0 - 2*s[0]*s[1]*m1 - s[1]*s[1]*m2
		}
	}
	// The sum swings from bin to bin, so it is smoothed first, or its positive part would be far too large.
	smooth(o.curvature)
	for i, v := range o.curvature {
		o.curvature[i] = max(v, 0)
	}
	o.work = reuse.Resize(o.work, len(o.curvature))
	information.AddGram(o.predictors[0].columns, o.curvature, o.work)
}

// smooth repeatedly replaces each value by its mean with its two neighbours.
func smooth(values []float64) {
	const passes = 8 // which spread a value over an SD of 2.3 bins, or about the knots' spacing
	for range passes {
		before := values[0]
		for i, v := range values {
			values[i] = (before + v + values[min(i+1, len(values)-1)]) / 3
			before = v
		}
	}
}
