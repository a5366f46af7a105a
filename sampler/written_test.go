package sampler_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// reference is a law as gonum gives it.
type reference interface {
	CDF(x float64) float64
	Prob(x float64) float64
	Mean() float64
	Variance() float64
}

// mirrored is the law of shift − Z.
type mirrored struct {
	reference
	shift float64
}

func (m mirrored) CDF(x float64) float64  { return 1 - m.reference.CDF(m.shift-x) }
func (m mirrored) Prob(x float64) float64 { return m.reference.Prob(m.shift - x) }
func (m mirrored) Mean() float64          { return m.shift - m.reference.Mean() }

// positive gives a law the distribution function that gonum leaves undefined below zero.
type positive struct{ reference }

func (p positive) CDF(x float64) float64 { return p.reference.CDF(max(x, 0)) }

// mixed is a with chance p, and otherwise b.
type mixed struct {
	p    float64
	a, b reference
}

func (m mixed) CDF(x float64) float64  { return m.p*m.a.CDF(x) + (1-m.p)*m.b.CDF(x) }
func (m mixed) Prob(x float64) float64 { return m.p*m.a.Prob(x) + (1-m.p)*m.b.Prob(x) }
func (m mixed) Mean() float64          { return m.p*m.a.Mean() + (1-m.p)*m.b.Mean() }
func (m mixed) Variance() float64 {
	return m.p*m.a.Variance() + (1-m.p)*m.b.Variance() + m.p*(1-m.p)*math.Pow(m.a.Mean()-m.b.Mean(), 2)
}

var writtenLaws = map[string]reference{
	"normal(3,2)":      distuv.Normal{Mu: 3, Sigma: 2},
	"lognormal(1,0.5)": positive{distuv.LogNormal{Mu: 1, Sigma: 0.5}},
	"gamma(3,2)":       distuv.Gamma{Alpha: 3, Beta: 2},
	"exponential(4)":   distuv.Exponential{Rate: 4},
	"chisq(1.5)":       positive{distuv.ChiSquared{K: 1.5}},
	"125+15*t(5)":      distuv.StudentsT{Mu: 125, Sigma: 15, Nu: 5},
	"beta(0.8,3)":      distuv.Beta{Alpha: 0.8, Beta: 3},
	"uniform(-1,3)":    distuv.Uniform{Min: -1, Max: 3},
	"laplace(1,2)":     distuv.Laplace{Mu: 1, Scale: 2},
	"10-gamma(2,1)":    mirrored{distuv.Gamma{Alpha: 2, Beta: 1}, 10},

	"mix(0.3:normal(-2,1),0.7:normal(2,1))":     mixed{0.3, distuv.Normal{Mu: -2, Sigma: 1}, distuv.Normal{Mu: 2, Sigma: 1}},
	"mix(0.9:normal(0,1),0.1:laplace(0,2))":     mixed{0.9, distuv.UnitNormal, distuv.Laplace{Scale: 2}},
	"mix(0.5:uniform(0,1),0.5:lognormal(0,.3))": mixed{0.5, distuv.UnitUniform, positive{distuv.LogNormal{Sigma: 0.3}}},
}

// distributed claims that a statistic has the law.
func distributed(l reference, statistic func(subject) float64) []claim {
	claims := []claim{{"the mean", l.Mean(), statistic}}
	for _, z := range []float64{-1.5, -0.8, -0.2, 0.5, 1.5, 2.5} {
		at := l.Mean() + z*math.Sqrt(l.Variance())
		claims = append(claims, claim{fmt.Sprint("the share below ", at), l.CDF(at), func(s subject) float64 { return one(statistic(s) < at) }})
	}
	return claims
}

func TestEachWrittenLawKeepsToItsDefinitionInEachRole(t *testing.T) {
	tried := ""
	for text, l := range writtenLaws {
		tried += " " + text
		standard := func(e float64) float64 { return l.CDF(l.Mean() + e*math.Sqrt(l.Variance())) }
		// The roles are independent, so one draw shows all three.
		check(t, definition{
			grid: scenarios.Grid{Targets: []string{text}, Errors: []string{text}, Curves: []string{"x"}, Noises: []string{text}},
			claims: slices.Concat(
				distributed(l, func(s subject) float64 { return s.x }),
				follows(standard),
				distributed(l, func(s subject) float64 { return s.y - s.x + l.Mean() }),
			),
		})
	}
	for _, usage := range law.Usages() {
		if name, _, _ := strings.Cut(usage, "("); !strings.Contains(tried, name+"(") {
			t.Errorf("the law %s has no definition here", usage)
		}
	}
	// The mean square of t(3) settles too slowly for the claims of follows.
	t3 := distuv.StudentsT{Sigma: 1 / math.Sqrt(3), Nu: 3}
	check(t, definition{grid: grid("t(3)", "2x2", "none"), unknown: true, claims: distributed(t3, func(s subject) float64 { return s.e[3] })})
	// A uniform error's transform changes sign, which the law of a visit's mean must keep.
	check(t, definition{grid: grid("uniform(0,1)", "2x2", "correlated:0.9"), claims: []claim{product(0, 1, 0.9)}})
}

