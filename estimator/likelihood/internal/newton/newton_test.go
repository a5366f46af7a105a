package newton

import (
	"slices"
	"testing"
)

// line is a problem in one variable, whose information is always taken to be the same.
type line struct {
	f, slope    func(float64) float64
	information float64

	x, trial float64
	lengths  []float64
}

func (l *line) Propose() (Proposal, bool) {
	return Proposal{Gain: l.slope(l.x) * l.slope(l.x) / (2 * l.information)}, l.information > 0
}

func (l *line) Try(length float64) (float64, bool) {
	l.lengths = append(l.lengths, length)
	l.trial = l.x + length*l.slope(l.x)/l.information
	return l.f(l.trial) - l.f(l.x), true
}

func (l *line) Accept() { l.x = l.trial }

// Each search is for the top of −(x − 1)²/2 from 0. Its true information is 1, so a smaller one overshoots.
func TestTheLengthsTriedAndHowTheSearchEnds(t *testing.T) {
	parabola := func(x float64) float64 { return -(x - 1) * (x - 1) / 2 }
	downhill := func(x float64) float64 { return -x }
	for name, c := range map[string]struct {
		f           func(float64) float64
		information float64
		settings    Settings
		lengths     []float64
		status      Status
	}{
		"exact":              {parabola, 1, Settings{LineSearch: backtracking{}}, []float64{1}, Converged},
		"a little too far":   {parabola, 0.5, Settings{LineSearch: backtracking{}}, []float64{1, 0.5}, Converged},
		"much too far":       {parabola, 0.125, Settings{LineSearch: backtracking{}}, []float64{1, 0.25, 0.125}, Converged},
		"out of steps":       {parabola, 2, Settings{LineSearch: backtracking{}, MaxSteps: 2}, []float64{1, 1}, LimitReached},
		"no step":            {parabola, 0, Settings{LineSearch: backtracking{}}, nil, Failed},
		"within the slack":   {parabola, 0.5, Settings{LineSearch: Damped{Slack: 0.1}}, []float64{1, 0.5}, Converged},
		"out of evaluations": {downhill, 1, Settings{LineSearch: Damped{}, MaxEvaluations: 3}, []float64{1, 0.5}, LimitReached},
		"never uphill":       {downhill, 1, Settings{LineSearch: Damped{}}, []float64{1, 0.5, 0.25, 0.125, 0.0625, 0.03125}, Stalled},
	} {
		l := &line{f: c.f, slope: func(x float64) float64 { return 1 - x }, information: c.information}
		if status := Maximise(l, c.settings); status != c.status || !slices.Equal(l.lengths, c.lengths) {
			t.Errorf("%s: status %d after %v, want %d after %v", name, status, l.lengths, c.status, c.lengths)
		}
	}
}
