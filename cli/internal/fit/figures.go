package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
)

// drawnPoints bounds the raw data in a panel.
const drawnPoints = 1500

// The figures that only some fits have.
const distributionFigure, diagnosticsFigure = "distribution", "diagnostics"

func (r *Result) figures() []chart.Figure {
	figures := []chart.Figure{{
		Name: "fit", Panels: []chart.Panel{r.estimatePanel()}, Width: 440, Height: 310,
		Caption: "The estimate, beside the one that ignores the measurement error, and the data.",
	}}
	if r.distribution != nil {
		figures = append(figures, chart.Figure{
			Name: distributionFigure, Panels: []chart.Panel{r.distributionPanel()}, Width: 440, Height: 310,
			Caption: "The share of true values at or under each value, beside that of the subjects' mean readings, which the error spreads out.",
		})
	}
	if r.pairs.count > 0 {
		reach, expected := "; the fit uses frequencies up to 1/h", "the model expects a level band around zero."
		if kernelOf(core(r.New())) == (estimator.Gaussian{}) || math.IsNaN(r.H) {
			reach = ""
		}
		if r.Input.ErrorSD != nil || r.Found != nil && (r.Found.HighSD > 0 || r.Found.Drift != 0) {
			expected = "the band need not be level or centred on zero, since the fit has allowed for what it found."
		}
		figures = append(figures, chart.Figure{
			Name: diagnosticsFigure, Panels: []chart.Panel{r.transformPanel(), r.differencePanel()},
			Caption: "Left: the error's characteristic function as the repeats give it" + reach + ". Right: " + expected,
		})
	}
	return figures
}

func shown(what string, count int) string {
	if count > drawnPoints {
		return fmt.Sprintf("%s (%d of them)", what, drawnPoints)
	}
	return what
}

func (r *Result) method() string {
	if math.IsNaN(r.H) {
		return r.Name
	}
	return fmt.Sprintf("%s, h = %.3g", r.Name, r.H)
}

// marks draws the band under the data, and the lines over them.
func (r *Result) marks(c curves, naive string, data ...chart.Mark) (marks []chart.Mark) {
	if c.low != nil {
		marks = append(marks, chart.Band{Label: fmt.Sprintf("%.4g%% band", 100*r.Bands.Level), Style: 1, X: c.x, Low: c.low, High: c.high})
	}
	marks = append(append(marks, data...), chart.Line{Label: "estimate", Style: 1, X: c.x, Y: c.estimate})
	if c.naive != nil {
		marks = append(marks, chart.Line{Label: naive, Style: 2, X: c.x, Y: c.naive})
	}
	return marks
}

func (r *Result) estimatePanel() chart.Panel {
	c, x := r.original(), r.originals(r.someMeasurements(drawnPoints))
	p := chart.Panel{Title: "Density of the true value (" + r.method() + ")", X: chart.Axis{Label: r.XLabel}, Y: chart.Axis{Label: "density"}}
	if r.Y == nil {
		from, to := r.shownRange()
		p.X.Min, p.X.Max = r.Original(from), r.Original(to)
		c = c.within(p.X.Min, p.X.Max)
	}
	all := slices.Concat(c.estimate, c.naive, c.low, c.high)
	low, high := floats.Min(all), floats.Max(all)
	var data chart.Mark = chart.Rug{Label: shown("measurements", r.Measurements), X: x}
	if r.Y == nil {
		// Neither a band nor a heap in the naive estimate may flatten the estimate.
		high = min(high, 2*max(floats.Max(c.estimate), -low))
		low = min(low, 0) - 0.04*high
	} else {
		var y []float64
		for j, w := range r.W {
			y = append(y, slices.Repeat(r.Y[j:j+1], len(w))...)
		}
		y = stats.Thin(y, drawnPoints)
		data = chart.Points{Label: shown("data", r.Measurements), X: x, Y: y, Faint: true}
		p.Title, p.X.Log, p.Y.Label = "Regression on the true value ("+r.method()+")", r.Log, r.YLabel
		// A curve may stray a third of the data's range; a pole is cut off.
		bottom, top := floats.Min(y), floats.Max(y)
		low, high = max(min(low, bottom), bottom-(top-bottom)/3), min(max(high, top), top+(top-bottom)/3)
	}
	p.Y.Min, p.Y.Max, p.Marks = low-0.03*(high-low), high+0.03*(high-low), r.marks(c, "ignoring the error", data)
	return p
}

func (r *Result) distributionPanel() chart.Panel {
	c := *r.distribution
	p := chart.Panel{
		Title: "Distribution of the true value (" + r.method() + ")",
		X:     chart.Axis{Label: r.XLabel, Log: r.Log, Min: c.x[0], Max: c.x[len(c.x)-1]}, Y: chart.Axis{Label: "share at or under", Min: -0.02, Max: 1.02},
		Marks: r.marks(c, "subjects' means"),
	}
	asked := chart.Points{Label: "asked for"}
	for _, q := range r.Quantities {
		switch q.Name {
		case quantileName:
			asked.X, asked.Y = append(asked.X, q.Estimate), append(asked.Y, q.At)
		case aboveName:
			asked.X, asked.Y = append(asked.X, q.At), append(asked.Y, 1-q.Estimate)
		}
	}
	if asked.X != nil {
		p.Marks = append(p.Marks, asked)
	}
	return p
}

func (r *Result) transformPanel() chart.Panel {
	c := r.errorCurve
	p := chart.Panel{
		Title: "The error's characteristic function",
		X:     chart.Axis{Label: "frequency t"}, Y: chart.Axis{Label: "φ(t)", Min: 0, Max: 1.03},
		Marks: []chart.Mark{chart.Line{Label: "from the repeats", X: c.T, Y: c.Raw}},
	}
	if c.Tail != nil {
		p.Marks = append(p.Marks, chart.Line{Label: "fitted tail", Style: 1, X: c.T, Y: c.Tail})
	}
	upright := func(label string, style chart.Style, t float64) {
		if !math.IsNaN(t-t) && c.T != nil {
			p.Marks = append(p.Marks, chart.Line{Label: label, Style: style, X: []float64{t, t}, Y: []float64{0, 1}})
		}
	}
	upright("cut-off", 2, c.Cutoff)
	upright("1/h", 3, 1/r.H)
	if r.Law != nil && !r.LawOnly {
		given := make([]float64, len(c.T))
		for i, t := range c.T {
			given[i] = r.Law.CF(t)
		}
		p.Marks = append(p.Marks, chart.Line{Label: "given law", Style: 4, X: c.T, Y: given})
	}
	return p
}

func (r *Result) differencePanel() chart.Panel {
	means, differences, label := r.pairs.means, r.pairs.differences, "subject's mean"
	if r.Log {
		label = "subject's mean of the logarithms"
	}
	ends, limit := []float64{floats.Min(means), floats.Max(means)}, 2*math.Sqrt2*r.RepeatSD
	return chart.Panel{
		Title: "Differences against means",
		X:     chart.Axis{Label: label}, Y: chart.Axis{Label: "second repeat less first"},
		Marks: []chart.Mark{
			chart.Points{Label: shown("subjects", r.pairs.count), X: means, Y: differences, Faint: true},
			chart.Line{X: ends, Y: []float64{0, 0}},
			chart.Line{Label: "± 2 standard deviations", Style: 1, X: ends, Y: []float64{limit, limit}},
			chart.Line{Style: 1, X: ends, Y: []float64{-limit, -limit}},
		},
	}
}
