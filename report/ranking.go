package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

const (
	rankingName = "ranking"
	// A ranking needs so many estimators, and so many cells that have them all.
	leastRanked = 3
	leastRaces  = 4
)

// standing is how one estimator does over some cells.
type standing struct {
	label, title string
	// ratios are its median ISEs over the least in each cell, where it has one.
	ratios []float64
	// won counts the cells in which it is clearly the best, and lost those in which half or more of its fits fail.
	won, lost int
}

func (s standing) mean() float64 { return stat.GeometricMean(s.ratios, nil) }

// standings ranks estimators on the cells that have them all, lest one gain by missing the hard ones. It returns those cells too.
func standings(cells []cell) ([]standing, []cell) {
	estimators := estimatorsOf(cells)
	cells = slices.DeleteFunc(slices.Clone(cells), func(c cell) bool {
		return slices.ContainsFunc(estimators, func(e *summary) bool {
			s := c.find(e.Label)
			return s == nil || s.title() != e.title() || !(s.ise.Median() > 0)
		})
	})
	if len(estimators) < leastRanked || len(cells) < leastRaces {
		return nil, nil
	}
	all := make([]standing, len(estimators))
	for _, c := range cells {
		least, best := math.Inf(1), c.best()
		for _, e := range estimators {
			least = min(least, c.find(e.Label).ise.Median())
		}
		for i, e := range estimators {
			s, at := c.find(e.Label), &all[i]
			at.label, at.title = e.Label, e.title()
			if s.mostlyFailed() {
				at.lost++
				continue
			}
			at.ratios = append(at.ratios, s.ise.Median()/least)
			if s == best {
				at.won++
			}
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Or(a.lost-b.lost, cmp.Compare(a.mean(), b.mean())) })
	return all, cells
}

// ranking has a panel for densities and one for regressions, where each has estimators and cells enough.
func (r *run) ranking() (e exhibits) {
	f := chart.Figure{
		Name: rankingName, SharedLegend: true, Width: 390,
		Caption: "The estimators ranked. A ring is one cell: the estimator's median ISE over the least of any estimator there. " +
			"Only cells that have every estimator count. A cell is won if its best is so beyond Monte Carlo error.",
	}
	for _, kind := range estimand.All {
		all, cells := standings(slices.DeleteFunc(slices.Clone(r.cells), func(c cell) bool { return store.EstimandOf(c.Cell) != kind }))
		if all == nil {
			continue
		}
		f.Panels = append(f.Panels, rankingPanel(all, fmt.Sprintf("For %s: %d cells", kind.Name, len(cells))))
		f.Height = max(f.Height, 90+34*float64(len(all)))
		if all[0].lost+all[1].lost == 0 {
			e.findings = append(e.findings, "For "+kind.Name+", "+lead(all, cells))
		}
	}
	if f.Panels != nil {
		e.figures = []page.Figure{{Figure: f}}
	}
	return e
}

// lead says who is first, if Monte Carlo error allows.
func lead(all []standing, cells []cell) string {
	first, second := all[0], all[1]
	var next contest
	for _, c := range cells {
		next = append(next, compare(c.find(second.label), c.find(first.label)))
	}
	ratio := next.mean()
	if low, _ := ratio.Interval(); !(low > 1) {
		return fmt.Sprintf("%s and %s lead the %d estimators, and Monte Carlo error leaves their order open.", first.title, second.title, len(all))
	}
	return fmt.Sprintf("%s ranks first of %d estimators, and is clearly the best in %d of %d cells. Next is %s, with %s times its median ISE as a geometric mean (95%% interval %s).",
		first.title, len(all), first.won, len(cells), second.title, texttable.Number(ratio.Value), interval(ratio))
}

func rankingPanel(all []standing, title string) chart.Panel {
	p := chart.Panel{Title: title, X: chart.Axis{Label: "median ISE over the cell's least (log scale)", Log: true}}
	cells, means := chart.Points{Label: "a cell", Faint: true}, chart.Points{Label: "geometric mean", Style: 1, Radius: 3.5}
	for i := range all {
		s := all[len(all)-1-i]
		name := s.title + "\nwins " + texttable.Counted(s.won, "cell")
		if s.lost > 0 { // it then has no mean
			name += fmt.Sprint(", fails ", s.lost)
		} else {
			means.X, means.Y = append(means.X, s.mean()), append(means.Y, float64(i))
		}
		p.Y.Categories = append(p.Y.Categories, name)
		for k, ratio := range s.ratios { // spread out, so that equal ones show
			cells.X, cells.Y = append(cells.X, ratio), append(cells.Y, float64(i)+0.5*((float64(k)+0.5)/float64(len(s.ratios))-0.5))
		}
	}
	p.Marks = []chart.Mark{cells, means}
	return p
}
