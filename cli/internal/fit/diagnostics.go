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
	// exact and cut are some of the subjects that have two repeats. In the latter one of the two is a limit, or lies on a pile that is taken for one.
	exact, cut pairs
	// repeated counts all such subjects.
	repeated int
	// sd is that of the error, as the repeats without limits give it.
	sd float64
}

// pairs holds the means of subjects' repeats, and the second less the first.
type pairs struct{ means, differences []float64 }

func (f *fitted) diagnose() diagnostics {
	var repeated, exact []int
	seen := f.seen()
	isCut := func(j int) bool {
		for k, w := range f.W[j] {
			if f.IsLimit(j, k) || f.isOnPile(w, seen) {
				return true
			}
		}
		return false
	}
	for j, w := range f.sample.Repeats() {
		if len(w) > 1 {
			repeated = append(repeated, j)
			if !isCut(j) {
				exact = append(exact, j)
			}
		}
	}
	// Limits agree with each other exactly, and would make the error look smaller than it is.
	sample := f.sample
	if len(exact) < len(repeated) {
		sample, _ = estimator.NewSample(f.Subset(estimator.Data{}, exact)) // which is nil if too few are left
	}
	d := diagnostics{repeated: len(repeated), sd: math.NaN()}
	if sample != nil {
		d.sd = math.Sqrt(sample.ErrorVariance())
		d.transform = f.errorTransform(sample, d.sd)
	}
	for _, j := range stats.Thin(repeated, drawnPoints) {
		w, group := f.sample.Repeats()[j], &d.exact
		if isCut(j) {
			group = &d.cut
		}
		group.means = append(group.means, stat.Mean(w, nil))
		group.differences = append(group.differences, w[1]-w[0])
	}
	return d
}

// isOnPile reports a reading at a floor or a ceiling that the fit has found.
func (f *fitted) isOnPile(w float64, s seen) bool {
	slack := f.limitSlack()
	return f.found != nil && (f.found.Floor != nil && w <= s.low+slack || f.found.Ceiling != nil && w >= s.high-slack)
}

// errorTransform returns the paper's estimate of the error's characteristic function. The fit stands without it, so a failure leaves it empty.
func (f *fitted) errorTransform(sample *estimator.Sample, sd float64) estimator.ErrorCurve {
	// A normal error's transform has vanished by 4/SD. The axis also reaches a little past 1/h, but not so far as to crowd that.
	limit := 4 / sd
	if h := f.h(); h > 0 {
		limit = min(max(1.25/h, limit), 5/h)
	}
	if !(limit > 0) || math.IsInf(limit, 0) {
		return estimator.ErrorCurve{}
	}
	papers := papersSettings(f.New())
	transform, _ := papers.ErrorCurve(sample, limit)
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
	if r.HasKnownSDs() || r.found != nil && (r.found.HighSD > 0 || r.found.Drift != 0 || r.found.Usual) {
		expected = "the band need not be level or centred on zero, since the fit has allowed for what it found."
	}
	if r.diagnostics.cut.means != nil {
		expected += " Subjects with a reading at a limit are drawn apart, and count in neither the transform nor the lines."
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
	all := slices.Concat(d.exact.means, d.cut.means)
	ends := []float64{floats.Min(all), floats.Max(all)}
	limit := 2 * math.Sqrt2 * d.sd
	across := "second repeat less first"
	if r.Unordered {
		across = "one repeat less another"
	}
	p := chart.Panel{Title: "Differences against means", X: chart.Axis{Label: label}, Y: chart.Axis{Label: across}}
	if d.exact.means != nil {
		p.Marks = append(p.Marks, chart.Points{Label: shown("subjects", d.repeated), X: d.exact.means, Y: d.exact.differences, Faint: true})
	}
	if d.cut.means != nil {
		p.Marks = append(p.Marks, chart.Points{Label: "with a limit", Style: 2, X: d.cut.means, Y: d.cut.differences})
	}
	p.Marks = append(p.Marks, chart.Line{X: ends, Y: []float64{0, 0}})
	if !math.IsNaN(limit) {
		p.Marks = append(p.Marks,
			chart.Line{Label: "± 2 standard deviations", Style: 1, X: ends, Y: []float64{limit, limit}},
			chart.Line{Style: 1, X: ends, Y: []float64{-limit, -limit}},
		)
	}
	return p
}
