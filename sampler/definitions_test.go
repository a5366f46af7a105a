package sampler_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

func one(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func given(holds bool, v float64) float64 {
	if !holds {
		return math.NaN()
	}
	return v
}

func always(what string, holds func(subject) bool) claim {
	return claim{"the share for which " + what, 1, func(s subject) float64 { return one(holds(s)) }}
}

func product(a, b int, mean float64) claim {
	return claim{fmt.Sprintf("E e%d·e%d", a+1, b+1), mean, func(s subject) float64 { return s.e[a] * s.e[b] }}
}

func shift(k int, mean float64) claim {
	return claim{fmt.Sprintf("E e%d", k+1), mean, func(s subject) float64 { return s.e[k] }}
}

func isMultiple(w, unit float64) bool { return math.Abs(w/unit-math.Round(w/unit)) < 1e-9 }

// follows claims that the errors have that distribution function, and are independent of each other and of X.
func follows(cdf func(float64) float64) []claim {
	claims := []claim{shift(0, 0), product(1, 1, 1), product(0, 1, 0), {"E e·X", 0, func(s subject) float64 { return s.e[0] * s.x }}}
	for _, at := range []float64{-2, -1, -0.3, 0.5, 1.5, 3} {
		if rarer := min(cdf(at), 1-cdf(at)); rarer > 0 && rarer*draws < 20 { // too few to have a standard error
			continue
		}
		claims = append(claims, claim{fmt.Sprint("the share below ", at), cdf(at), func(s subject) float64 { return one(s.e[1] < at) }})
	}
	return claims
}

// grows claims that the mean square of noise is 1, and goes as exp(2gz) for a standard normal X.
func grows(g float64, noise func(subject) float64) []claim {
	phi := distuv.UnitNormal.CDF
	norm := math.Exp(2*g*g)*(phi(2-2*g)-phi(-2-2*g)) + phi(-2)*2*math.Cosh(4*g)
	claims := []claim{{"the mean variance", 1, func(s subject) float64 { return noise(s) * noise(s) }}}
	for _, part := range [][2]float64{{-9, -2}, {-2, 0}, {0, 2}, {2, 9}} {
		claims = append(claims, claim{fmt.Sprint("the scaled variance for X in ", part), 1, func(s subject) float64 {
			return given(s.x > part[0] && s.x < part[1], noise(s)*noise(s)*norm/math.Exp(2*g*min(max(s.x, -2), 2)))
		}})
	}
	return claims
}

func grid(law, repeats, flaw string) scenarios.Grid {
	return scenarios.Grid{Errors: []string{law}, Repeats: []string{repeats}, Flaws: []string{flaw}}
}

var laplace = distuv.Laplace{Scale: 1 / math.Sqrt2}

func laws() []definition {
	return []definition{
		{grid: grid("laplace", "2", "none"), claims: follows(laplace.CDF)},
		{grid: grid("normal", "2", "none"), claims: follows(distuv.UnitNormal.CDF)},
		{grid: grid("skewed", "2", "none"), claims: follows(func(e float64) float64 { return distuv.Gamma{Alpha: 2, Beta: 1}.CDF(2 + math.Sqrt2*e) })},
		{grid: grid("student", "2", "none"), claims: follows(func(e float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: 5}.CDF(e * math.Sqrt(5.0/3)) })},
	}
}

func plans() []definition {
	cut := distuv.Normal{Sigma: math.Sqrt(1.25)}.Quantile(0.75) // of a first reading with normal error
	again := func(s subject) bool { return len(s.w) == 2 }
	return []definition{
		{grid: grid("laplace", "1:0.7+3:0.3", "none"), claims: []claim{
			{"the share measured three times", 0.3, func(s subject) float64 { return one(len(s.w) == 3) }},
			{"their mean X", 0, func(s subject) float64 { return given(len(s.w) == 3, s.x) }},
		}},
		{grid: grid("skewed", "2x3", "none"), claims: []claim{
			always("the visits are right", func(s subject) bool { return slices.Equal(s.visits, []int{1, 1, 1, 2, 2, 2}) }),
			product(5, 5, 1), product(0, 1, 0), product(0, 3, 0),
		}},
		{grid: grid("normal", "top:0.25", "none"), claims: []claim{
			{"the share measured again", 0.25, func(s subject) float64 { return one(again(s)) }},
			always("a high first reading decides", func(s subject) bool { return math.Abs(s.w[0]-cut) < 0.02 || again(s) == (s.w[0] > cut) }),
			{"the second error's mean", 0, func(s subject) float64 { return given(again(s), s.e[len(s.e)-1]) }},
			{"the first error's mean, for those", 0.5 / math.Sqrt(1.25) * distuv.UnitNormal.Prob(distuv.UnitNormal.Quantile(0.75)) / 0.25,
				func(s subject) float64 { return given(again(s), s.e[0]) }},
		}},
	}
}

