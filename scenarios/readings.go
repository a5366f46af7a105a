package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
)

// The setters here say how a cell's true values and readings are drawn.

const (
	// defaultNSR is the paper's for most of its densities.
	defaultNSR = 0.25
	// derivedDigits are kept of an nsr that is worked out, so that a reliability of 0.8 gives the same cell as an nsr of 0.25.
	derivedDigits = 12
)

func (c Catalog) setTarget(cell *Cell, value string) error {
	label, name, err := cutLabel("target", c.Targets, value)
	if err != nil {
		return err
	}
	t, written, err := findOrParseLaw("target", c.Targets, name)
	if err != nil {
		return err
	}
	if written != nil {
		t = Target{Name: written.String(), Density: written.Density()}
	}
	cell.Target, cell.labels.Target, cell.Model.X = t.Name, label, t.Density
	if g := law.GeneratorOf(t.Density); g != nil {
		setGenerator(cell, g)
		return nil
	}
	switch {
	case t.Density == nil:
		return fmt.Errorf("target %q has no Density", name)
	case !(t.Density.Variance() > 0) || math.IsInf(t.Density.Variance(), 0):
		return fmt.Errorf("target %q has the variance %g, so a noise ratio means nothing", name, t.Density.Variance())
	}
	if err := checked(func() error { return checkDensity(t.Density) }); err != nil {
		return fmt.Errorf("target %q: %w", name, err)
	}
	return setNSR(cell, cmp.Or(t.NSR, defaultNSR))
}

// setGenerator takes from another program's model all that the other axes would give.
func setGenerator(cell *Cell, g *law.Generator) {
	cell.Model.Range.Low, cell.Model.Range.High = g.Low, g.High
	cell.details.Low, cell.details.High = g.Low, g.High
	if g.Responses {
		cell.Curve, cell.labels.Curve = cell.Target, cell.labels.Target
		cell.Model.Response = law.GeneratedResponse(g.Truth)
	}
}

// checkSquare refuses a written density that no estimate could have a finite ISE for. It may still be the X of a regression.
func checkSquare(cell *Cell) error {
	if written := law.Behind(cell.Model.X); written != nil && cell.Model.Estimand() == estimator.Density {
		return within("target", written.CheckSquare())
	}
	return nil
}

func (c Catalog) setError(cell *Cell, value string) error {
	label, name, err := cutLabel("error law", c.Errors, value)
	if err != nil {
		return err
	}
	e, err := c.ErrorLaw(name)
	cell.Error, cell.labels.Error, cell.Model.Error = e.Name, label, e.Law
	return err
}

// warnOfLostScale is for a grid that gives no size of the error. One who writes normal(0,0.8) may well expect that SD.
func warnOfLostScale(cell *Cell) error {
	written := law.BehindError(cell.Model.Error)
	if written == nil {
		return nil
	}
	if sd := math.Sqrt(written.Variance()); formula.Round(sd/cell.Model.ErrorSD(), derivedDigits) != 1 {
		cell.warn(fmt.Sprintf("the error law %s gives only a shape, and the error's size is the default, nsr %g; give --error-sd %.4g to keep the law's own SD",
			cell.Error, cell.Model.NSR, sd))
	}
	return nil
}

func setNSR(cell *Cell, nsr float64) error {
	if !(nsr >= 0 && nsr <= maxNSR) {
		return fmt.Errorf("nsr %g is impossible: a ratio of variances is not negative, and here at most %d", nsr, maxNSR)
	}
	cell.Model.NSR = math.Abs(nsr) // −0 is 0
	return nil
}

// setErrorSD sets nsr = SD²/var X.
func setErrorSD(cell *Cell, sd float64) error {
	variance := cell.Model.X.Variance()
	if most := math.Sqrt(maxNSR * variance); !(sd >= 0 && sd <= most) {
		return fmt.Errorf("the error SD %g is impossible: it is not negative, and for the target %s at most %.4g, which is an nsr of %d", sd, cell.Target, most, maxNSR)
	}
	return setNSR(cell, formula.Round(sd*sd/variance, derivedDigits))
}

// setReliability sets nsr = (1 − R)/R.
func setReliability(cell *Cell, reliability float64) error {
	const least = 0.001 // which is just within maxNSR
	if !(reliability >= least && reliability <= 1) {
		return fmt.Errorf("the reliability %g is impossible: it is X's share of a reading's variance, from %g to 1", reliability, least)
	}
	return setNSR(cell, formula.Round((1-reliability)/reliability, derivedDigits))
}

var errTwoSizes = errors.New("--nsr, --error-sd and --reliability each give the size of the error: keep one")

func setSubjects(cell *Cell, n int) error {
	if n < 2 || n > maxMeasurements {
		return fmt.Errorf("n = %d is out of range: a dataset has 2 to %d subjects", n, maxMeasurements)
	}
	cell.Model.Subjects = n
	return nil
}

func setPlan(cell *Cell, text string) error {
	plan, err := sampler.ParsePlan(text)
	if err != nil {
		return err
	}
	if m := plan.Measurements(cell.Model.Subjects); m > maxMeasurements {
		return fmt.Errorf("n = %d with repeats %s makes %d measurements a dataset; the limit is %d",
			cell.Model.Subjects, plan, m, maxMeasurements)
	}
	cell.Model.Plan = plan
	return nil
}
