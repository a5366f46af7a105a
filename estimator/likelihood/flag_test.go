package likelihood

import (
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/sampler"
)

// measuring is set by make measure, which runs tests at the size that the docs quote.
var measuring = os.Getenv("SIMSTUDY_MEASURE") != ""

// opposeErrors gives a few subjects errors that are larger than the rest, and opposite to each other, which no model here allows for.
func opposeErrors(d *sampler.Dataset) {
	for j := 0; j < len(d.W); j += 10 {
		e := 2 * (d.W[j][0] - d.X[j])
		d.W[j][0], d.W[j][1] = d.X[j]+e, d.X[j]-e
	}
}

func TestAMisfitIsFlaggedWithItsCause(t *testing.T) {
	type v = []fittest.Variant
	eachReading := func(change func(w float64, k int) float64) func(*sampler.Dataset) {
		return func(d *sampler.Dataset) {
			for _, readings := range d.W {
				for k, w := range readings {
					readings[k] = change(w, k)
				}
			}
		}
	}
	for cause, c := range map[string]struct {
		n        int
		variants v
		change   func(*sampler.Dataset)
	}{
		"serial correlation":     {500, v{fittest.NSR(1), fittest.Plan("7"), fittest.Flawed(sampler.Serial{R: 0.4}, sampler.Rounded{Q: 1})}, nil},
		"far larger errors":      {10_000, v{fittest.NSR(1)}, opposeErrors},
		"zeros seem to be real":  {500, v{fittest.Target(sampler.Gamma{Shape: 4}), fittest.Flawed(sampler.Zeros{P: 0.4})}, func(d *sampler.Dataset) { d.Usual = false }},
		"regression to the mean": {500, v{fittest.Plan("top:0.3"), fittest.Flawed(sampler.Raters{S: 1})}, nil},
		"so few readings": {200, nil, func(d *sampler.Dataset) {
			for j := range d.W {
				d.Raters = append(d.Raters, []int{j / 2, (j/2 + 1 + j%2) % 100})
			}
		}},
		"zeros were fitted as": {500, nil, eachReading(func(w float64, _ int) float64 { return max(w+0.5, 0) })},
		"another rater":        {500, v{fittest.Plan("3")}, eachReading(func(w float64, k int) float64 { return w + 0.5*float64(k%2) })},
		"not distributed as": {2000, nil, eachReading(func(w float64, _ int) float64 {
			if w > 0 && w < 0.4 { // as when readings just over a threshold are nudged under it
				return -w
			}
			return w
		})},
		"related to their errors": {500, nil, func(d *sampler.Dataset) {
			r := fittest.Random(2)
			for j, w := range d.W { // the change from the first reading, where nothing has changed
				d.Y = append(d.Y, d.X[j]+r.NormFloat64()/2-w[0])
			}
		}},
		"follows the readings": {2000, nil, func(d *sampler.Dataset) {
			for _, w := range d.W { // no curve of X has so sharp a step in the readings
				d.Y = append(d.Y, math.Copysign(1, math.Sin(4*(w[0]+w[1])))+(w[0]+w[1])/100)
			}
		}},
	} {
		d := fittest.Draw(t, c.n, 1, c.variants...)
		if c.change != nil {
			c.change(d)
		}
		if flag := fitAnyway(t, d.Data).Flag(); !strings.Contains(flag, cause) {
			t.Errorf("the flag is %q, and does not say %q", flag, cause)
		}
	}
}

func TestCleanFitsAreRarelyFlagged(t *testing.T) {
	skipIfShort(t)
	const datasets = 100
	flagged := 0
	for _, plan := range []string{"2", "5", "2x2", "1:0.7+3:0.3", "top:0.3"} {
		for seed := range datasets {
			d := fittest.Draw(t, 200, seed, fittest.Plan(plan), fittest.NSR(1), fittest.ErrorLaw(sampler.Student{}), fittest.Counts)
			if fitAnyway(t, d.Data).Flag() != "" {
				flagged++
			}
		}
	}
	t.Logf("%d of %d", flagged, 5*datasets)
	if flagged > 5*datasets*3/100 {
		t.Error("that is over 3%")
	}
}

func TestTheAnalysisOfVarianceOverrulesAMisfit(t *testing.T) {
	d := fittest.Draw(t, 10_000, 1, fittest.NSR(1))
	opposeErrors(d)
	e := fitAnyway(t, d.Data)
	var first, second []float64
	for _, w := range d.W {
		first, second = append(first, w[0]), append(second, w[1])
	}
	fittest.Near(t, "the mean", fittest.Must(e.Mean(0.95))(t).Estimate, (stat.Mean(first, nil)+stat.Mean(second, nil))/2, 1e-9)
	fittest.Near(t, "the SD", fittest.Must(e.SD(0.95))(t).Estimate, math.Sqrt(stat.Covariance(first, second, nil)), 1e-3)
	if !e.Findings().Overruled {
		t.Error("the findings do not say so")
	}
}

func TestRealZerosLeaveTheDensityOfX(t *testing.T) {
	x := sampler.Gamma{Shape: 4}
	e := fitAnyway(t, fittest.Draw(t, 3000, 1, fittest.Target(x), fittest.Plan("2x2"), fittest.Flawed(sampler.Zeros{P: 0.4})).Data)
	for _, p := range []float64{0.1, 0.5, 0.9} {
		fittest.Near(t, "a quantile", fittest.Must(e.Quantile(p, 0.95))(t).Estimate, sampler.Quantile(x, p), 0.25)
	}
}

// The analysis of variance is biased by each of these choices, and must not overrule the fit.
func TestAnyChoiceByEarlierReadingsIsAllowedFor(t *testing.T) {
	for name, taken := range map[string]func(w []float64) bool{
		"extreme":    func(w []float64) bool { return math.Abs(w[0]) > 1 },
		"borderline": func(w []float64) bool { return math.Abs(w[0]) < 0.6 },
		"disagree":   func(w []float64) bool { return math.Abs(w[0]-w[1]) > 1 },
	} {
		plan := map[bool]string{false: "2", true: "3"}[name == "disagree"]
		d := fittest.Draw(t, 3000, 1, fittest.NSR(0.5), fittest.Plan(plan))
		for j, w := range d.W {
			if !taken(w) {
				d.W[j] = w[:len(w)-1]
			}
		}
		e := fit(t, Estimator{}, d.Data)
		reliability, _, err := e.Reliability(0.95)
		fittest.Near(t, name+": the reliability", fittest.Must(reliability, err)(t).Estimate, 2.0/3, 0.035)
		fittest.Near(t, name+": the SD", fittest.Must(e.SD(0.95))(t).Estimate, 1, 0.05)
	}
}
