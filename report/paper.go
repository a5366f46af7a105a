package report

import (
	"fmt"
	"slices"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/store"
)

// design is what sets one cell apart from another.
type design struct {
	target, curve, law string
	nsr                float64
	n                  int
	repeats, flaw      string
	details            store.Details
}

// papersDesign is one of the paper's, which have no flaws and no details.
func papersDesign(target, curve, law string, nsr float64, n int, repeats string) design {
	return design{target: target, curve: curve, law: law, nsr: nsr, n: n, repeats: repeats}
}

func designOf(c *store.Cell) design {
	return design{c.Target, c.Curve, c.Error, c.NSR, c.N, c.Repeats, c.Flaw, c.Details}
}

// pick returns the run's cells for the designs, if it has them all.
func (r *run) pick(designs ...design) ([]cell, bool) {
	cells := make([]cell, len(designs))
	for i, d := range designs {
		at := slices.IndexFunc(r.cells, func(c cell) bool { return designOf(c.Cell) == d })
		if at < 0 {
			return nil, false
		}
		cells[i] = r.cells[at]
	}
	return cells, true
}

// paperFigures returns those of Figures 1 to 3 whose cells the run has.
func (r *run) paperFigures() (e exhibits) {
	comb := func(n int) design { return papersDesign("comb", "", "laplace", 0.1, n, "2") }
	curve := func(name, law string, n int) design { return papersDesign("uniform", name, law, 0.1, n, "2") }
	add := func(cells []cell, caption string, number int, boxes *chart.Panel, curves ...chart.Panel) {
		f := curveFigure(curves, len(estimatorsOf(cells)), boxes)
		f.Name, f.Caption = fmt.Sprint("figure", number), fmt.Sprintf("Figure %d of Delaigle, Hall and Meister (2008), rerun. %s %s", number, caption, quartileCaption)
		e.cells, e.figures = append(e.cells, cells...), append(e.figures, page.Figure{Shows: filters(cells), Figure: f})
	}
	if c, ok := r.pick(comb(50), comb(100), comb(250)); ok {
		add(c, "Density (iii), the smooth comb, with Laplace error and two repeats: quartile curves at n = 250, and the ISEs at each n.", 1,
			new(boxPanel(c, "Density (iii), Laplace error", "subjects, n", subjects)), curvePanels(c[2], "Density (iii), Laplace, n = 250")...)
	}
	if c, ok := r.pick(curve("quartic", "laplace", 100), curve("quartic", "laplace", 250),
		curve("quartic", "normal", 100), curve("quartic", "normal", 250)); ok {
		add(c, "Curve (i) with uniform X and two repeats: quartile curves for normal error at n = 100, and the ISEs for each error and n.", 2,
			new(boxPanel(c, "Curve (i), uniform X", "error law and subjects", func(c cell) string { return c.Error + "\nn = " + subjects(c) })),
			curvePanels(c[2], "Curve (i), normal, n = 100")...)
	}
	if c, ok := r.pick(curve("sine", "laplace", 100), curve("sine", "laplace", 250)); ok {
		add(c, "Curve (iii), a Bernoulli response, with uniform X, Laplace error and two repeats: quartile curves at n = 100 and 250.", 3,
			nil, append(curvePanels(c[0], "Curve (iii), n = 100"), curvePanels(c[1], "Curve (iii), n = 250")...)...)
	}
	return e
}
