package store

import (
	"cmp"
	"fmt"
)

// Parts has a text for each part of a cell that may have a label.
type Parts struct {
	Target string `json:"target,omitempty"`
	Curve  string `json:"curve,omitempty"`
	Error  string `json:"error,omitempty"`
	Noise  string `json:"noise,omitempty"`
}

// part is one of those, in a cell.
type part struct {
	flag string
	// shown is what tables show, and text is empty unless that is a label.
	shown, text *string
}

func partsOf(c *Cell) []part {
	return []part{
		{"target", &c.Target, &c.Labelled.Target},
		{"curve", &c.Curve, &c.Labelled.Curve},
		{"error", &c.Error, &c.Labelled.Error},
		{"noise", &c.Details.Noise, &c.Labelled.Noise},
	}
}

// Label shows each part of an unlabelled cell by its label, if it has one.
func Label(c *Cell, labels Parts) {
	c.Labelled = labels
	for _, p := range partsOf(c) {
		if *p.text != "" {
			*p.shown, *p.text = *p.text, *p.shown
		}
	}
}

// Unlabelled returns a copy of the cell in which each part is shown by its name or formula.
func Unlabelled(c *Cell) *Cell {
	plain := *c
	for _, p := range partsOf(&plain) {
		*p.shown, *p.text = cmp.Or(*p.text, *p.shown), ""
	}
	return &plain
}

// CheckLabels refuses cells among which one label has two meanings, since a table would take them for the same.
func CheckLabels(cells []*Cell) error {
	type use struct{ flag, label string }
	meanings := map[use]string{}
	for _, c := range cells {
		for _, p := range partsOf(c) {
			u, meaning := use{p.flag, *p.shown}, cmp.Or(*p.text, *p.shown)
			if earlier, seen := meanings[u]; seen && earlier != meaning {
				return fmt.Errorf("the %s %s would stand for both %s and %s: give one of them another label", u.flag, u.label, earlier, meaning)
			}
			meanings[u] = meaning
		}
	}
	return nil
}

// Relabel gives a cell that the results hold the labels of c, which is the Same.
func Relabel(r *Results, c Cell) {
	if held := r.cells[c.ID]; held != nil {
		c.Probe, c.Drawn = held.Probe, c.Drawn || held.Drawn
		*held = c
	}
}
