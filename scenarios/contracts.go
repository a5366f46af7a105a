package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/sampler"
)

// The checks here refuse a user's entry that would give wrong numbers and no error.
const (
	// draws from a law are set against its formulas, and may be off by so many standard errors.
	draws          = 40_000
	standardErrors = 6
)

// checked leaves a panic in a user's code to be recorded with the fits that meet it.
func checked(check func() error) error {
	defer func() { _ = recover() }()
	return check()
}

func draw(from func(*rand.Rand) float64) []float64 {
	r, values := new(sampler.Stream).Start(0, "", 0), make([]float64, draws)
	for i := range values {
		values[i] = from(r)
	}
	return values
}

// meanOf returns the mean of f over the values, and how far chance may have moved it.
func meanOf(values []float64, f func(float64) float64) (mean, slack float64) {
	terms := make([]float64, len(values))
	for i, v := range values {
		terms[i] = f(v)
	}
	mean, se := stats.Mean(terms)
	return mean, standardErrors * se
}

// checkLaw holds an error law to mean zero and variance one, on which a noise ratio rests.
func checkLaw(errorLaw sampler.ErrorLaw) error {
	switch errorLaw.(type) {
	case sampler.Laplace, sampler.Normal, sampler.Skewed, sampler.Student:
		return nil
	}
	// Heavy tails need a small t, and a CF that is computed roughly a large one.
	variance := func(t float64) float64 { return 2 * (1 - errorLaw.CF(t)) / (t * t) }
	if !slices.ContainsFunc([]float64{1e-1, 1e-2, 1e-3, 1e-4}, func(t float64) bool { return math.Abs(variance(t)-1) < 0.01 }) {
		return fmt.Errorf("its CF gives the variance %.3g, and it must be 1: --nsr sets the scale", variance(1e-3))
	}
	values := draw(errorLaw.Rand)
	if mean, slack := meanOf(values, func(u float64) float64 { return u }); math.Abs(mean) > slack {
		return fmt.Errorf("its draws have the mean %.3g, and it must be 0", mean)
	}
	for _, t := range []float64{0.5, 1, 2} {
		re, slack := meanOf(values, func(u float64) float64 { return math.Cos(t * u) })
		im, more := meanOf(values, func(u float64) float64 { return math.Sin(t * u) })
		if min(math.Abs(errorLaw.CF(t)-re), math.Abs(errorLaw.CF(t)-math.Hypot(re, im))) > slack+more*math.Abs(im)+1e-3 {
			return fmt.Errorf("its draws, whose variance is %.3g, do not have its CF: at t = %g they give %.3f and it gives %.3f",
				stat.Variance(values, nil), t, re, errorLaw.CF(t))
		}
	}
	return nil
}

// checkDensity holds a law of X to the area and variance that it states. Its
// limits are wide, for a density may be infinite at an end, or have heavy tails.
func checkDensity(d sampler.Density) error {
	area := 0.0
	switch d := d.(type) {
	case sampler.ChiSquared, sampler.Uniform, sampler.Gamma, sampler.LogNormal, sampler.T, sampler.Beta, law.Density:
		return nil
	case sampler.Mixture:
		for _, c := range d {
			area += c.Weight
		}
		if math.Abs(area-1) > 0.01 {
			return fmt.Errorf("its weights add to %.3g, and must add to 1", area)
		}
		return nil
	}
	low, high := d.Support()
	area = quad.Fixed(d.PDF, low, high, 4000, nil, 0)
	if math.Abs(area-1) > 0.1 {
		return fmt.Errorf("its PDF has the area %.3g over its Support, and must have 1", area)
	}
	values := draw(d.Rand)
	mean := stat.Mean(values, nil)
	if variance, slack := meanOf(values, func(x float64) float64 { return (x - mean) * (x - mean) }); math.Abs(math.Log(d.Variance()/variance)) > 0.05+2*slack/variance {
		return fmt.Errorf("its draws have the variance %.3g, and its Variance is %.3g", variance, d.Variance())
	}
	return nil
}
