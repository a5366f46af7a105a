package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style picks a colour with its dashes and shape. Style 0, solid black, is for
// the truth or the data; the others are Okabe and Ito's colours.
type Style int

var ink = color.Black

var colors = [...]color.NRGBA{
	{0, 0, 0, 255}, {0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255},
	{204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

func (s Style) color() color.NRGBA { return colors[int(s)%len(colors)] }

// tint mixes the colour with white; strength 1 is the colour itself.
func (s Style) tint(strength float64) color.NRGBA {
	c := s.color()
	mix := func(v uint8) uint8 { return uint8(255 - strength*float64(255-v)) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

// fill alternates dark and light, so that neighbours differ in print too.
func (s Style) fill() color.NRGBA {
	return s.tint([]float64{0.1, 0.75, 0.22, 0.5}[s%4])
}

func (s Style) line() draw.LineStyle {
	dashes := [][]vg.Length{nil, {6, 2.5}, {1.4, 1.8}, {6, 2, 1.4, 2}, {3, 3}, {10, 3}, {6, 2, 1.4, 2, 1.4, 2}}
	return draw.LineStyle{Color: s.color(), Width: 1.3, Dashes: dashes[int(s)%len(dashes)]}
}

func (s Style) glyph(radius vg.Length) draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{
		draw.RingGlyph{}, draw.CircleGlyph{}, draw.TriangleGlyph{}, draw.BoxGlyph{},
		draw.CrossGlyph{}, draw.PyramidGlyph{}, draw.SquareGlyph{},
	}
	return draw.GlyphStyle{Color: s.color(), Radius: radius, Shape: shapes[int(s)%len(shapes)]}
}

func hairline(c color.Color) draw.LineStyle { return draw.LineStyle{Color: c, Width: 0.6} }
