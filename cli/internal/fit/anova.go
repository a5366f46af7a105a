package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
)

// The sums over subjects, each of a weight w times the term named. A subject has n repeats with mean m, and a = w·n.
const (
	sumOne = iota
	sumM
	sumN
	sumNM
	sumNMM
	sumNA
	sumA
	// sumSquares is of its repeats about m, and sumFreedom of n − 1.
	sumSquares
	sumFreedom
	// With visits the repeats are their means. These are of the squares within visits, their degrees of
	// freedom, and (n − 1) times the share of a reading's own variance that is averaged away.
	sumInside
	sumInsideFreedom
	sumAveraged
	// These are of a known error variance, and a times that.
	sumKnown
	sumKnownA
	// After a logarithm these are of 1/n, and of exp(X) and exp(2X) as m shows them.
	sumInverseN
	sumExp
	sumExpExp
	sumCount
)

type sums [sumCount]float64

// What the analysis of variance estimates.
const (
	trueMean = iota
	trueVariance
	// repeatVariance is that of a repeat's error, and errorVariance that of a reading's. They differ only with visits.
	repeatVariance
	errorVariance
	reliability
	expMean
	expVariance
	componentCount
)

type components [componentCount]float64

// anova is the one-way analysis of variance with subjects as random effects. Unweighted, it is the textbook's for
// unequal groups. Its intervals come from the jackknife, so they need no normal law.
type anova struct {
	estimator.Data
	repeats [][]float64
	// given is the variance of a repeat's error if its law is known, or NaN.
	given float64
	log   bool
	// center is taken from the means, and heaviest from the weights, for the sake of rounding. noise is a first estimate of a repeat's.
	center, heaviest, noise float64

	total     sums
	estimates components
	// Each has a standard error, on so many degrees of freedom.
	errors, freedom components
}

func newAnova(s *estimator.Sample, given float64, log bool) *anova {
	a := &anova{Data: s.Data(), repeats: s.Repeats(), given: given, log: log, heaviest: 1}
	a.center = stat.Mean(a.repeats[0], nil)
	if a.Weights != nil {
		a.heaviest = slices.Max(a.Weights)
	}
	a.sum()
	if log { // again, now that the error is known
		a.noise = a.estimates[repeatVariance]
		a.sum()
	}
	a.jackknife()
	return a
}

func (a *anova) sum() {
	a.total = sums{}
	for j := range a.repeats {
		terms := a.terms(j)
		floats.Add(a.total[:], terms[:])
	}
	a.estimates = a.solve(&a.total)
}

// squares returns the sum of those about the mean.
func squares(values []float64) (mean, sum float64) {
	mean = stat.Mean(values, nil)
	for _, v := range values {
		sum += (v - mean) * (v - mean)
	}
	return mean, sum
}

func (a *anova) terms(j int) (s sums) {
	w, n, noise := 1.0, float64(len(a.repeats[j])), a.noise
	if a.Weights != nil {
		w = a.Weights[j] / a.heaviest
	}
	mean, between := squares(a.repeats[j])
	m := mean - a.center
	s = sums{sumOne: 1, sumM: m, sumN: n, sumNM: n * m, sumNMM: n * m * m, sumNA: n * w * n, sumA: w * n, sumSquares: between, sumFreedom: n - 1}
	if a.Visits != nil {
		a.addVisits(&s, j)
	}
	if a.ErrorSD != nil {
		noise = a.ErrorSD[j] * a.ErrorSD[j]
		s[sumKnown], s[sumKnownA] = noise, w*n*noise
	}
	if a.log { // the mean error is taken as normal
		s[sumInverseN], s[sumExp], s[sumExpExp] = 1/n, math.Exp(mean-noise/(2*n)), math.Exp(2*mean-2*noise/n)
	}
	floats.Scale(w, s[:])
	return s
}

func (a *anova) addVisits(s *sums, j int) {
	labels, sizes := make([]int, 0, 8), make([]float64, 0, 8)
	for k, label := range a.Visits[j] {
		i := slices.Index(labels, label)
		if i < 0 {
			i, labels, sizes = len(labels), append(labels, label), append(sizes, 0)
		}
		sizes[i]++
		s[sumInside] += (a.W[j][k] - a.repeats[j][i]) * (a.W[j][k] - a.repeats[j][i])
	}
	for _, size := range sizes {
		s[sumInsideFreedom] += size - 1
		s[sumAveraged] += s[sumFreedom] / s[sumN] * (1 - 1/size)
	}
}

