package fit

import (
	"fmt"
	"math"

	"example.com/simstudy/internal/render/chart"
)

const (
	// drawnPoints bounds the raw data in a panel.
	drawnPoints = 1500
	// A figure of one panel has this size, in points.
	figureWidth, figureHeight = 440, 310
	// rugHeight is the room under a density for the marks of the measurements, as a share of its height.
	rugHeight  = 0.04
	naiveLabel = "ignoring the error"
)

// The figures that only some fits have.
const distributionName, diagnosticsName = "distribution", "diagnostics"

func (r *Result) figures() []chart.Figure {
	figures := []chart.Figure{{
		Name: "fit", Panels: []chart.Panel{r.presenter.panel(r, r.original())}, Width: figureWidth, Height: figureHeight,
		Caption: "The estimate, beside the one that ignores the measurement error, and the data.",
	}}
	if r.distribution != nil {
		figures = append(figures, chart.Figure{
			Name: distributionName, Panels: []chart.Panel{r.distributionPanel()}, Width: figureWidth, Height: figureHeight,
			Caption: "The share of true values at or under each value, beside that of the subjects' mean readings, which the error spreads out.",
		})
	}
	if r.diagnostics.repeated > 0 {
		figures = append(figures, r.diagnosticsFigure())
	}
	return figures
}

// padded returns an axis that reaches a little beyond low and high, so that no line lies on its frame.
func padded(label string, low, high float64) chart.Axis {
	margin := 0.03 * (high - low)
	return chart.Axis{Label: label, Min: low - margin, Max: high + margin}
}

// shown labels some of so many points.
func shown(what string, count int) string {
	if count > drawnPoints {
		return fmt.Sprintf("%s (%d of them)", what, drawnPoints)
	}
	return what
}

// titled adds the estimator and its bandwidth to a panel's title.
func (r *Result) titled(title string) string {
	if math.IsNaN(r.h()) {
		return fmt.Sprintf("%s (%s)", title, r.Name)
	}
	return fmt.Sprintf("%s (%s, h = %.3g)", title, r.Name, r.h())
}

// marks draws the band under the data, and the lines over them.
func (r *Result) marks(c curves, naive string, data ...chart.Mark) (marks []chart.Mark) {
	if c.Low != nil {
		marks = append(marks, chart.Band{Label: fmt.Sprintf("%.4g%% band", 100*r.Bands.Level), Style: 1, X: c.X, Low: c.Low, High: c.High})
	}
	marks = append(marks, data...)
	marks = append(marks, chart.Line{Label: "estimate", Style: 1, X: c.X, Y: c.Estimate})
	if c.Naive != nil {
		marks = append(marks, chart.Line{Label: naive, Style: 2, X: c.X, Y: c.Naive})
	}
	return marks
}

// limitMarks draws an upright line at each limit, from the bottom of a panel to its top.
func (r *Result) limitMarks(bottom, top float64) (marks []chart.Mark) {
	label := "limit"
	for _, limit := range r.originals(r.seen().limits()) {
		marks = append(marks, chart.Line{Label: label, X: []float64{limit, limit}, Y: []float64{bottom, top}, Faint: true})
		label = ""
	}
	return marks
}

func (r *Result) distributionPanel() chart.Panel {
	c := *r.distribution
	p := chart.Panel{
		Title: r.titled("Distribution of the true value"),
		X:     chart.Axis{Label: r.XLabel, Log: r.Log, Min: c.X[0], Max: c.X[len(c.X)-1]},
		Y:     chart.Axis{Label: "share at or under", Min: -0.02, Max: 1.02},
		Marks: append(r.marks(c, "subjects' means"), r.limitMarks(0, 1)...),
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