func TestAWrittenDensityHasItsLawsValues(t *testing.T) {
	for text, l := range writtenLaws {
		cells, err := scenarios.Builtin().Cells(scenarios.Grid{Targets: []string{text}})
		if err != nil {
			t.Fatal(err)
		}
		d := cells[0].Model.X
		near(t, text+": the variance", d.Variance()/l.Variance(), 1, 1e-12)
		for _, p := range []float64{0.001, 0.3, 0.9} {
			x := sampler.Quantile(d, p)
			near(t, text+": a quantile's share", l.CDF(x), p, 1e-9)
			near(t, text+": the density there", d.PDF(x)/l.Prob(x), 1, 1e-9)
		}
		spectral, closed := d.(sampler.Spectral)
		if !closed {
			continue
		}
		const center = 0.3
		step, cf := 0.4/math.Sqrt(l.Variance()), make([]complex128, 9)
		spectral.CF(cf, step, center)
		r, drawn := new(sampler.Stream).Start(1, text, 1), make([]complex128, len(cf))
		for range draws {
			x := d.Rand(r)
			for k := range drawn {
				drawn[k] += cmplx.Rect(1.0/draws, float64(k)*step*(x-center))
			}
		}
		for k := range cf {
			near(t, text+": the transform's error", cmplx.Abs(cf[k]-drawn[k]), 0, 4/math.Sqrt(draws))
		}
	}
}

func TestEachFamilyKeepsToItsDefinition(t *testing.T) {
	regression := func(curve, family string, dispersion float64) scenarios.Grid {
		return scenarios.Grid{Curves: []string{curve}, Families: []string{family}, Dispersions: []float64{dispersion}}
	}
	// moments claims that Y has that mean and variance at each X, and the chance of zero that zero gives.
	moments := func(mean func(x float64) float64, variance, zero func(mean float64) float64) []claim {
		residual := func(s subject) float64 { return (s.y - mean(s.x)) / math.Sqrt(variance(mean(s.x))) }
		return []claim{
			{"the mean residual", 0, residual},
			{"its trend in X", 0, func(s subject) float64 { return residual(s) * s.x }},
			{"its mean square", 1, func(s subject) float64 { return residual(s) * residual(s) }},
			{"the excess of zeros", 0, func(s subject) float64 { return one(s.y == 0) - zero(mean(s.x)) }},
		}
	}
	whole := always("Y is a count", func(s subject) bool { return s.y >= 0 && s.y == math.Trunc(s.y) })
	rare := func(x float64) float64 { return 0.2 * math.Exp(0.4*x) }
	large := func(x float64) float64 { return 40 * math.Exp(0.4*x) }
	logistic := func(x float64) float64 { return 1 / (1 + math.Exp(1-x)) }
	itself := func(m float64) float64 { return m }
	poissonZero := func(m float64) float64 { return math.Exp(-m) }
	never := func(float64) float64 { return 0 }
	for _, d := range []definition{
		{grid: regression("0.2*exp(0.4*x)", "count", 0), claims: append(moments(rare, itself, poissonZero), whole)},
		{grid: regression("40*exp(0.4*x)", "count", 0), claims: append(moments(large, itself, never), whole)},
		{grid: regression("0.2*exp(0.4*x)", "count", 2), claims: append(moments(rare,
			func(m float64) float64 { return m + 2*m*m }, func(m float64) float64 { return math.Pow(1+2*m, -0.5) }), whole)},
		{grid: regression("plogis(x-1)", "binary", 0), claims: append(moments(logistic,
			func(m float64) float64 { return m * (1 - m) }, func(m float64) float64 { return 1 - m }),
			always("Y is 0 or 1", func(s subject) bool { return s.y == 0 || s.y == 1 }))},
		// The variance of x over [−3, 3] is 3, and the paper's noise has a tenth of that.
		{grid: regression("x", "continuous", 0).With(scenarios.Grid{Ranges: []string{"-3:3"}}), claims: moments(itself, func(float64) float64 { return 0.3 }, never)},
		{grid: regression("line", "", 0).With(scenarios.Grid{Noises: []string{"normal(5,2)"}}), claims: moments(itself, func(float64) float64 { return 4 }, never)},
	} {
		check(t, d)
	}
}

// The shifts are the same throughout a dataset, so the checker sees only that, and their law needs many datasets.
func TestRatersShiftsAreDrawnForEachDataset(t *testing.T) {
	cells, err := scenarios.Builtin().Cells(scenarios.Grid{Targets: []string{"normal"}, N: []int{50}, Repeats: []string{"3"}, Flaws: []string{"raters:2"}})
	if err != nil {
		t.Fatal(err)
	}
	var d sampler.Dataset
	var means, squares, products []float64
	for dataset := range 5000 {
		m := cells[0].Model
		m.Draw(&d, new(sampler.Stream).Start(1, "", dataset))
		var shifts [3]float64
		for j := range d.W {
			for k, e := range subjectOf(&d, j, m.ErrorSD()).e {
				shifts[k] += e / 50
			}
		}
		means, squares, products = append(means, shifts[0]), append(squares, shifts[2]*shifts[2]), append(products, shifts[0]*shifts[1])
	}
	nearMean(t, "the mean shift", means, 0)
	nearMean(t, "the mean square of a column's mean error", squares, 4+1.0/50)
	nearMean(t, "the product of two columns'", products, 0)
}
