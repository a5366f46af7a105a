package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
)

// diagnostics is what the figure of that name shows of the error.
type diagnostics struct {
	transform estimator.ErrorCurve
	// means and differences are of some of the subjects that have two repeats. A difference is the second less the first.
	means, differences []float64
	// repeated counts all such subjects.
	repeated int
}

func (f *fitted) diagnose() diagnostics {
	repeats := slices.DeleteFunc(slices.Clone(f.sample.Repeats()), func(w []float64) bool { return len(w) < 2 })
	d := diagnostics{transform: f.errorTransform(), repeated: len(repeats)}
	for _, w := range stats.Thin(repeats, drawnPoints) {
		d.means = append(d.means, stat.Mean(w, nil))
		d.differences = append(d.differences, w[1]-w[0])
	}
	return d
}

// errorTransform returns the paper's estimate of the error's characteristic function. The fit stands without it, so a failure leaves it empty.
func (f *fitted) errorTransform() estimator.ErrorCurve {
	// A normal error's transform has vanished by 4/SD. The axis also reaches a little past 1/h, but not so far as to crowd that.
	limit := 4 / f.repeatSD
	if h := f.h(); h > 0 {
		limit = min(max(1.25/h, limit), 5/h)
	}
	if !(limit > 0) || math.IsInf(limit, 0) {
		return estimator.ErrorCurve{}
	}
	papers := papersSettings(f.New())
	transform, _ := papers.ErrorCurve(f.sample, limit)
	if papers.Ridge > 0 || f.model != nil { // which do without the tail
		transform.Tail, transform.Cutoff = nil, math.Inf(1)
	}
	return transform
}

// papersSettings returns the paper's estimator with any floor or ridge that e gives it, so that the figure shows the cut-off that was used.
func papersSettings(e estimator.Estimator) estimator.Unknown {
	switch e := e.(type) {
	case estimator.Clipped:
		return papersSettings(e.Estimator)
	case estimator.Resampled:
		return papersSettings(e.Estimator)
	case estimator.Unknown:
		return e
	}
	return estimator.Unknown{}
}

func (r *Result) diagnosticsFigure() chart.Figure {
	reach := "; the fit uses frequencies up to 1/h"
	if r.Support.Kernel == (estimator.Gaussian{}) || math.IsNaN(r.h()) {
		reach = ""
	}
	expected := "the model expects a level band around zero."
	if r.ErrorSD != nil || r.found != nil && (r.found.HighSD > 0 || r.found.Drift != 0) {
		expected = "the band need not be level or centred on zero, since the fit has allowed for what it found."
	}
	return chart.Figure{
		Name: diagnosticsName, Panels: []chart.Panel{r.transformPanel(), r.differencePanel()},
		Caption: "Left: the error's characteristic function as the repeats give it" + reach + ". Right: " + expected,
	}
}

func (r *Result) transformPanel() chart.Panel {
	c := r.diagnostics.transform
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
	upright("1/h", 3, 1/r.h())
	if r.Law != nil && !r.ShapeOnly {
		given := make([]float64, len(c.T))
		for i, t := range c.T {
			given[i] = r.Law.CF(t)
		}
		p.Marks = append(p.Marks, chart.Line{Label: "given law", Style: 4, X: c.T, Y: given})
	}
	return p
}

func (r *Result) differencePanel() chart.Panel {
	d := r.diagnostics
	label := "subject's mean"
	if r.Log {
		label = "subject's mean of the logarithms"
	}
	ends := []float64{floats.Min(d.means), floats.Max(d.means)}
	limit := 2 * math.Sqrt2 * r.repeatSD
	return chart.Panel{
		Title: "Differences against means",
		X:     chart.Axis{Label: label}, Y: chart.Axis{Label: "second repeat less first"},
		Marks: []chart.Mark{
			chart.Points{Label: shown("subjects", d.repeated), X: d.means, Y: d.differences, Faint: true},
			chart.Line{X: ends, Y: []float64{0, 0}},
			chart.Line{Label: "± 2 standard deviations", Style: 1, X: ends, Y: []float64{limit, limit}},
			chart.Line{Style: 1, X: ends, Y: []float64{-limit, -limit}},
		},
	}
}
