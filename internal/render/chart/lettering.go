package chart

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

func face(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func lettering(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: face(size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// fit makes a label one printable line, and shortens it to the width.
func fit(style text.Style, label string, width vg.Length) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, label))
	runes = runes[:min(len(runes), 300)]
	for label = string(runes); len(runes) > 1 && style.Width(label) > width; label = string(runes) + "…" {
		runes = runes[:len(runes)-1]
	}
	return label
}
