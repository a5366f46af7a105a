package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// The curve's prior is a mixture of normal ones. Under each, the curve is a line
// plus atoms of one form and width, with independent coefficients. Either all the
// atoms have the same SD, or only those near one place have any.

// family is the priors on atoms of one form and width.
type family struct {
	form                form
	width               float64
	everywhere, locally sizes
}

// sizes are the SDs that atoms may have, which share a prior weight. logWeights holds its
// logarithm, for a continuous response and for a 0/1 one, which can show less detail.
type sizes struct {
	sds        []float64
	logWeights [2]float64
}

var families = []family{
	{peak, 0.2, sizes{}, sizes{[]float64{1, 2.5}, [2]float64{-1.5, -3}}},
	{peak, 0.3, sizes{[]float64{0.7, 1.4}, [2]float64{-1.5, -3}}, sizes{[]float64{1, 2.5}, [2]float64{-1.5, -3}}},
	{peak, 0.45, sizes{[]float64{1, 2, 4}, [2]float64{-0.5, -2}}, sizes{[]float64{1, 2.5}, [2]float64{-2.5, -4}}},
	{peak, 0.7, sizes{[]float64{1, 2, 4}, [2]float64{0, 0}}, sizes{}},
	{peak, 1, sizes{[]float64{1, 2, 4, 8}, [2]float64{0.5, 0.5}}, sizes{}},
	{peak, 1.4, sizes{[]float64{1, 2, 4, 8}, [2]float64{0.5, 0.5}}, sizes{}},
	{rise, 0.15, sizes{}, sizes{[]float64{1.5, 4.5}, [2]float64{-1.5, -3}}},
	{hinge, 0.15, sizes{[]float64{0.3, 0.9, 2.7, 8, 24}, [2]float64{-0.5, -2}}, sizes{[]float64{1, 3}, [2]float64{-1.5, -3}}},
}

// lineWeights are the logs of the prior weight of a line alone.
var lineWeights = [2]float64{0.5, -1}

// envelope multiplies the variances of a local prior's atoms.
var envelope = [...]float64{0.06, 0.5, 1, 0.5, 0.06}

// The variances of a line's height, and of its slope: in general, and under peaks everywhere.
const heightVariance, slopeVariance, slopeUnderPeaks = 9, 1, 0.25

// prior gives variances to the line and to a run of a dictionary's atoms.
type prior struct {
	*dictionary
	first     int
	variances []float64
	logWeight float64
}

// atom returns the index in the dictionary of the prior's i-th.
func (p *prior) atom(i int) int {
	if i < lineAtoms {
		return i
	}
	return p.first + i
}

// priors is the mixture, and the workspace for weighing it.
type priors struct {
	dictionaries []dictionary
	all          []prior
	weights      []float64

	factor triangle
	solved []float64
	rows   []vec.Vector
}

func (ps *priors) reset(s *spline, binary bool) {
	kind := 0
	if binary {
		kind = 1
	}
	ps.dictionaries, ps.all = reuse.Resize(ps.dictionaries, len(families)), ps.all[:0]
	for i, f := range families {
		d := &ps.dictionaries[i]
		d.lay(s, f.form, f.width)
		count := len(d.atoms) - lineAtoms
		for _, sd := range f.everywhere.sds {
			p := ps.add(d, 0, count, f.everywhere.logWeights[kind]-math.Log(float64(len(f.everywhere.sds))))
			if floats.AddConst(sd*sd, p.variances[lineAtoms:]); f.form == peak {
				p.variances[1] = slopeUnderPeaks
			}
		}
		logWeight := f.locally.logWeights[kind] - math.Log(float64(count*len(f.locally.sds)))
		for _, sd := range f.locally.sds {
			for center := range count {
				near := strip{center - len(envelope)/2, envelope[:]}.within(0, count)
				floats.ScaleTo(ps.add(d, near.first, len(near.values), logWeight).variances[lineAtoms:], sd*sd, near.values)
			}
		}
	}
	ps.add(&ps.dictionaries[0], 0, 0, lineWeights[kind])
}

// add adds a prior, in which the variances of that run of atoms are left at zero for the caller to set.
func (ps *priors) add(d *dictionary, first, count int, logWeight float64) *prior {
	ps.all = reuse.Resize(ps.all, len(ps.all)+1)
	p := &ps.all[len(ps.all)-1]
	*p = prior{d, first, reuse.Zeroed(p.variances, lineAtoms+count), logWeight}
	p.variances[0], p.variances[1] = heightVariance, slopeVariance
	return p
}

// evidence returns the log of p's marginal likelihood, and leaves L⁻¹·moments in solved.
func (ps *priors) evidence(p *prior) float64 {
	n := len(p.variances)
	ps.factor.resize(n)
	ps.solved = reuse.Resize(ps.solved, n)
	volume := 1.0
	for i, v := range p.variances {
		row, from := ps.factor.row(i), p.gram.row(p.atom(i))
		for k := range row {
			row[k] = from[p.atom(k)]
		}
		row[i] += 1 / v
		ps.solved[i], volume = p.moments[p.atom(i)], volume*v
	}
	if !ps.factor.factorise() {
		return math.Inf(-1)
	}
	ps.factor.forward(ps.solved)
	return dot(ps.solved, ps.solved)/2 - ps.factor.logRoot() - math.Log(volume)/2
}

// weigh sets the priors' posterior weights, and mean to the posterior mean of θ, for
// the log-likelihood response·θ − θᵀ·information·θ/2.
func (ps *priors) weigh(mean []float64, information *triangle, response []float64) {
	rows := information.whole()
	ps.rows = reuse.Resize(ps.rows, len(mean)+1)
	for i := range ps.dictionaries {
		ps.dictionaries[i].see(rows, response, ps.rows)
	}
	ps.weights = reuse.Resize(ps.weights, len(ps.all))
	for i := range ps.all {
		ps.weights[i] = ps.evidence(&ps.all[i]) + ps.all[i].logWeight
	}
	normalise(ps.weights)
	clear(mean)
	for i, w := range ps.weights {
		if p := &ps.all[i]; w > 0 {
			ps.evidence(p)
			ps.factor.backward(ps.solved)
			for k, c := range ps.solved {
				floats.AddScaled(mean, w*c, p.atoms[p.atom(k)].values)
			}
		}
	}
}

// addCovariance adds the mean of the priors' covariances, by their weights.
func (ps *priors) addCovariance(dst *triangle) {
	for i := range ps.dictionaries {
		d := &ps.dictionaries[i]
		variances := make([]float64, len(d.atoms))
		for m, w := range ps.weights {
			if p := &ps.all[m]; w > 0 && p.dictionary == d {
				for k, v := range p.variances {
					variances[p.atom(k)] += w * v
				}
			}
		}
		for a, v := range variances {
			if v > 0 {
				dst.addOuter(v, d.atoms[a])
			}
		}
	}
}

// normalise turns logs into weights that add to one. Those under a thousandth of the largest fade to zero.
func normalise(logs []float64) {
	top := floats.Max(logs)
	for i, v := range logs {
		if logs[i] = 0; v-top > -7 {
			logs[i] = math.Exp(v-top) - math.Exp(-7)
		}
	}
	floats.Scale(1/floats.Sum(logs), logs)
}
