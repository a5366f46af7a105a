package chart

import (
	"slices"
	"sort"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/simstudy/internal/numeric/stats"
)

// Boxes draws a boxplot of each sample, as member Index of Count side by side
// in each category. Whiskers reach 1.5 interquartile ranges. The panel must fix
// its vertical axis; values above that, or close to it, are counted, as "+3". They may be infinite.
//
// It stands in for gonum's BoxPlot, which copies each sample and draws every
// outlier, however many millions there are.
type Boxes struct {
	Label        string
	Style        Style
	Samples      []stats.Sorted // one for each category; may be empty
	Index, Count int
}

// countHeight is the room at the top of the panel for that count.
const countHeight = 8

func (m Boxes) add(p *plot.Plot) key {
	p.Add(m)
	return key{label: m.Label, symbols: []plot.Thumbnailer{m}}
}

// Plot implements plot.Plotter.
func (m Boxes) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	top := c.Max.Y - countHeight
	y := func(v float64) vg.Length { return min(toY(min(max(v, p.Y.Min), p.Y.Max)), top) }
	width := min(0.75*(toX(1)-toX(0))/vg.Length(m.Count), 24)
	for at, s := range m.Samples {
		if len(s) == 0 {
			continue
		}
		x, half := toX(float64(at))+width*(vg.Length(m.Index)-vg.Length(m.Count-1)/2), 0.42*width
		q1, q3 := s.Quantile(0.25), s.Quantile(0.75)
		first, _ := slices.BinarySearch(s, q1-1.5*(q3-q1))
		end := sort.Search(len(s), func(i int) bool { return s[i] > q3+1.5*(q3-q1) })
		shown := sort.Search(len(s), func(i int) bool { return y(s[i]) >= top })
		c.StrokeLine2(hairline(ink), x, y(s[first]), x, y(s[end-1]))
		for _, v := range []float64{s[first], s[end-1]} {
			c.StrokeLine2(hairline(ink), x-half/2, y(v), x+half/2, y(v))
		}
		m.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x - half, Y: y(q1)}, Max: vg.Point{X: x + half, Y: y(q3)}}})
		c.StrokeLine2(draw.LineStyle{Color: ink, Width: 1.3}, x-half, y(s.Median()), x+half, y(s.Median()))

		drawn := vg.Length(-10)
		for _, v := range slices.Concat(s[:first], s[end:max(shown, end)]) {
			if at := y(v); at-drawn > 1 { // closer rings would hide each other
				c.DrawGlyphNoClip(Style(0).glyph(1.2), vg.Point{X: x, Y: at})
				drawn = at
			}
		}
		if shown < len(s) {
			c.FillText(lettering(6.5, text.XCenter, text.YBottom), vg.Point{X: x, Y: top + 2}, "+"+strconv.Itoa(len(s)-shown))
		}
	}
}

// Thumbnail fills and outlines c, as a box or as its legend entry.
func (m Boxes) Thumbnail(c *draw.Canvas) {
	c.SetColor(m.Style.fill())
	c.Fill(c.Path())
	c.SetLineStyle(hairline(ink))
	c.Stroke(c.Path())
}
