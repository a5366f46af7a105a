package likelihood

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/sampler"
)

// checkGradient compares o's with finite differences, a little way off θ so that it is not zero.
func checkGradient(t *testing.T, o objective, theta []float64) {
	t.Helper()
	p, r := newPosterior(theta), random(1)
	for k := range p.theta {
		p.theta[k] += 0.1 * r.NormFloat64()
	}
	p.look(o)
	want := fd.Gradient(nil, o.value, p.theta, &fd.Settings{Formula: fd.Central, Step: 1e-5})
	if floats.Norm(want, 2) < 0.1 {
		t.Errorf("the gradient %v is too near zero to test", want)
	}
	for k := range want {
		near(t, fmt.Sprint("derivative ", k), p.gradient[k], want[k], 1e-5*(1+math.Abs(want[k])))
	}
}

func weighted(d *sampler.Dataset) *sampler.Dataset {
	for r := random(2); len(d.Weights) < len(d.W); {
		d.Weights = append(d.Weights, r.ExpFloat64())
	}
	return d
}

func TestEveryShapeHasTheRightGradient(t *testing.T) {
	e, w := fit(t, Estimator{}, weighted(draw(t, 100, 1, target(sampler.Gamma{Shape: 4}))).Data), borrow()
	w.table.fill(e.learner.errorModel, part{e.data, 1}, false)
	checkGradient(t, w.density.of(e.learner.pilot.logSpline, e.grid), e.learner.pilot.theta)
	for _, c := range candidates {
		s, p := c.start(e.grid, e.density.mass)
		t.Run(fmt.Sprintf("%T", s), func(t *testing.T) { checkGradient(t, w.density.of(s, e.grid), p.theta) })
	}
}

func TestEveryResponseHasTheRightGradient(t *testing.T) {
	for name, v := range map[string]variant{"binary": coin, "normal": wave, "mixed": wave} {
		t.Run(name, func(t *testing.T) {
			e, w := fit(t, Estimator{}, weighted(draw(t, 100, 1, v)).Data), borrow()
			w.table.fill(e.learner.errorModel, part{e.data, 1}, true)
			theta := e.curve.theta
			if name == "mixed" && !e.curve.noise.mixed {
				e.curve.noise.mixed, theta = true, slices.Concat(theta, mixtures[0])
			}
			checkGradient(t, e.curve.objectiveIn(w, e.curve.logMass), theta)
		})
	}
}

// The scores come from tables of derivatives, and the values from a table of the density, so they agree only to the tables' accuracy.
func TestTheErrorsScoresAreItsGradient(t *testing.T) {
	for name, variants := range map[string][]variant{
		"exact":    {plan("1:0.3+3:0.7")},
		"heaped":   {flawed(sampler.Rounded{Q: 0.5}, sampler.Heaped{P: 0.5})},
		"censored": {flawed(sampler.Censored{P: 0.3})},
		"visits":   {plan("2x2"), flawed(sampler.Correlated{R: 0.5}, sampler.Censored{P: 0.1})},
	} {
		t.Run(name, func(t *testing.T) {
			e := fit(t, Estimator{}, draw(t, 200, 1, variants...).Data)
			m, mass := e.learner.errorModel, make([]float64, len(e.learner.cells.x))
			copy(mass[m.pad:], e.density.mass)
			var gradient, squares parameters
			value := func(p []float64) (sum float64) {
				m.set(parameters(p))
				gradient, squares = parameters{}, parameters{}
				for j := range e.data.W {
					row, logFactor := m.likelihood(j)
					v, score := m.scores(row, mass)
					sum += logFactor + v
					floats.Add(gradient[:], score[:])
					floats.Add(squares[:], floats.MulTo(score[:], score[:], score[:]))
				}
				return sum
			}
			at := parameters{logSD: -0.6, tails: 0.4, outliers: -4, outlierSize: 1.8, skew: 0.4, spread: 0.2, bend: 0.05, power: 0.05, drift: 0.2, shared: 0.3}
			want := fd.Gradient(nil, value, at[:], &fd.Settings{Formula: fd.Central, Step: 1e-3})
			value(at[:])
			for k := range at {
				if parameter(k) != shared || m.pad > 0 {
					near(t, fmt.Sprint("derivative ", k), gradient[k], want[k], 0.01*math.Abs(want[k])+0.05*math.Sqrt(squares[k]))
				}
			}
		})
	}
}
