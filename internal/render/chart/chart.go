// Package chart draws figures with gonum/plot, in one house style: labelled
// axes, legends above the data, and colours that stay apart for colour-blind
// readers and, by their dashes and shapes, in black and white.
package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes, in points.
const (
	panelWidth  vg.Length = 290
	panelHeight vg.Length = 230
	margin      vg.Length = 8
	lineHeight  vg.Length = 13
	keyWidth    vg.Length = 24
)

// Figure is a grid of panels. It is plain data, so it can be drawn in several
// formats at once.
type Figure struct {
	// Name is the file name without its extension.
	Name    string
	Caption string
	// Heading, if any, is printed above the panels, so it travels with the picture.
	Heading string
	// Panels fill the rows in order. The last takes what is left of its row.
	Panels []Panel
	// SharedLegend makes the panels small multiples: all of one size, under one legend.
	SharedLegend bool
	// Foot, if not nil, has a row of the usual height to itself, and its own legend.
	Foot *Panel
	// Columns is the number of panels in a row. Zero means two.
	Columns int
	// Width and Height are a panel's, in points. Zero means the usual size.
	Width, Height float64
}

// Panel is one pair of axes.
type Panel struct {
	Title string
	X, Y  Axis
	Marks []Mark
}

// Mark is something drawn in a panel.
type Mark interface {
	// add puts the mark in p and returns its legend entry.
	add(p *plot.Plot) key
}

// size returns the numbers of columns and rows, and the size of a panel.
func (f Figure) size() (columns, rows int, panel vg.Point) {
	columns, panel = 2, vg.Point{X: panelWidth, Y: panelHeight}
	if f.Columns > 0 {
		columns = f.Columns
	}
	if f.Width > 0 {
		panel = vg.Point{X: vg.Length(f.Width), Y: vg.Length(f.Height)}
	}
	columns = max(min(columns, len(f.Panels)), 1)
	return columns, (len(f.Panels) + columns - 1) / columns, panel
}

// Extent returns the figure's size, in points.
func (f Figure) Extent() (width, height float64) {
	columns, rows, panel := f.size()
	all := vg.Point{X: vg.Length(columns) * panel.X, Y: vg.Length(rows) * panel.Y}
	if f.Heading != "" {
		all.Y += lineHeight + margin
	}
	if f.SharedLegend {
		all.Y += flow(f.sharedKeys(), all.X) + margin
	}
	if f.Foot != nil {
		all.Y += panelHeight
	}
	return all.X.Points(), all.Y.Points()
}

// sharedKeys returns the first key of each label.
func (f Figure) sharedKeys() (all []key) {
	for _, panel := range f.Panels {
		for _, k := range panel.addMarks(plot.New()) {
			if !slices.ContainsFunc(all, func(seen key) bool { return seen.label == k.label }) {
				all = append(all, k)
			}
		}
	}
	return all
}

// drawTop draws what is above the panels, and returns the space below it.
func (f Figure) drawTop(c draw.Canvas) draw.Canvas {
	if f.Heading != "" {
		style := lettering(11, text.XLeft, text.YTop)
		c.FillText(style, vg.Point{X: c.Min.X + margin, Y: c.Max.Y - margin}, fit(style, f.Heading, c.Size().X-2*margin))
		c.Max.Y -= lineHeight + margin
	}
	if f.SharedLegend {
		keys := f.sharedKeys()
		height := flow(keys, c.Size().X)
		c.Max.Y -= margin
		drawLegend(c, keys)
		c.Max.Y -= height
	}
	return c
}

func (f Figure) draw(c draw.Canvas) {
	c = f.drawTop(c)
	if f.Foot != nil {
		foot := c
		foot.Max.Y, c.Min.Y = c.Min.Y+panelHeight, c.Min.Y+panelHeight
		Figure{Panels: []Panel{*f.Foot}, Width: c.Size().X.Points(), Height: panelHeight.Points()}.draw(foot)
	}
	columns, rows, size := f.size()
	plots, legends := make([]*plot.Plot, len(f.Panels)), make([][]key, len(f.Panels))
	legendHeights := make([]vg.Length, rows)
	for i, panel := range f.Panels {
		plots[i], legends[i] = panel.build(size)
		if f.SharedLegend {
			legends[i] = nil
		}
		legendHeights[i/columns] = max(legendHeights[i/columns], flow(legends[i], size.X-2*margin))
	}
	for i, panel := range f.Panels {
		area := draw.Tiles{Cols: columns, Rows: rows}.At(c, i%columns, i/columns)
		if i == len(f.Panels)-1 && !f.SharedLegend {
			area.Max.X = c.Max.X
		}
		area = draw.Crop(area, margin, -margin, margin, -margin)
		title := lettering(min(10.5, size.X/22), text.XCenter, text.YTop)
		area.FillText(title, vg.Point{X: area.Center().X, Y: area.Max.Y}, fit(title, panel.Title, area.Size().X+margin))
		area.Max.Y -= lineHeight + 3
		drawLegend(draw.Crop(area, (area.Size().X-size.X)/2+margin, 0, 0, 0), legends[i])
		area.Max.Y -= legendHeights[i/columns] + 6
		drawPlot(area, plots[i])
	}
}

// drawPlot sets the vertical label itself: on a log axis gonum makes room for it
// at the wrong height, which squeezes the data.
func drawPlot(c draw.Canvas, p *plot.Plot) {
	label, style, left := p.Y.Label.Text, lettering(9.5, text.XCenter, text.YTop), c.Min.X
	p.Y.Label.Text, style.Rotation = "", math.Pi/2
	c.Min.X += lineHeight + 2
	p.Draw(c)
	data := p.DataCanvas(c)
	c.FillText(style, vg.Point{X: left, Y: data.Center().Y}, label)
}

func (p Panel) build(size vg.Point) (*plot.Plot, []key) {
	plt := plot.New()
	plt.BackgroundColor = nil
	plt.X.Scale, plt.Y.Scale = p.X.scale(), p.Y.scale()
	legend := p.addMarks(plt)
	p.X.apply(&plt.X, size.X-60, (size.X-60)/vg.Length(max(len(p.X.Categories), 1))+8)
	p.Y.apply(&plt.Y, size.Y-60, size.X/2.5)
	return plt, legend
}

// addMarks returns their legend.
func (p Panel) addMarks(plt *plot.Plot) (legend []key) {
	for _, m := range p.Marks {
		if k := m.add(plt); k.label != "" {
			legend = append(legend, k)
		}
	}
	return legend
}
