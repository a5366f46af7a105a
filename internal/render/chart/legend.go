package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// key is a legend entry. One with no label is left out.
type key struct {
	label   string
	symbols []plot.Thumbnailer
	at      vg.Point // from the legend's top left corner
}

// flow places the keys in centred rows and returns the height of those.
func flow(keys []key, width vg.Length) vg.Length {
	style := lettering(9, text.XLeft, text.YCenter)
	var at vg.Point
	first := 0
	endRow := func(next int) {
		for i := first; i < next; i++ {
			keys[i].at.X += (width - at.X + margin) / 2
		}
		at, first = vg.Point{Y: at.Y + lineHeight}, next
	}
	for i := range keys {
		keys[i].label = fit(style, keys[i].label, width-keyWidth-margin)
		need := keyWidth + 3 + style.Width(keys[i].label)
		if at.X > 0 && at.X+need > width {
			endRow(i)
		}
		keys[i].at = at
		at.X += need + margin
	}
	if len(keys) > 0 {
		endRow(len(keys))
	}
	return at.Y
}

func drawLegend(c draw.Canvas, keys []key) {
	for _, k := range keys {
		left, middle := c.Min.X+k.at.X, c.Max.Y-k.at.Y-lineHeight/2
		box := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: left, Y: middle - 4}, Max: vg.Point{X: left + keyWidth, Y: middle + 4},
		}}
		for _, s := range k.symbols {
			s.Thumbnail(&box)
		}
		c.FillText(lettering(9, text.XLeft, text.YCenter), vg.Point{X: left + keyWidth + 3, Y: middle}, k.label)
	}
}
