package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Line joins points. Points that the axes cannot show are left out.
type Line struct {
	Label string
	Style Style
	X, Y  []float64
	// Marked also marks the points.
	Marked bool
	// Faint makes the line thin and grey, for a level to read the others against.
	Faint bool
}

func (m Line) add(p *plot.Plot) key {
	line := &plotter.Line{XYs: pairs(p, m.X, m.Y), LineStyle: m.Style.line()}
	if m.Faint {
		line.LineStyle = hairline(m.Style.tint(0.5))
	}
	p.Add(simplified{line})
	k := key{label: m.Label, symbols: []plot.Thumbnailer{line}}
	if m.Marked {
		k.symbols = append(k.symbols, Points{Style: m.Style, X: m.X, Y: m.Y}.add(p).symbols...)
	}
	return k
}

// simplified draws a line without the points that a reader could not tell from
// it, which makes files several times smaller.
type simplified struct{ line *plotter.Line }

func (l simplified) DataRange() (left, right, bottom, top float64) { return l.line.DataRange() }

func (l simplified) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	points := make([]vg.Point, len(l.line.XYs))
	for i, xy := range l.line.XYs {
		points[i] = vg.Point{X: x(xy.X), Y: y(xy.Y)}
	}
	for _, part := range c.ClipLinesXY(points) {
		c.StrokeLines(l.line.LineStyle, simplify(part[:1:1], part))
	}
}

// simplify appends to kept the points after the first that Douglas and Peucker's
// method keeps.
func simplify(kept, points []vg.Point) []vg.Point {
	const tolerance = 0.06 // points
	last := len(points) - 1
	chord := points[last].Sub(points[0])
	farthest, reach := 0, tolerance*math.Hypot(float64(chord.X), float64(chord.Y))
	for i := 1; i < last; i++ {
		to := points[i].Sub(points[0])
		if area := math.Abs(float64(to.X*chord.Y - to.Y*chord.X)); area > reach {
			farthest, reach = i, area
		}
	}
	if farthest == 0 {
		return append(kept, points[last])
	}
	return simplify(simplify(kept, points[:farthest+1]), points[farthest:])
}

// Points marks points, with vertical intervals from Low to High if those are given.
type Points struct {
	Label     string
	Style     Style
	X, Y      []float64
	Low, High []float64
	// Faint makes the marks small and grey, for raw data behind a curve.
	Faint bool
	// Radius, in points, replaces the usual one.
	Radius float64
}

func (m Points) add(p *plot.Plot) key {
	for i := range m.Low {
		p.Add(&plotter.Line{XYs: pairs(p, []float64{m.X[i], m.X[i]}, []float64{m.Low[i], m.High[i]}), LineStyle: hairline(m.Style.color())})
	}
	scatter := &plotter.Scatter{XYs: pairs(p, m.X, m.Y), GlyphStyle: m.Style.glyph(vg.Points(cmp.Or(m.Radius, 2.4)))}
	if m.Faint {
		scatter.Radius, scatter.Color = 1.7, m.Style.tint(0.5)
	}
	p.Add(scatter)
	return key{label: m.Label, symbols: []plot.Thumbnailer{scatter}}
}

// Rug marks values along the bottom of the panel.
type Rug struct {
	Label string
	X     []float64
}

func (m Rug) add(p *plot.Plot) key {
	p.Add(m)
	return key{label: m.Label, symbols: []plot.Thumbnailer{m}}
}

// Plot implements plot.Plotter.
func (m Rug) Plot(c draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&c)
	for _, v := range m.X {
		if x := toX(v); c.ContainsX(x) {
			c.StrokeLine2(hairline(Style(0).tint(0.5)), x, c.Min.Y, x, c.Min.Y+6)
		}
	}
}

// Thumbnail implements plot.Thumbnailer.
func (Rug) Thumbnail(c *draw.Canvas) {
	for _, share := range []vg.Length{0.3, 0.5, 0.6, 0.9} {
		x := c.Min.X + share*c.Size().X
		c.StrokeLine2(hairline(Style(0).tint(0.5)), x, c.Min.Y, x, c.Max.Y)
	}
}

// Band shades the area between two curves.
type Band struct {
	Label        string
	Style        Style
	X, Low, High []float64
}

func (m Band) add(p *plot.Plot) key {
	back := pairs(p, m.X, m.High)
	slices.Reverse(back)
	area := &plotter.Polygon{XYs: []plotter.XYs{append(pairs(p, m.X, m.Low), back...)}, Color: m.Style.tint(0.18)}
	p.Add(area)
	return key{label: m.Label, symbols: []plot.Thumbnailer{area}}
}

// pairs returns the points that p's axes can show.
func pairs(p *plot.Plot, x, y []float64) plotter.XYs {
	fits := func(a plot.Axis, v float64) bool {
		return math.Abs(v) < 1e150 && (v > 1e-150 || a.Scale != plot.LogScale{})
	}
	points := make(plotter.XYs, 0, len(x))
	for i := range x {
		if fits(p.X, x[i]) && fits(p.Y, y[i]) {
			points = append(points, plotter.XY{X: x[i], Y: y[i]})
		}
	}
	return points
}
