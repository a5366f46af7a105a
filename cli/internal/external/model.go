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
// It also returns a warning if those do not seem to belong together, and otherwise "".
func (p *Program) Target() (t scenarios.Target, warning string, err error) {
	g := &law.Generator{Generate: p.generate}
	if err := p.readLimits(g); err != nil {
		return t, "", p.cannotStart(err)
	}
	trial, err := p.tryDrawing()
	if err != nil {
		return t, "", p.cannotStart(err)
	}
	g.Responses = trial.Y != nil
	if err := p.tabulateTruth(g); err != nil {
		return t, "", p.cannotStart(err)
	}
	if doubt := doubtOf(g, trial); doubt != "" {
		warning = fmt.Sprintf("in the model %s, %s", p.Name, doubt)
	}
	return scenarios.Target{Name: p.Name, About: fmt.Sprintf("the data that the program %s draws", p.What), Density: g}, warning, nil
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

// tryDrawing returns a first dataset, once it has seen that the data go by the seed. If one seed gave two datasets, a run could
// be neither resumed nor gated. If two seeds gave one, the run would have a single dataset, and would take that for certainty.
func (p *Program) tryDrawing() (trial reply, err error) {
	var drawn [][]float64
	for _, seed := range []int32{1, 2, 1} {
		trial, err = p.draw(slices.Repeat([]int{2}, trialSubjects), seed)
		if err != nil {
			return trial, fmt.Errorf("draw failed: %w", err)
		}
		drawn = append(drawn, slices.Concat(trial.W, trial.Y))
	}
	switch {
	case !floats.Same(drawn[0], drawn[2]):
		err = errors.New("draw gives other data each time for the same seed: pass the seed to every generator that it makes, as in np.random.default_rng(seed)")
	case floats.Same(drawn[0], drawn[1]):
		err = errors.New("draw gives the same data for every seed: it must not set a seed of its own")
	}
	return trial, err
}

// doubtOf sets a trial dataset against the limits and the truth, and says what does not fit, if anything. It is
// only a doubt, since a study may well score a tail alone, or draw a sample that misrepresents X.
func doubtOf(g *law.Generator, trial reply) string {
	const (
		leastInside = 0.05
		// Chance takes the share of a hundred values that are in an interval this far from its true value less than once in a million times.
		mostGap = 0.3
	)
	inside := func(values []float64, high float64) float64 {
		return float64(floats.Count(func(v float64) bool { return v >= g.Low && v <= high }, values)) / float64(len(values))
	}
	if share := inside(trial.W, g.High); share < leastInside {
		return fmt.Sprintf("only %.0f%% of the readings lie between the limits, %g and %g, where estimates are scored", 100*share, g.Low, g.High)
	}
	if g.Responses || len(trial.X) != trialSubjects {
		return ""
	}
	step, area := (g.High-g.Low)/truthPoints, 0.0
	for i := range truthPoints {
		top := g.Low + float64(i+1)*step
		area += step * g.Truth(top-step/2)
		if share := inside(trial.X, top); math.Abs(share-area) > mostGap {
			return fmt.Sprintf("truth is not the density of the x that draw returns: from %.3g to %.3g it has %.0f%% of X, and they have %.0f%%", g.Low, top, 100*area, 100*share)
		}
	}
	return ""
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
