package chart

import (
	"bytes"
	"io"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas gives each text the width that it was laid out with, so that a
// browser squeezes a wider font that it falls back on.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(f font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, f.Width(text))
	c.Canvas.FillString(f, at, text)
}

func (c *svgCanvas) encode(w io.Writer) error {
	var plain bytes.Buffer
	if _, err := c.WriteTo(&plain); err != nil {
		return err
	}
	// The font is named once. Arial and Helvetica have its widths.
	left := bytes.ReplaceAll(plain.Bytes(), []byte("font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;"), nil)
	left = bytes.Replace(left, []byte("<svg "), []byte(`<svg font-family="Liberation Sans,Arial,Helvetica,sans-serif" `), 1)
	var out []byte
	for _, width := range c.widths {
		var before []byte
		before, left, _ = bytes.Cut(left, []byte("<text "))
		out = append(append(out, before...), `<text lengthAdjust="spacingAndGlyphs" textLength="`...)
		out = append(strconv.AppendFloat(out, width.Points(), 'f', 1, 64), `" `...)
	}
	_, err := w.Write(append(out, left...))
	return err
}
