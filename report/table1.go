package report

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"example.com/simstudy/internal/render/texttable"
)

// publishedCell is one entry of Table 1 of Delaigle, Hall and Meister (2008).
type publishedCell struct {
	repeats, measurements int
	median, iqr           float64 // × 100
}

type publishedRow struct {
	law   string
	cells []publishedCell
}

// published is used only to print beside our own results.
var published = []publishedRow{
	{"laplace", []publishedCell{{2, 200, 1.41, 0.94}, {4, 200, 1.56, 0.98}, {2, 500, 0.89, 0.51}, {4, 500, 0.96, 0.58}}},
	{"normal", []publishedCell{{2, 200, 2.09, 1.33}, {4, 200, 2.31, 1.43}, {2, 500, 1.42, 0.92}, {4, 500, 1.55, 1.02}}},
}

// table1Cells returns the run's cells for a row of the table, if it has them all.
func (r *run) table1Cells(row publishedRow) ([]cell, bool) {
	var wanted []design
	for _, p := range row.cells {
		wanted = append(wanted, papersDesign("bimodal", "", row.law, 0.25, p.measurements/p.repeats, strconv.Itoa(p.repeats)))
	}
	return r.pick(wanted...)
}

func (r *run) table1() exhibits {
	t := texttable.Table{
		Name:   "table1",
		Title:  "Table 1. Median × 100 ± its standard error (IQR × 100) of the ISE for density (i).",
		Header: []string{"error", "estimator"},
		Labels: 2, Pivoted: true,
		Notes: []string{"Columns are (repeats, measurements in all). Published values are those of Delaigle, Hall and Meister (2008), " +
			"from 500 datasets; compare them with unknown."},
	}
	for _, p := range published[0].cells {
		t.Header = append(t.Header, fmt.Sprintf("(%d, %d)", p.repeats, p.measurements))
	}
	var all []cell
	for _, row := range published {
		cells, ok := r.table1Cells(row)
		if !ok {
			return exhibits{}
		}
		all = append(all, cells...)
		line := []string{row.law, "published"}
		for _, p := range row.cells {
			line = append(line, fmt.Sprintf("%.2f (%.2f)", p.median, p.iqr))
		}
		t.Rows = append(t.Rows, line)
		for _, first := range estimatorsOf(cells) {
			line := []string{row.law, first.title()}
			for _, c := range cells {
				line = append(line, table1Entry(c.find(first.Label)))
			}
			t.Rows = append(t.Rows, line)
		}
	}
	t.Notes = append(t.Notes, failureNote(all)...)
	return exhibits{tables: []texttable.Table{t}, cells: all}
}

func table1Entry(s *summary) string {
	switch {
	case s == nil || len(s.ise) == 0:
		return "–"
	case math.IsNaN(s.ise.MedianSE()):
		return twoPlaces(100 * s.ise.Median())
	}
	return fmt.Sprintf("%s ± %s (%s)", twoPlaces(100*s.ise.Median()), twoPlaces(100*s.ise.MedianSE()), twoPlaces(100*s.iqr()))
}

func twoPlaces(v float64) string {
	if math.IsNaN(v - v) {
		return texttable.Number(v)
	}
	return fmt.Sprintf("%.2f", v)
}

func (r *run) writeTable1(w io.Writer) error {
	out := r.keyed(w, "measurements", "datasets", "missing", "median", "median_se", "iqr", "published_median", "published_iqr")
	for _, row := range published {
		cells, _ := r.table1Cells(row)
		for i, c := range cells {
			p := row.cells[i]
			for _, s := range c.series {
				r.key(out, s).Int(c.Measurements, s.datasets, s.Missing()).
					Float(s.ise.Median(), s.ise.MedianSE(), s.iqr(), math.Round(100*p.median)/1e4, math.Round(100*p.iqr)/1e4)
				r.end(out, s)
			}
		}
	}
	return out.Err()
}
