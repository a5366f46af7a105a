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

func (r *Result) figures() []chart.Figure {
	figures := []chart.Figure{{
		Name: "fit", Panels: []chart.Panel{r.estimatePanel()}, Width: 440, Height: 310,
		Caption: "The estimate, beside the one that ignores the measurement error, and the data.",
	}}
	if len(r.pairs.means) > 0 {
		reach := "; the fit uses frequencies up to 1/h"
		if kernelOf(core(r.New())) == (estimator.Gaussian{}) || math.IsNaN(r.H) {
			reach = ""
		}
		figures = append(figures, chart.Figure{
			Name: "diagnostics", Panels: []chart.Panel{r.transformPanel(), r.differencePanel()},
			Caption: "Left: the error's characteristic function as the repeats give it" + reach + ". " +
				"Right: the model expects a level band around zero.",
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

func (r *Result) estimatePanel() chart.Panel {
	p := chart.Panel{
		Title: "Density of the true value (" + r.method() + ")",
		X:     chart.Axis{Label: r.XLabel, Min: r.X[0], Max: r.X[len(r.X)-1]}, Y: chart.Axis{Label: "density"},
	}
	if r.Low != nil {
		p.Marks = append(p.Marks, chart.Band{Label: fmt.Sprintf("%.4g%% band", 100*r.Bands.Level), Style: 1, X: r.X, Low: r.Low, High: r.High})
	}
	curves := slices.Concat(r.Estimate, r.Naive, r.Low, r.High)
	low, high := floats.Min(curves), floats.Max(curves)
	x := r.someMeasurements(drawnPoints)
	if r.Y == nil {
		p.Marks = append(p.Marks, chart.Rug{Label: shown("measurements", r.Measurements), X: x})
		low = min(low, 0) - 0.04*high
	} else {
		var y []float64
		for j, w := range r.W {
			y = append(y, slices.Repeat(r.Y[j:j+1], len(w))...)
		}
		y = stats.Thin(y, drawnPoints)
		p.Marks = append(p.Marks, chart.Points{Label: shown("data", r.Measurements), X: x, Y: y, Faint: true})
		p.Title, p.Y.Label = "Regression on the true value ("+r.method()+")", r.YLabel
		p.X.Min, p.X.Max = 0, 0 // room for the data beyond the grid
		// A curve may stray a third of the data's range; a pole is cut off.
		bottom, top := floats.Min(y), floats.Max(y)
		low, high = max(min(low, bottom), bottom-(top-bottom)/3), min(max(high, top), top+(top-bottom)/3)
	}
	p.Y.Min, p.Y.Max = low-0.03*(high-low), high+0.03*(high-low)
	p.Marks = append(p.Marks, chart.Line{Label: "estimate", Style: 1, X: r.X, Y: r.Estimate})
	if r.Naive != nil {
		p.Marks = append(p.Marks, chart.Line{Label: "ignoring the error", Style: 2, X: r.X, Y: r.Naive})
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
	if r.Law != nil {
		given := make([]float64, len(c.T))
		for i, t := range c.T {
			given[i] = r.Law.CF(t)
		}
		p.Marks = append(p.Marks, chart.Line{Label: "given law", Style: 4, X: c.T, Y: given})
	}
	return p
}

func (r *Result) differencePanel() chart.Panel {
	means := stats.Thin(r.pairs.means, drawnPoints)
	differences := floats.SubTo(make([]float64, len(means)), stats.Thin(r.pairs.seconds, drawnPoints), stats.Thin(r.pairs.firsts, drawnPoints))
	ends, limit := []float64{floats.Min(means), floats.Max(means)}, 2*math.Sqrt2*r.RepeatSD
	return chart.Panel{
		Title: "Differences against means",
		X:     chart.Axis{Label: "subject's mean of " + r.XLabel}, Y: chart.Axis{Label: "second repeat less first"},
		Marks: []chart.Mark{
			chart.Points{Label: shown("subjects", len(r.pairs.means)), X: means, Y: differences, Faint: true},
			chart.Line{X: ends, Y: []float64{0, 0}},
			chart.Line{Label: "± 2 standard deviations", Style: 1, X: ends, Y: []float64{limit, limit}},
			chart.Line{Style: 1, X: ends, Y: []float64{-limit, -limit}},
		},
	}
}
