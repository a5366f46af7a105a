package chart

import (
	"bytes"
	"fmt"
	"image/png"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.com/simstudy/internal/atomicfile"
)

const dotsPerInch = 144

var formats = []string{"png", "pdf", "svg"}

// Save writes each figure to dir as PNG, PDF and SVG, in parallel. It returns
// the SVG of each.
func Save(dir string, figures []Figure) ([][]byte, error) {
	svgs := make([][]byte, len(figures))
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	for _, format := range formats {
		for i, f := range figures {
			group.Go(func() error {
				content, err := f.render(format)
				if err != nil {
					return fmt.Errorf("cannot draw %s: %w", f.Name, err)
				}
				if format == "svg" {
					svgs[i] = content
				}
				return atomicfile.Bytes(filepath.Join(dir, f.Name+"."+format), content)
			})
		}
	}
	return svgs, group.Wait()
}

// Files names the files that Save writes for figures of those names.
func Files(names ...string) (files []string) {
	for _, name := range names {
		for _, format := range formats {
			files = append(files, name+"."+format)
		}
	}
	return files
}

// Remove deletes whatever Save wrote to dir for figures of those names.
func Remove(dir string, names []string) error {
	for _, file := range Files(names...) {
		if err := atomicfile.Remove(filepath.Join(dir, file)); err != nil {
			return fmt.Errorf("cannot remove a figure that is out of date: %w", err)
		}
	}
	return nil
}

func (f Figure) render(format string) (content []byte, err error) {
	defer func() { // gonum/plot panics on its errors, a full temporary folder among them
		if p := recover(); p != nil {
			err = fmt.Errorf("%v", p)
		}
	}()
	w, h := f.Extent()
	width, height := vg.Points(w), vg.Points(h)
	var canvas vg.CanvasSizer
	var out bytes.Buffer
	var encode func() error
	switch format {
	case "png":
		c := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
		canvas, encode = c, func() error { return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, c.Image()) }
	case "pdf":
		c := vgpdf.New(width, height)
		canvas, encode = pdfCanvas{c}, func() error { _, err := c.WriteTo(&out); return err }
	default:
		c := vgsvg.New(width, height)
		canvas, encode = c, func() error { _, err := c.WriteTo(&out); return err }
	}
	f.draw(draw.New(canvas))
	if err := encode(); err != nil || format != "svg" {
		return out.Bytes(), err
	}
	// Arial and Helvetica have the same widths, for readers without the font.
	return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal"),
		[]byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), nil
}
