package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/sampler"
)

// The ranges in this file and in stress_response.go are those of real studies, and docs/stress.md lists them. They were
// fixed before any estimator was run on them. Changing one changes what the documented figures mean.

// defaultProblems are drawn by the study stress, unless a flag says otherwise.
const defaultProblems = 200

// drawProblems returns a grid of one cell for each of g's problems. The axes that g lists replace those that are drawn.
func (g Grid) drawProblems() ([]Grid, error) {
	if g.Problems < 0 || g.Problems > maxCells {
		return nil, fmt.Errorf("the number of problems must be from 1 to %d, not %d", maxCells, g.Problems)
	}
	grids := make([]Grid, g.Problems)
	for i := range grids {
		// A problem has a stream of its own, so that asking for more keeps the first ones.
		p := problemDrawer{new(sampler.Stream).Start(g.Seed, "problem", i+1)}
		flawed := i%2 == 1
		problem, err := p.problem(flawed)
		if err != nil {
			return nil, err
		}
		grids[i] = problem.With(g)
		grids[i].ownScoresOnly = len(g.Scores) == 0
	}
	return grids, nil
}

// problemDrawer draws the parts of one problem.
type problemDrawer struct{ *rand.Rand }

// drawnDigits are kept of each number that is drawn, so that a problem is short to write, and the same on every machine.
const drawnDigits = 2

// between returns a number that is uniform from low to high.
func (p problemDrawer) between(low, high float64) float64 {
	return formula.Round(low+(high-low)*p.Float64(), drawnDigits)
}

// logBetween returns a number whose logarithm is uniform.
func (p problemDrawer) logBetween(low, high float64) float64 {
	return formula.Round(low*math.Pow(high/low, p.Float64()), drawnDigits)
}

func (p problemDrawer) oneOf(choices ...string) string { return choices[p.IntN(len(choices))] }

func (p problemDrawer) sign() float64 { return float64(2*p.IntN(2) - 1) }

func (p problemDrawer) problem(flawed bool) (Grid, error) {
	const aboveQuantile = 0.7 // near which the score above has its value
	regression := p.IntN(2) == 0
	var flaw drawnFlaw
	if flawed {
		flaw = p.flaw(regression)
	}
	target := p.target(flaw.needsPositiveX)
	x, err := law.Parse(target)
	if err != nil {
		return Grid{}, err
	}
	n := int(p.logBetween(30, 5000))
	g := Grid{
		Targets:    []string{target},
		Errors:     []string{p.oneOf("normal", "normal", "laplace", "student", "skewed", "lognormal(0,0.5)", "t(4)", "uniform(0,1)")},
		NSR:        []float64{p.logBetween(0.05, 3)},
		N:          []int{n},
		Repeats:    []string{p.plan(n)},
		Flaws:      []string{flaw.text(p)},
		Estimators: []string{"likelihood", "unknown", "adaptive"},
		Scores:     []string{"coverage", "mean", "sd", "reliability", fmt.Sprint("above:", formula.Round(x.Quantile(aboveQuantile), drawnDigits))},
	}
	if regression {
		return g.With(p.response(p.sampleOf(x), flaw.needsNoise)), nil
	}
	g.Scores = append(g.Scores, "quantile:0.1", "quantile:0.5", "tail:0.9")
	return g, nil
}

// target returns a law of X.
func (p problemDrawer) target(positive bool) string {
	positives := []string{
		fmt.Sprintf("gamma(%g,1)", p.logBetween(1, 8)),
		fmt.Sprintf("lognormal(0,%g)", p.between(0.3, 0.8)),
		fmt.Sprintf("beta(%g,%g)", p.logBetween(1, 5), p.logBetween(1, 5)),
		"uniform(0,1)",
	}
	if positive {
		return p.oneOf(positives...)
	}
	share := p.between(0.25, 0.5)
	bimodal := fmt.Sprintf("mix(%g:normal(0,1),%.2g:normal(%g,1))", share, 1-share, p.between(2.5, 5))
	heavy := fmt.Sprintf("t(%g)", p.between(4, 10))
	return p.oneOf(append(positives, "normal(0,1)", "normal(0,1)", heavy, bimodal, bimodal)...)
}

// plan returns how n subjects are measured.
func (p problemDrawer) plan(n int) string {
	const leastRepeated = 15 // subjects in a substudy
	share := max(p.between(0.1, 0.5), math.Ceil(100*leastRepeated/float64(n))/100)
	substudy := func(repeats int) string { return fmt.Sprintf("1:%.2g+%d:%g", 1-share, repeats, share) }
	several := fmt.Sprint(3 + p.IntN(5))
	visits := p.oneOf("2x2", "2x3", "3x2")
	return p.oneOf("2", "2", "2", several, several, visits, visits, substudy(2), substudy(3), fmt.Sprint("top:", share))
}

// drawnFlaw is a flaw with the range of its strength. The zero value is none.
type drawnFlaw struct {
	name      string
	low, high float64
	// signed is set if the strength may be negative too.
	signed bool
	// These say what the rest of the problem must have. A response with a noise is continuous.
	needsPositiveX, needsNoise bool
}

var drawnFlaws = []drawnFlaw{
	{name: "correlated", low: 0.1, high: 0.6},
	{name: "spread", low: 0.1, high: 0.6, signed: true},
	{name: "drift", low: 0.1, high: 1, signed: true},
	{name: "outliers", low: 0.005, high: 0.05},
	{name: "rounded", low: 0.5, high: 2},
	{name: "heaped", low: 0.1, high: 0.8},
	{name: "censored", low: 0.05, high: 0.3},
	{name: "yspread", low: 0.2, high: 0.8, signed: true, needsNoise: true},
	{name: "individual", low: 0.2, high: 0.7},
	{name: "serial", low: 0.2, high: 0.6},
	{name: "raters", low: 0.2, high: 1},
	{name: "floor", low: 0.02, high: 0.2},
	{name: "ceiling", low: 0.02, high: 0.2},
	{name: "zeros", low: 0.1, high: 0.5, needsPositiveX: true},
}

func (p problemDrawer) flaw(regression bool) drawnFlaw {
	for {
		if f := drawnFlaws[p.IntN(len(drawnFlaws))]; regression || !f.needsNoise {
			return f
		}
	}
}

// text draws the strength, and returns the flaw as a grid takes it.
func (f drawnFlaw) text(p problemDrawer) string {
	if f.name == "" {
		return ""
	}
	strength := p.between(f.low, f.high)
	if f.signed {
		strength *= p.sign()
	}
	return fmt.Sprintf("%s:%g", f.name, strength)
}

// sampleOf returns enough draws of X to set the size of a curve by.
func (p problemDrawer) sampleOf(x *law.Law) stats.Sorted {
	const count = 1000
	values := make([]float64, count)
	for i := range values {
		values[i] = x.Rand(p.Rand)
	}
	return stats.Sort(values)
}