// solve equates the sums of squares with their expectations.
func (a *anova) solve(s *sums) (c components) {
	noise := s[sumSquares] / s[sumFreedom]
	if !math.IsNaN(a.given) {
		noise = a.given
	}
	inMeans := noise * (s[sumOne] - s[sumA]/s[sumN])
	if a.ErrorSD != nil {
		noise, inMeans = s[sumKnown]/s[sumOne], s[sumKnown]-s[sumKnownA]/s[sumN]
	}
	c[trueMean] = a.center + s[sumM]/s[sumOne]
	c[trueVariance] = (s[sumNMM] - s[sumNM]*s[sumNM]/s[sumN] - inMeans) / (s[sumN] - s[sumNA]/s[sumN])
	c[repeatVariance], c[errorVariance] = noise, noise
	if s[sumAveraged] > 0 {
		c[errorVariance] += s[sumInside] / s[sumInsideFreedom] * s[sumAveraged] / s[sumFreedom]
	}
	c[reliability] = c[trueVariance] / (c[trueVariance] + c[errorVariance])
	if a.log {
		more := (noise - a.noise) * s[sumInverseN] / s[sumOne]
		c[expMean] = s[sumExp] / s[sumOne] * math.Exp(-more/2)
		c[expVariance] = s[sumExpExp]/s[sumOne]*math.Exp(-2*more) - c[expMean]*c[expMean]
	}
	return c
}

// jackknife takes the degrees of freedom from the kurtosis of the changes, as Satterthwaite would. So they are few if a few subjects decide.
func (a *anova) jackknife() {
	var second, fourth components
	for j := range a.repeats {
		rest := a.terms(j)
		floats.SubTo(rest[:], a.total[:], rest[:])
		for i, v := range a.solve(&rest) {
			square := (v - a.estimates[i]) * (v - a.estimates[i])
			second[i], fourth[i] = second[i]+square, fourth[i]+square*square
		}
	}
	n := float64(len(a.repeats))
	for i, sum := range second {
		a.errors[i], a.freedom[i] = math.Sqrt(sum*(n-1)/n), n-1
		if freedom := 2 / (fourth[i]/sum/sum - 1/n); freedom > 0 && freedom < n-1 {
			a.freedom[i] = freedom
		}
	}
}

// studentLimit leaves the level between its negative and itself.
func studentLimit(level, freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + level) / 2)
}

func (a *anova) reach(component int, level float64) float64 {
	return studentLimit(level, a.freedom[component]) * a.errors[component]
}

func (a *anova) mean(component int, level float64) estimator.Interval {
	v, reach := a.estimates[component], a.reach(component, level)
	return estimator.Interval{Estimate: v, Low: v - reach, High: v + reach}
}

// sd returns the root of a variance. The interval is even in the logarithm of that plus an offset.
func (a *anova) sd(component int, offset, level float64) estimator.Interval {
	v, factor := a.estimates[component]+offset, 1.0
	if v != 0 {
		factor = math.Exp(a.reach(component, level) / math.Abs(v))
	}
	return mapped(estimator.Interval{Estimate: v, Low: v / factor, High: v * factor}, func(v float64) float64 { return math.Sqrt(max(v-offset, 0)) })
}

// perSubject is the mean number of repeats.
func (a *anova) perSubject() float64 { return a.total[sumN] / a.total[sumOne] }

func (a *anova) trueSD(level float64) estimator.Interval {
	return a.sd(trueVariance, a.estimates[repeatVariance]/a.perSubject(), level)
}

// reliability has an interval that is even in Fisher's z, the log of (1 + (k − 1)·ρ)/(1 − ρ).
func (a *anova) reliability(level float64) estimator.Interval {
	k, rho := a.perSubject(), max(a.estimates[reliability], 0)
	if rho == 1 {
		return estimator.Interval{Estimate: 1, Low: 1, High: 1}
	}
	ratio, factor := (1+(k-1)*rho)/(1-rho), math.Exp(a.reach(reliability, level)*k/((1+(k-1)*rho)*(1-rho)))
	back := func(ratio float64) float64 { return max(1-k/(ratio+k-1), 0) }
	return estimator.Interval{Estimate: rho, Low: back(ratio / factor), High: back(ratio * factor)}
}

// predictor returns the best linear prediction of a subject's true value, with an interval as if all were normal. It is nil without an error variance.
func (a *anova) predictor(level float64) func(j int) (estimator.Interval, error) {
	c := a.estimates
	if !(c[trueVariance] > 0) {
		return nil
	}
	limit := studentLimit(level, a.freedom[repeatVariance])
	return func(j int) (estimator.Interval, error) {
		noise := c[repeatVariance] / float64(len(a.repeats[j]))
		kept := c[trueVariance] / (c[trueVariance] + noise)
		x, reach := c[trueMean]+kept*(stat.Mean(a.repeats[j], nil)-c[trueMean]), limit*math.Hypot(math.Sqrt(kept*noise), (1-kept)*a.errors[trueMean])
		return estimator.Interval{Estimate: x, Low: x - reach, High: x + reach}, nil
	}
}

// mapped applies a rising function.
func mapped(i estimator.Interval, f func(float64) float64) estimator.Interval {
	return estimator.Interval{Estimate: f(i.Estimate), Low: f(i.Low), High: f(i.High)}
}