func flaws() []definition {
	limit, top := distuv.UnitNormal.Quantile(0.2), distuv.UnitNormal.Quantile(0.9)
	chisq := distuv.ChiSquared{K: 3}
	growth := func(x float64) float64 { return math.Exp(-0.8 * min(max((x-3)/math.Sqrt(6), -2), 2)) }
	meanGrowth := quad.Fixed(func(x float64) float64 { return growth(x) * chisq.Prob(x) }, 0, 60, 4000, nil, 0)
	quarticSD := math.Sqrt(0.1 * (1.0/630 - 1.0/900))
	noiseOfY := func(s subject) float64 { return (s.y - s.x*s.x*(1-s.x)*(1-s.x)) / quarticSD }
	return []definition{
		{grid("laplace", "3", "correlated:0.5"), false, []claim{shift(0, 0), product(2, 2, 1), product(0, 1, 0.5), product(0, 2, 0.5)}},
		{grid("skewed", "2x2", "correlated:0.3"), false, []claim{product(0, 0, 1), product(0, 1, 0.3), product(2, 3, 0.3), product(1, 2, 0)}},
		{grid("laplace", "2", "spread:0.4"), true, append(grows(0.4, func(s subject) float64 { return s.e[1] }), product(0, 1, 0))},
		{grid("laplace", "2", "spread:-0.4").With(scenarios.Grid{Targets: []string{"chisq"}}), true, []claim{
			product(0, 0, 1), {"the scaled variance", 1, func(s subject) float64 { return s.e[0] * s.e[0] * meanGrowth / growth(s.x) }},
		}},
		{grid("laplace", "2x2", "drift:-0.5"), true, []claim{shift(0, 0), shift(1, -0.5), shift(3, -1.5), product(0, 0, 1)}},
		{grid("laplace", "2x3", "visitdrift:-0.5"), true, []claim{shift(0, 0), shift(2, -1), shift(3, 0), shift(4, -0.5), product(3, 3, 1)}},
		{grid("laplace", "2", "outliers:0.1"), false, []claim{
			product(0, 0, 10.9), product(0, 1, 0),
			{"the share below −2σ", 0.9*laplace.CDF(-2) + 0.1*laplace.CDF(-0.2), func(s subject) float64 { return one(s.e[1] < -2) }},
			{"E e1²·e2²", 10.9 * 10.9, func(s subject) float64 { return math.Pow(s.e[0]*s.e[1], 2) }},
		}},
		{grid("student", "2x3", "outliers:0.2+correlated:0.5"), false, []claim{product(0, 0, 20.8), product(0, 1, 0.5*2.8*2.8), product(0, 3, 0)}},
		{grid("laplace", "2", "rounded:1.5"), true, []claim{
			always("readings are multiples", func(s subject) bool { return isMultiple(s.w[0], 1.5*s.sigma) && isMultiple(s.w[1], 1.5*s.sigma) }),
			shift(0, 0), product(0, 0, 1+1.5*1.5/12), // Sheppard's correction
		}},
		{grid("laplace", "2", "heaped:0.3"), true, []claim{
			{"the share on a heap", 0.3, func(s subject) float64 { return one(isMultiple(s.w[0], 2.5*s.sigma)) }},
			{"the share with both on one", 0.09, func(s subject) float64 {
				return one(isMultiple(s.w[0], 2.5*s.sigma) && isMultiple(s.w[1], 2.5*s.sigma))
			}},
			shift(1, 0), product(1, 1, 1+0.3*2.5*2.5/12),
		}},
		{grid("normal", "2", "censored:0.2"), true, []claim{
			{"the share censored", distuv.UnitNormal.CDF(limit / math.Sqrt(1.25)), func(s subject) float64 { return one(s.censored[1]) }},
			always("just the marked readings are the limit", func(s subject) bool { return s.w[0] > limit-1e-5 && s.censored[0] == (s.w[0] < limit+1e-5) }),
		}},
		{grid("laplace", "2", "yspread:0.7").With(scenarios.Grid{Curves: []string{"quartic"}}), false, grows(0.7, noiseOfY)},
		{grid("normal", "2", "individual:0.4"), true, []claim{
			shift(0, 0), product(0, 0, 1), product(0, 1, 0),
			{"E e1²·e2²", math.Exp(4 * 0.4 * 0.4), func(s subject) float64 { return math.Pow(s.e[0]*s.e[1], 2) }},
			{"E X·e1²", 0, func(s subject) float64 { return s.x * s.e[0] * s.e[0] }},
		}},
		{grid("skewed", "2x2", "serial:0.6"), true, []claim{shift(3, 0), product(0, 0, 1), product(3, 3, 1), product(0, 1, 0.6), product(1, 2, 0.6), product(0, 3, 0.216)}},
		{grid("laplace", "3", "correlated:0.5+serial:-0.6"), true, []claim{product(2, 2, 1), product(0, 1, 0.5-0.3), product(0, 2, 0.5+0.18)}},
		{grid("laplace", "3", "raters:0"), false, follows(laplace.CDF)}, // its shifts have a test of their own
		{grid("normal", "2", "floor:0.2+ceiling:0.1"), true, []claim{
			{"the share on the floor", distuv.UnitNormal.CDF(limit / math.Sqrt(1.25)), func(s subject) float64 { return one(s.w[0] < limit+1e-5) }},
			{"the share on the ceiling", distuv.UnitNormal.CDF(-top / math.Sqrt(1.25)), func(s subject) float64 { return one(s.w[1] > top-1e-5) }},
			always("readings are within them, and unmarked", func(s subject) bool { return s.w[0] > limit-1e-5 && s.w[0] < top+1e-5 && !s.censored[0] }),
		}},
		{grid("laplace", "2", "zeros:0.3").With(scenarios.Grid{Targets: []string{"gamma(3,2)"}}), true, []claim{
			{"the share of zeros", 0.3, func(s subject) float64 { return one(s.w[0] == 0) }},
			{"the share with two", 0.09, func(s subject) float64 { return one(s.w[0]+s.w[1] == 0) }},
			always("no reading is negative", func(s subject) bool { return s.w[0] >= 0 }),
			shift(0, 0), product(0, 1, 0),
			{"the factor's mean", 1, func(s subject) float64 { return given(s.w[1] > 0, 0.7*s.w[1]/s.x) }},
			{"its error's variance", 1, func(s subject) float64 { return given(s.w[1] > 0, math.Pow((0.7*s.w[1]-s.x)/s.sigma, 2)) }},
		}},
		{grid("laplace", "top:0.9", "censored:0.2+rounded:1+drift:1+spread:0.4"), true, []claim{
			always("rounding and the limit come last", func(s subject) bool {
				last := len(s.w) - 1
				return s.w[last] > limit-1e-5 && s.censored[last] != isMultiple(s.w[last], s.sigma)
			}),
		}},
	}
}

