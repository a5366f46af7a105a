package report

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/chart"
)

// trend is a positive quantity against n.
type trend struct {
	n      []float64
	values []stats.Ratio
}

func (t *trend) add(n int, v stats.Ratio) {
	if v.Value > 0 && !math.IsInf(v.Value, 0) {
		t.n, t.values = append(t.n, float64(n)), append(t.values, v)
	}
}

// slope fits a line on log axes to the points from first on, by least squares.
func (t trend) slope(first int) (intercept, slope, se float64) {
	var x, y []float64
	for i := max(first, 0); i < len(t.n); i++ {
		x, y = append(x, math.Log(t.n[i])), append(y, math.Log(t.values[i].Value))
	}
	intercept, slope = stat.LinearRegression(x, y, nil, false)
	mean, variance := stat.PopMeanVariance(x, nil)
	for i, v := range t.values[max(first, 0):] {
		se = math.Hypot(se, v.LogSE*(x[i]-mean)/(variance*float64(len(x))))
	}
	return intercept, slope, se
}

// slopes describes the slope over all sizes, and over the last few.
func (t trend) slopes() []string {
	var texts []string
	for _, first := range []int{0, len(t.n) - ladderRungs} {
		_, slope, se := t.slope(first)
		texts = append(texts, fmt.Sprintf("%.2f ± %.2f", slope, se))
	}
	return texts
}

// marks draws the points with their intervals, and the fitted line.
func (t trend) marks(label string, style chart.Style) []chart.Mark {
	intercept, slope, _ := t.slope(0)
	line := chart.Line{Label: fmt.Sprintf("%s, slope %.2f", label, slope), Style: style}
	for _, n := range t.n {
		line.X, line.Y = append(line.X, n), append(line.Y, math.Exp(intercept+slope*math.Log(n)))
	}
	return []chart.Mark{line, t.points("", style)}
}

func (t trend) points(label string, style chart.Style) chart.Points {
	p := chart.Points{Label: label, Style: style, X: t.n}
	for _, v := range t.values {
		low, high := v.Interval()
		p.Y, p.Low, p.High = append(p.Y, v.Value), append(p.Low, low), append(p.High, high)
	}
	return p
}

func logPanel(title, quantity string) chart.Panel {
	return chart.Panel{Title: title, X: chart.Axis{Label: "subjects, n", Log: true}, Y: chart.Axis{Label: quantity, Log: true}}
}
