package curve

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// priorGroup is the priors on one dictionary. Under each, the curve is a line plus atoms with independent normal
// coefficients. A global prior gives all the atoms the same SD, and a local one gives an SD only to those near one place.
type priorGroup struct {
	form          form
	width         float64
	global, local amplitudes
	// faint are global too, and are for a curve that explains little of the response.
	faint amplitudes
}

// amplitudes are the SDs that atoms may have. There is a prior for each, and for each
// place if they are local. Those priors have equal shares of exp(logPriorWeight).
type amplitudes struct {
	sds            []float64
	logPriorWeight float64
}

// priorGroups was tuned by simulation. More weight on a narrow or local prior finds sharp features sooner, and spurious ones too.
var priorGroups = []priorGroup{
	{form: peak, width: 0.2, local: amplitudes{[]float64{1, 2.5}, -1.5}},
	{form: peak, width: 0.3, global: amplitudes{[]float64{0.7, 1.4}, -1.5}, local: amplitudes{[]float64{1, 2.5}, -1.5}},
	{form: peak, width: 0.45, global: amplitudes{[]float64{1, 2, 4}, -0.5}, local: amplitudes{[]float64{1, 2.5}, -2.5}},
	{form: peak, width: 0.7, global: amplitudes{[]float64{1, 2, 4}, 0}},
	{form: peak, width: 1, global: amplitudes{[]float64{1, 2, 4, 8}, 0.5}, faint: amplitudes{[]float64{0.15, 0.4}, 0.5}},
	{form: peak, width: 1.4, global: amplitudes{[]float64{1, 2, 4, 8}, 0.5}},
	{form: rise, width: 0.15, local: amplitudes{[]float64{1.5, 4.5}, -1.5}},
	{form: hinge, width: 0.15, global: amplitudes{[]float64{0.3, 0.9, 2.7, 8, 24}, -0.5}, local: amplitudes{[]float64{1, 3}, -1.5}},
}

const (
	// lineLogPriorWeight is that of the line without any atoms.
	lineLogPriorWeight = 0.5
	// broadWidth is the least at which peaks count as broad. See [Family].
	broadWidth = 0.7
	// These are the prior variances of the line's height and slope, which suit a standardised response.
	heightVariance, slopeVariance = 9, 1
	// Global peaks can make a trend themselves, so beside them the slope has a smaller variance.
	slopeVarianceBesidePeaks = 0.25
	// A faint curve has a small slope, and a level one all but none.
	faintSlopeVariance, levelSlopeVariance = 0.04, 1e-6
	// These are the log prior weights of a faint line and of a level one.
	faintLineLogPriorWeight, levelLogPriorWeight = 0.5, 1
)

// taper multiplies the variances of a local prior's neighbouring atoms. It is close to a normal curve.
var taper = [...]float64{0.06, 0.5, 1, 0.5, 0.06}

// prior gives variances to the line, and to a run of a dictionary's other atoms.
type prior struct {
	dictionary *dictionary
	// skipped counts the atoms between the line and that run.
	skipped   int
	variances []float64
	logWeight float64
	// faint marks a prior that expects little or no curve. See [priorMixture.addCovariance].
	faint bool
}

// atom returns the index in the dictionary of the atom that has the i-th variance.
func (p *prior) atom(i int) int {
	if i < lineAtoms {
		return i
	}
	return p.skipped + i
}

// priorMixture is the prior on the curve.
type priorMixture struct {
	dictionaries []dictionary
	priors       []prior
	// weights holds the priors' posterior weights, and boldWeights those that they would have if none were faint.
	weights, boldWeights []float64

	// logEvidence leaves its results in these.
	factor linalg.Cholesky
	solved []float64

	precision linalg.Symmetric // the memory of factor
	work      []vec.Vector
}

// reset lays out the priors for a spline.
func (m *priorMixture) reset(s *grid.Spline, broadPreference float64) {
	m.dictionaries = reuse.Resize(m.dictionaries, len(priorGroups))
	m.priors = m.priors[:0]
	for i, group := range priorGroups {
		d := &m.dictionaries[i]
		d.reset(s, group.form, group.width)
		if group.form != peak || group.width < broadWidth {
			group.global.logPriorWeight -= broadPreference
			group.local.logPriorWeight -= broadPreference
		}
		m.addGlobal(d, group.global, group.form)
		m.addLocal(d, group.local)
		for _, sd := range group.faint.sds {
			logWeight := group.faint.logPriorWeight - math.Log(float64(len(group.faint.sds)))
			floats.AddConst(sd*sd, m.addFaint(d, len(d.atoms)-lineAtoms, faintSlopeVariance, logWeight)[lineAtoms:])
		}
	}
	anyDictionary := &m.dictionaries[0] // each has the atoms of a line
	m.add(anyDictionary, 0, 0, lineLogPriorWeight-broadPreference)
	m.addFaint(anyDictionary, 0, faintSlopeVariance, faintLineLogPriorWeight)
	m.addFaint(anyDictionary, 0, levelSlopeVariance, levelLogPriorWeight)
}

