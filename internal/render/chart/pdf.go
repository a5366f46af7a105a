package chart

import (
	"io"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas mends vgpdf's text. That embeds fonts in Windows-1252 but passes
// strings on as UTF-8, which garbles every letter outside ASCII.
type pdfCanvas struct{ *vgpdf.Canvas }

// newPDFCanvas gives the document a fixed date and order, so that the same figure has the same bytes.
func newPDFCanvas(width, height vg.Length) pdfCanvas {
	fixPDFDefaults()
	return pdfCanvas{vgpdf.New(width, height)}
}

// fixPDFDefaults sets fpdf's own, since vgpdf hides the document that it makes.
var fixPDFDefaults = sync.OnceFunc(func() {
	epoch := time.Unix(0, 0).UTC()
	fpdf.SetDefaultCreationDate(epoch)
	fpdf.SetDefaultModificationDate(epoch)
	fpdf.SetDefaultCatalogSort(true)
})

func (c pdfCanvas) FillString(f font.Face, at vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		// vgpdf compresses the whole font anew for each size, so it is given one.
		const size = 10
		c.Push()
		c.Translate(at)
		c.Scale(float64(f.Font.Size/size), float64(f.Font.Size/size))
		f.Font.Size = size
		c.Canvas.FillString(f, vg.Point{}, encoded)
		c.Pop()
		return
	}
	for _, r := range text {
		c.Fill(outline(f, at, r))
		at.X += f.Width(string(r))
	}
}

// outline returns the shape of a letter, or nothing if the font lacks it.
func outline(f font.Face, at vg.Point, r rune) vg.Path {
	const em = 1000
	var buffer sfnt.Buffer
	index, _ := f.Face.GlyphIndex(&buffer, r)
	segments, _ := f.Face.LoadGlyph(&buffer, index, fixed.I(em), nil)
	point := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(f.Font.Size / (64 * em)))
	}
	var path vg.Path
	var last vg.Point
	for _, s := range segments {
		end := point(s.Args[0])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(end)
		case sfnt.SegmentOpQuadTo: // as a cubic, since PDF has no quadratic curves
			control := end.Scale(2.0 / 3)
			end = point(s.Args[1])
			path.CubeTo(last.Scale(1.0/3).Add(control), end.Scale(1.0/3).Add(control), end)
		default: // TrueType has no cubics
			path.Line(end)
		}
		last = end
	}
	return path
}

func (c pdfCanvas) encode(w io.Writer) error {
	_, err := c.WriteTo(w)
	return err
}