func TestEachLawPlanAndFlawKeepsToItsDefinition(t *testing.T) {
	var tried []string
	for _, d := range slices.Concat(laws(), plans(), flaws()) {
		check(t, d)
		tried = append(tried, d.grid.Errors[0])
		for flaw := range strings.SplitSeq(d.grid.Flaws[0], "+") {
			name, _, _ := strings.Cut(flaw, ":")
			tried = append(tried, name)
		}
	}
	for _, e := range scenarios.Builtin().Errors {
		if !slices.Contains(tried, e.Name) {
			t.Errorf("the law %s has no definition here", e.Name)
		}
	}
	for _, f := range scenarios.Builtin().Flaws {
		if !slices.Contains(tried, f.Name) {
			t.Errorf("the flaw %s has no definition here", f.Name)
		}
	}
}

func TestQuantilesMatchClosedForms(t *testing.T) {
	for _, p := range []float64{0.001, 0.1, 0.5, 0.9, 0.999} {
		near(t, "a normal quantile", sampler.Quantile(sampler.Mixture{{Weight: 1, Mean: 3, SD: 2}}, p), distuv.Normal{Mu: 3, Sigma: 2}.Quantile(p), 2e-4) // Support leaves out 6e-7
		near(t, "a χ² quantile", sampler.Quantile(sampler.ChiSquared{K: 3}, p)/distuv.ChiSquared{K: 3}.Quantile(p), 1, 1e-4)
		near(t, "a uniform quantile", sampler.Quantile(sampler.Uniform{Max: 2}, p), 2*p, 1e-9)
	}
}
