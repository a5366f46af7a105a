package curve

import (
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/vec"
)

// normal is the family of a continuous response, with the identity link. As a law it is y = η + scale·ε, where
//
//	log scale = α₀ + α₁·u + α₂·(u² − 1)
//
// and u is [standard.SoftClip] of x. The noise ε is standard normal at first. If the data call for it, ε becomes
// a mixture of two normals with mean zero. The first has SD 1, and three more parameters describe the second.
type normal struct {
	units standard.Units
	// least is zero for amounts, such as costs, and otherwise −∞.
	least float64
	// scaleColumns holds the three terms of the log of the scale, at the bins.
	scaleColumns []linalg.Strip
	// These are added to the noise's variance: the first everywhere, and the second in each bin.
	minVariance   float64
	slopeVariance []float64
	// Responses that are much tied get no mixture, which would put a spike on the ties.
	tied, mixed bool
}

// These are the family's predictors. The last three are constant, and only a mixture has them.
const (
	theCurve = iota
	logScale
	logitShare // of the second component
	distance   // from the first component's mean to the second's, in scales
	logRatio   // of the second component's SD to the first's
)

// NewNormal returns the family of a continuous response, which is fitted with mean 0 and standard deviation 1.
func NewNormal(d *standard.Data, distinct []recording.Tally) (Family, error) {
	const (
		// varianceFloor keeps the likelihood finite for a response without noise.
		varianceFloor = 1e-4
		// Responses are much tied if over fewTies subjects, and over one in tiedOneIn, have the same.
		fewTies, tiedOneIn = 3, 20
		// Responses that are not negative are amounts if their mean is under so many SDs. So many normal ones would reach under zero.
		amountsMean = 1.5
	)
	units, err := unitsOf(d, distinct)
	if err != nil {
		return nil, err
	}

	// Tied responses are taken to be rounded to the gap beside the commonest, which adds the variance gap²/12.
	var gap float64
	commonest := slices.MaxFunc(distinct, recording.ByCount)
	if commonest.Count > max(fewTies, float64(len(d.Subjects))/tiedOneIn) {
		gap = recording.GapAt(distinct, commonest.Value) / units.Scale
	}
	least := math.Inf(-1)
	if distinct[0].Value >= 0 && units.Center < amountsMean*units.Scale {
		least = 0
	}
	return &normal{units: units, least: least, minVariance: varianceFloor + gap*gap/12, tied: gap > 0}, nil
}

func (n *normal) Units() standard.Units { return n.units }

func (*normal) inverseLink(eta float64) float64 { return eta }

func (n *normal) meanRange() (least, most, event float64) { return n.least, math.Inf(1), 0 }

func (*normal) linkSlope(float64) float64 { return 1 }

func (*normal) spreadTerm(x, _ float64) float64 { return standard.SoftClip(x) }

// spreadPrior expects the noise's SD to change by about a quarter with each SD of X.
func (*normal) spreadPrior() newton.Prior { return newton.Prior{SD: 0.5} }

func (*normal) broadPreference() float64 { return 0 }

func (n *normal) describe(components []component, predictors []predictor) {
	const maxLogScale = 10 // so that a wild step cannot overflow
	for i, eta := range predictors[theCurve].values {
		scale := math.Exp(min(predictors[logScale].values[i], maxLogScale))
		if n.mixed {
			n.describeMixture(components, predictors, i, scale)
			continue
		}
		c := &components[0]
		c.scores[theCurve][i], c.scores[logScale][i] = n.setComponent(c, i, 1, eta, scale)
	}
}

// setComponent makes c that share of a normal density in bin i. It returns the scores of the mean and of the log of the SD.
func (n *normal) setComponent(c *component, i int, share, mean, sd float64) (byMean, byLogSD vec.Quadratic) {
	precision := 1 / (sd*sd + n.minVariance + n.slopeVariance[i])
	c.logDensity[i] = vec.Quadratic{(math.Log(share*share*precision) - mean*mean*precision) / 2, mean * precision, -precision / 2}
	c.information[i] = precision
	fitted := sd * sd * precision // the share of the variance that sd sets
	byMean = vec.Quadratic{-mean * precision, precision}
	byLogSD = vec.Quadratic{fitted * (mean*mean*precision - 1), -2 * fitted * mean * precision, fitted * precision}
	return byMean, byLogSD
}

// describeMixture sets both components in bin i.
func (n *normal) describeMixture(components []component, predictors []predictor, i int, scale float64) {
	eta := predictors[theCurve].values[i]
	p := prob.Logistic(predictors[logitShare].values[i])
	gap := predictors[distance].values[i] * scale
	// A component's mean is offset·gap from the curve, so that the mixture's is on it.
	parts := [2]struct{ share, offset, sd float64 }{
		{share: 1 - p, offset: -p, sd: scale},
		{share: p, offset: 1 - p, sd: math.Exp(predictors[logRatio].values[i]) * scale},
	}
	for k, part := range parts {
		c := &components[k]
		byMean, byLogSD := n.setComponent(c, i, part.share, eta+part.offset*gap, part.sd)
		c.scores[theCurve][i] = byMean
		for power, v := range byMean {
			c.scores[logScale][i][power] = byLogSD[power] + part.offset*gap*v
			c.scores[logitShare][i][power] = -p * (1 - p) * gap * v
			c.scores[distance][i][power] = part.offset * scale * v
			c.scores[logRatio][i][power] = float64(k) * byLogSD[power] // only the second has it
		}
		c.scores[logitShare][i][0] += part.offset // the derivative of the log of its share
	}
}

