package external

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/law"
	"example.com/simstudy/scenarios"
)

const (
	// truthPoints are the middles of so many equal bins between the limits. The ends are left out, since a
	// density may be infinite there. It is three times the number at which a density is scored, so those are among them.
	truthPoints = 6144
	// A first draw, of so many subjects with two readings each, shows whether there are responses.
	trialSubjects = 100
	// The limits hold the whole of a density if its area between them is at least wholeArea. Over mostArea it is no density.
	wholeArea, mostArea = 0.999, 1.02
)

// Target starts a program that defines draw, truth and limits, and returns it as a target of a catalog.
func (p *Program) Target() (scenarios.Target, error) {
	g := &law.Generator{Generate: p.generate}
	err := p.readLimits(g)
	if err == nil {
		err = p.tryDrawing(g)
	}
	if err == nil {
		err = p.tabulateTruth(g)
	}
	about := fmt.Sprintf("the data that the program %s draws", p.What)
	return scenarios.Target{Name: p.Name, About: about, Density: g}, p.cannotStart(err)
}

func (p *Program) readLimits(g *law.Generator) error {
	r, err := p.call(message{task: readLimits, heading: "reading its limits"}, (*reply).failure)
	if err != nil {
		return err
	}
	if len(r.Limits) != 2 || !(r.Limits[0] < r.Limits[1]) || math.IsInf(r.Limits[1]-r.Limits[0], 0) {
		return fmt.Errorf("limits must be two finite numbers, the lower first, and not %g", r.Limits[:min(len(r.Limits), 5)])
	}
	g.Low, g.High = r.Limits[0], r.Limits[1]
	return nil
}

// tryDrawing draws twice with one seed, since a run could be neither resumed nor gated if that gave two datasets.
func (p *Program) tryDrawing(g *law.Generator) error {
	var trials [2][]float64
	for i := range trials {
		r, err := p.draw(slices.Repeat([]int{2}, trialSubjects), 1)
		if err != nil {
			return fmt.Errorf("draw failed: %w", err)
		}
		trials[i], g.Responses = slices.Concat(r.W, r.Y), r.Y != nil
	}
	if !floats.Same(trials[0], trials[1]) {
		return errors.New("draw gives other data each time for the same seed: pass the seed to every generator that it makes, as in np.random.default_rng(seed)")
	}
	return nil
}

func (p *Program) tabulateTruth(g *law.Generator) error {
	step := (g.High - g.Low) / truthPoints
	x := floats.Span(make([]float64, truthPoints), g.Low+step/2, g.High-step/2)
	m := message{task: callTruth, unnamed: 1, arguments: []argument{{"x", vector(x)}}, values: truthPoints, heading: "its truth"}
	r, err := p.call(m, (*reply).failure)
	if err != nil {
		return fmt.Errorf("truth failed on a vector of points: %w", err)
	}
	values := r.Estimate
	if err := values.check("truth(x)", x); err != nil {
		return err
	}
	area := step * floats.Sum(values)
	if !g.Responses && (area > mostArea || area <= 0 || floats.Min(values) < 0) {
		return fmt.Errorf("draw returns no y, so truth must be a density; but its area between the limits is %.3g, and its least value %.3g", area, floats.Min(values))
	}
	g.Whole = area >= wholeArea
	g.Truth = func(at float64) float64 {
		if !(at >= g.Low-step/2 && at <= g.High+step/2) { // the slack is for rounding
			return math.NaN()
		}
		return interpolate(values, min(max((at-x[0])/step, -0.5), truthPoints-0.5))
	}
	return nil
}

func (p *Program) draw(readings []int, seed int32) (reply, error) {
	m := message{task: callDraw, seed: seed, unnamed: 2, arguments: []argument{{"counts", counts(readings)}, {"seed", whole(seed)}}, heading: fmt.Sprint("a draw with the seed ", seed)}
	for _, count := range readings {
		m.values += count
	}
	return p.call(m, (*reply).failure)
}

// generate stops the command if the draw fails. Counting that as a failure of each estimator would blame the wrong code.
func (p *Program) generate(readings []int, seed int32) law.Generated {
	r, err := p.draw(readings, seed)
	var drawn law.Generated
	if err == nil {
		drawn, err = r.dataset(readings)
	}
	if err != nil {
		p.Abort(fmt.Errorf("the model %s (%s) failed to draw %d subjects with the seed %d: %w", p.Name, p.What, len(readings), seed, err))
		return law.Generated{}
	}
	return drawn
}

// dataset returns a reply to draw, if that has the readings that were asked for.
func (r *reply) dataset(readings []int) (d law.Generated, err error) {
	if len(r.Sizes) != len(readings) {
		return d, fmt.Errorf("w has %d subjects, and counts has %d", len(r.Sizes), len(readings))
	}
	rest := r.W
	for j, count := range readings {
		if r.Sizes[j] != float64(count) || len(rest) < count {
			return d, fmt.Errorf("subject %d has %g readings in w, and counts asks for %d", j+1, r.Sizes[j], count)
		}
		d.W, rest = append(d.W, rest[:count:count]), rest[count:]
		if i := slices.IndexFunc(d.W[j], notFinite); i >= 0 {
			return d, fmt.Errorf("subject %d has the reading %g", j+1, d.W[j][i])
		}
	}
	for _, c := range []struct {
		name   string
		values numbers
	}{{"y", r.Y}, {"x", r.X}} {
		if c.values != nil && len(c.values) != len(readings) {
			return d, fmt.Errorf("%s has length %d, and there are %d subjects", c.name, len(c.values), len(readings))
		} else if j := slices.IndexFunc(c.values, notFinite); j >= 0 {
			return d, fmt.Errorf("%s is %g for subject %d", c.name, c.values[j], j+1)
		}
	}
	d.Y, d.X = r.Y, r.X
	if d.X == nil {
		d.X = slices.Repeat([]float64{math.NaN()}, len(readings))
	}
	return d, nil
}