// addFaint is add for a faint prior, whose slope has that variance.
func (m *priorMixture) addFaint(d *dictionary, count int, slope, logWeight float64) []float64 {
	variances := m.add(d, 0, count, logWeight)
	variances[slopeAtom] = slope
	m.priors[len(m.priors)-1].faint = true
	return variances
}

func (m *priorMixture) addGlobal(d *dictionary, a amplitudes, f form) {
	for _, sd := range a.sds {
		variances := m.add(d, 0, len(d.atoms)-lineAtoms, a.logPriorWeight-math.Log(float64(len(a.sds))))
		floats.AddConst(sd*sd, variances[lineAtoms:])
		if f == peak {
			variances[slopeAtom] = slopeVarianceBesidePeaks
		}
	}
}

func (m *priorMixture) addLocal(d *dictionary, a amplitudes) {
	places := len(d.atoms) - lineAtoms
	logWeight := a.logPriorWeight - math.Log(float64(places*len(a.sds)))
	for _, sd := range a.sds {
		for center := range places {
			near := linalg.Strip{First: center - len(taper)/2, Values: taper[:]}.Within(0, places)
			variances := m.add(d, near.First, len(near.Values), logWeight)
			floats.ScaleTo(variances[lineAtoms:], sd*sd, near.Values)
		}
	}
}

// add adds a prior on the line and count other atoms, and returns its variances.
// Those of the other atoms are zero, for the caller to set.
func (m *priorMixture) add(d *dictionary, skipped, count int, logWeight float64) []float64 {
	m.priors = reuse.Resize(m.priors, len(m.priors)+1)
	p := &m.priors[len(m.priors)-1]
	*p = prior{dictionary: d, skipped: skipped, variances: reuse.Zeroed(p.variances, lineAtoms+count), logWeight: logWeight}
	p.variances[constantAtom] = heightVariance
	p.variances[slopeAtom] = slopeVariance
	return p.variances
}

// logEvidence returns the log of p's marginal likelihood. If its atoms have the prior variances V, the linear
// term b and the information I, and their posterior precision is I + V⁻¹ = L·Lᵀ, that is
//
//	|L⁻¹·b|²/2 − log det L − (log det V)/2.
//
// linear holds b for all the atoms of p's dictionary. It leaves L in m.factor and L⁻¹·b in m.solved.
func (m *priorMixture) logEvidence(p *prior, linear []float64) float64 {
	m.precision.Resize(len(p.variances))
	m.solved = reuse.Resize(m.solved, len(p.variances))
	determinant := 1.0
	for i, v := range p.variances {
		row, information := m.precision.Row(i), p.dictionary.information.Row(p.atom(i))
		for k := range row {
			row[k] = information[p.atom(k)]
		}
		row[i] += 1 / v
		m.solved[i] = linear[p.atom(i)]
		determinant *= v
	}
	var ok bool
	m.factor, ok = m.precision.Factorise()
	if !ok {
		return math.Inf(-1)
	}
	m.factor.Forward(m.solved)
	return linalg.Dot(m.solved, m.solved)/2 - m.factor.LogDet() - math.Log(determinant)/2
}

// posteriorMean sets the priors' posterior weights, and dst to the posterior mean of θ, for the log-likelihood
// linear·θ − θᵀ·information·θ/2. The weights are from the same with resistant in the place of linear.
func (m *priorMixture) posteriorMean(dst, linear, resistant []float64, information *linalg.Symmetric) {
	rows := information.FullRows()
	m.work = reuse.Resize(m.work, len(dst)+1)
	for i := range m.dictionaries {
		m.dictionaries[i].project(linear, resistant, rows, m.work)
	}
	m.weights = reuse.Resize(m.weights, len(m.priors))
	m.boldWeights = reuse.Resize(m.boldWeights, len(m.priors))
	for i := range m.priors {
		p := &m.priors[i]
		m.weights[i] = m.logEvidence(p, p.dictionary.resistant) + p.logWeight
		m.boldWeights[i] = m.weights[i]
		if p.faint {
			m.boldWeights[i] = math.Inf(-1)
		}
	}
	prob.Softmax(m.weights)
	prob.Softmax(m.boldWeights)

	clear(dst)
	for i, weight := range m.weights {
		if weight > 0 {
			p := &m.priors[i]
			m.logEvidence(p, p.dictionary.linear)
			m.factor.Backward(m.solved) // which gives the posterior mean of its atoms' coefficients
			for k, c := range m.solved {
				floats.AddScaled(dst, weight*c, p.dictionary.atoms[p.atom(k)])
			}
		}
	}
}

// addCovariance adds to dst the mean of the priors' covariances of θ, by their posterior weights. It leaves
// out the faint ones: a band that leant on those would rule out curves that the data have merely failed to show.
func (m *priorMixture) addCovariance(dst *linalg.Symmetric) {
	for i := range m.dictionaries {
		d := &m.dictionaries[i]
		variances := make([]float64, len(d.atoms))
		for j, weight := range m.boldWeights {
			if p := &m.priors[j]; weight > 0 && p.dictionary == d {
				for k, v := range p.variances {
					variances[p.atom(k)] += weight * v
				}
			}
		}
		for a, v := range variances {
			if v > 0 {
				dst.AddOuter(v, linalg.Dense(d.atoms[a]))
			}
		}
	}
}