// scaleTerms returns what α₀, α₁ and α₂ multiply at x.
func scaleTerms(x float64) [3]float64 {
	u := standard.SoftClip(x)
	return [3]float64{1, u, u*u - 1}
}

// α₀ starts where the noise is a quarter of the response's variance, as suits a strong curve, and its prior is wide.
const initialLogScale = -0.7

var logScalePrior = newton.Prior{Mean: -1, SD: 2}

// trendPriors are the priors on α₁ and α₂, which have mean zero. Each is narrow until widening it
// would gain that multiple of Schwarz's criterion. α₁ always has some room, or the curve would bend to mimic it.
var trendPriors = [2]struct{ narrowSD, wideSD, schwarzMultiple float64 }{
	{narrowSD: 0.15, wideSD: 0.5, schwarzMultiple: 0.3},
	{narrowSD: 1e-4, wideSD: 0.3, schwarzMultiple: 1.3},
}

func (n *normal) start(f *Fit, g *grid.Grid) {
	priors := []newton.Prior{logScalePrior, {SD: trendPriors[0].narrowSD}, {SD: trendPriors[1].narrowSD}}
	f.Posterior = f.Extended([]float64{initialLogScale, 0, 0}, priors)
	n.scaleColumns = linalg.Zeros(len(priors), len(g.X))
	n.slopeVariance = make([]float64, len(g.X))
	for i, x := range g.X {
		for k, term := range scaleTerms(x) {
			n.scaleColumns[k].Values[i] = term
		}
		n.slopeVariance[i] = g.Width[i] * g.Width[i] / 4 // as allowForSlope gives for a slope of 1
	}
}

func (n *normal) layout() (components int, columns [][]linalg.Strip) {
	if !n.mixed {
		return 1, [][]linalg.Strip{n.scaleColumns}
	}
	constant := n.scaleColumns[:1]
	return 2, [][]linalg.Strip{n.scaleColumns, constant, constant, constant}
}

// allowForSlope adds to the variance the mean square of half the curve's steps to the neighbouring bins.
// Without that, a response between two bins' values is all but impossible, and the fit shuns steep slopes.
func (n *normal) allowForSlope(curve []float64) {
	for i, v := range curve {
		up := curve[min(i+1, len(curve)-1)] - v
		down := v - curve[max(i-1, 0)]
		n.slopeVariance[i] = (up*up + down*down) / 8
	}
}

func (n *normal) enlarge(f *Fit, o *jointObjective) bool {
	required := prob.Schwarz(o.Table.Size)
	return widenTrend(f, required) || n.tryMixture(f, o, required)
}

// widenTrend widens the prior of α₁ or α₂, if that adds enough to the gain of Newton's step.
func widenTrend(f *Fit, required float64) bool {
	if !f.Solve() {
		return false
	}
	before := f.Gain
	for k, prior := range trendPriors {
		i := len(f.Spline.Columns) + 1 + k
		precision := &f.Penalty.Row(i)[i]
		present, wide := *precision, newton.Prior{SD: prior.wideSD}.Precision()
		if present <= wide {
			continue
		}
		*precision = wide
		if f.Solve() && f.Gain > before+required*prior.schwarzMultiple {
			return true
		}
		*precision = present
	}
	return false
}

// trialMixtures are the values of logitShare, distance and logRatio that are tried.
var trialMixtures = [][]float64{
	{-0.7, 1.6, 0.7},  // skewed to the right
	{-0.7, -1.6, 0.7}, // skewed to the left
	{-2, 0, 1},        // with heavy tails
}

// mixturePriors are on the same three. They expect the second component to be the rarer and the wider.
var mixturePriors = []newton.Prior{{Mean: -1.5, SD: 1.5}, {Mean: 0, SD: 2}, {Mean: 0.8, SD: 0.6}}

// tryMixture evaluates each trial mixture at the present variance, and takes up the best if it gains what is required.
func (n *normal) tryMixture(f *Fit, o *jointObjective, required float64) bool {
	if n.mixed || n.tied {
		return false
	}
	n.mixed = true
	o.layOut(f)
	var chosen []float64
	best := f.LogLikelihood + required
	for _, mixture := range trialMixtures {
		theta := slices.Concat(f.Theta, mixture)
		theta[len(f.Spline.Columns)] -= math.Log(mixtureVariance(mixture)) / 2
		if value := o.Value(theta); value > best {
			chosen, best = theta, value
		}
	}
	if chosen == nil {
		n.mixed = false
		o.layOut(f)
		return false
	}
	f.Posterior = f.Extended(chosen[len(f.Theta):], mixturePriors)
	copy(f.Theta, chosen)
	f.Evaluate(o)
	return true
}

// mixtureVariance returns that of ε, given logitShare, distance and logRatio.
func mixtureVariance(mixture []float64) float64 {
	p, gap, varianceRatio := prob.Logistic(mixture[0]), mixture[1], math.Exp(2*mixture[2])
	return 1 - p + p*varianceRatio + p*(1-p)*gap*gap
}

func (n *normal) isPlain() bool { return !n.mixed && !n.tied }

func (n *normal) summary(own []float64, x float64) (sd float64, nonNormal bool) {
	terms := scaleTerms(x)
	variance := math.Exp(2 * linalg.Dot(terms[:], own))
	if n.mixed {
		variance *= mixtureVariance(own[len(terms):])
	}
	return math.Sqrt(variance + n.minVariance), n.mixed
}
