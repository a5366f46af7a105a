package chart

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"sync"
	"sync/atomic"

	"git.sr.ht/~sbinet/gg"
	imagefont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const dotsPerInch = 144

// pngCanvas spares vgimg its two greatest costs: the filters that a PNG of full colour
// goes through, and drawing each label's letters anew. Text is level or upright.
type pngCanvas struct {
	*vgimg.Canvas
	context *gg.Context
	pixels  *image.RGBA
	stamps  *stamps
}

func newPNG(width, height vg.Length, s *stamps) pngCanvas {
	pixels := image.NewRGBA(image.Rect(0, 0, int(width.Dots(dotsPerInch)+0.5), int(height.Dots(dotsPerInch)+0.5)))
	context := gg.NewContextForRGBA(pixels)
	context.SetLineCapButt()
	context.InvertY()
	return pngCanvas{vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(dotsPerInch)), context, pixels, s}
}

// FillString writes in ink, as all text is.
func (c pngCanvas) FillString(f font.Face, at vg.Point, text string) {
	x, y := c.context.TransformPoint(at.X.Dots(dotsPerInch), at.Y.Dots(dotsPerInch))
	_, along := c.context.TransformPoint(at.X.Dots(dotsPerInch)+1, at.Y.Dots(dotsPerInch))
	mask := c.stamps.of(f, label{text, f.Font.Size, math.Abs(along-y) > 0.5})
	draw.DrawMask(c.pixels, mask.Rect.Add(image.Pt(int(math.Round(x)), int(math.Round(y)))), image.NewUniform(ink), image.Point{}, mask, mask.Rect.Min, draw.Over)
}

func (c pngCanvas) encode(w io.Writer) error {
	out := image.NewPaletted(c.pixels.Rect, palette)
	for i := range out.Pix {
		if pixel := binary.LittleEndian.Uint32(c.pixels.Pix[4*i:]); pixel&0xfcfcfc != 0xfcfcfc {
			out.Pix[i] = nearest(pixel>>2&0x3f | pixel>>4&0xfc0 | pixel>>6&0x3f000)
		}
	}
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, out)
}

// palette has white, and then tints of each style's colour.
var palette = func() color.Palette {
	const tints = 255 / len(colors)
	all := color.Palette{color.RGBA{255, 255, 255, 255}}
	for s := range Style(len(colors)) {
		for i := range tints {
			all = append(all, color.RGBA(s.tint(float64(i+1)/float64(tints))))
		}
	}
	return all
}()

// nearestKnown holds one more than each answer of nearest, once it has been asked for.
var nearestKnown [1 << 18]atomic.Uint32

// nearest returns the place in the palette of a colour that has six bits for each of blue, green and red.
func nearest(bits uint32) uint8 {
	known := nearestKnown[bits].Load()
	if known == 0 {
		known = 1 + uint32(palette.Index(color.RGBA{uint8(bits<<2 | 1), uint8(bits>>6<<2 | 1), uint8(bits>>12<<2 | 1), 255}))
		nearestKnown[bits].Store(known)
	}
	return uint8(known - 1)
}

type label struct {
	text    string
	size    vg.Length
	upright bool
}

// stamps keeps the labels that have been drawn. It is safe for concurrent use.
type stamps struct {
	lock  sync.Mutex
	masks map[label]*image.Alpha
}

// of returns a label's pixels, with the start of its baseline as their origin.
func (s *stamps) of(f font.Face, l label) *image.Alpha {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.masks[l] == nil {
		s.masks[l] = l.mask(f)
	}
	return s.masks[l]
}

func (l label) mask(f font.Face) *image.Alpha {
	d := imagefont.Drawer{Src: image.Opaque, Face: f.FontFace(dotsPerInch)}
	bounds, _ := d.BoundString(l.text)
	level := image.NewAlpha(image.Rect(bounds.Min.X.Floor(), bounds.Min.Y.Floor(), bounds.Max.X.Ceil(), bounds.Max.Y.Ceil()))
	d.Dst = level
	d.DrawString(l.text)
	if !l.upright {
		return level
	}
	r := level.Rect
	upright := image.NewAlpha(image.Rect(r.Min.Y, -r.Max.X, r.Max.Y, -r.Min.X))
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			upright.SetAlpha(y, -1-x, level.AlphaAt(x, y))
		}
	}
	return upright
}
