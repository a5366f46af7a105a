package cli_test

import (
	"math"
	"os"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// variant is the catalog of a user's own program. The environment variable
// FAULT says how it departs from the built-in one.
func variant() scenarios.Catalog {
	fault := faulty(os.Getenv("FAULT"))
	more := scenarios.Catalog{
		Targets:    []scenarios.Target{{Name: "<script>", Density: sampler.Uniform{Max: 1}}, {Name: "=2+3", Density: sampler.Uniform{Max: 1}}},
		Estimators: []scenarios.Estimator{{Name: "unknown", New: scenarios.Always(fault), NeedsRepeats: true}},
	}
	if fault == "target" {
		more.Targets = append(more.Targets, scenarios.Target{Name: "bimodal", Density: sampler.Mixture{{Weight: 1, SD: 2}}})
	}
	if fault == "flaw" {
		more.Flaws = []scenarios.Flaw{{Name: "drift", Parameter: "D", New: func(d float64) sampler.Flaw { return sampler.Drift{D: 2 * d} }}}
	}
	if fault == "score" {
		more.Scores = []scenarios.Score{{Name: "sup", New: func(float64) score.Score { return score.IAE{} }}}
	}
	more.Estimators = append(more.Estimators, scenarios.Estimator{Name: "flat", New: scenarios.Always(flat{}), NoBandwidth: true})
	more.Estimators = append(more.Estimators, scenarios.Estimator{Name: "as-normal", New: func(truth estimator.ErrorLaw) estimator.Estimator {
		return estimator.Known{Error: estimator.Normal{SD: math.Sqrt(truth.Variance())}}
	}})
	return scenarios.Builtin().With(more)
}

// flat has no bandwidth: it is a constant, which rises with the mean response.
type flat struct {
	estimator.NoBandwidth
	level float64
}

func (flat) Fit(s *estimator.Sample, _ estimator.Bandwidth) (estimator.Estimate, error) {
	return flat{level: 0.1 + floats.Sum(s.Data().Y)/float64(len(s.Data().W))}, nil
}

func (f flat) Eval(dst, _ []float64) error {
	copy(dst, slices.Repeat([]float64{f.level}, len(dst)))
	return nil
}

// faulty is the unknown-error estimator with the named fault.
type faulty string

func (f faulty) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	e, err := estimator.Unknown{}.Fit(s, b)
	switch {
	case err != nil:
	case f == "panic" && s.Data().W[0][0] > 2:
		panic("boom")
	case f == "wide":
		return estimator.Unknown{}.Fit(s, estimator.Fixed(1.3*e.Bandwidth()))
	case f == "slow":
		time.Sleep(5 * time.Millisecond)
	case f == "stuck" && s.Data().W[0][0] > 4:
		time.Sleep(time.Hour)
	}
	return e, err
}
