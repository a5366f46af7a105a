package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

const comparisonName = "comparison"

// comparison sets one estimator against its cell's baseline, dataset by dataset.
type comparison struct {
	*summary
	against *summary
	pairs   int
	ratio   stats.Ratio // of median ISEs
	won     float64     // the share of datasets with the lower ISE; a tie counts half
}

// compare takes as the baseline the cell's first estimator that has a fit which stood.
// Against one that has none, every ratio would be zero.
func (c cell) compare() []comparison {
	estimators := estimatorsOf([]cell{c})
	baseline := estimators[0]
	if i := slices.IndexFunc(estimators, func(s *summary) bool { return len(s.stood()) > 0 }); i >= 0 {
		baseline = estimators[i]
	}
	var all []comparison
	for _, s := range estimators {
		if s != baseline {
			all = append(all, compare(s, baseline))
		}
	}
	return all
}

func compare(s, against *summary) comparison {
	a, b := paired(s, against)
	won := 0.0
	for i := range a {
		if store.Close(a[i], b[i], 1e-6) {
			won += 0.5
		} else if a[i] < b[i] {
			won++
		}
	}
	return comparison{s, against, len(a), stats.MedianRatio(a, b), won / float64(len(a))}
}

// paired returns the ISEs on the datasets that both series have. That of a failed fit is infinite.
func paired(s, t *summary) (a, b []float64) {
	loss := func(row store.Row) float64 {
		if row.Status.Failed() {
			return math.Inf(1)
		}
		return row.ISE
	}
	a, b = make([]float64, 0, len(s.ise)), make([]float64, 0, len(s.ise))
	for dataset, row := range s.Rows() {
		if t.Has(dataset) {
			a, b = append(a, loss(row)), append(b, loss(t.Row(dataset)))
		}
	}
	return a, b
}

func interval(r stats.Ratio) string {
	low, high := r.Interval()
	if math.IsNaN(low) {
		return "–"
	}
	return texttable.Number(low) + " to " + texttable.Number(high)
}

func (r *run) comparisonTable() texttable.Table {
	header, name := r.cellColumns()
	t := texttable.Table{
		Name:   comparisonName,
		Title:  "Estimators compared on the same datasets: the ratio of median ISEs, and the share of datasets won.",
		Header: append(header, "estimator", "against", "datasets", "ratio", "95% interval", "won"),
		Labels: len(header) + 2,
		Notes:  r.overallRatios(),
	}
	for _, c := range r.comparisons {
		won := "–"
		if c.pairs > 0 {
			won = fmt.Sprintf("%.0f%%", 100*c.won)
		}
		t.Rows = append(t.Rows, append(name(c.Def), c.title(), c.against.title(), strconv.Itoa(c.pairs), texttable.Number(c.ratio.Value), interval(c.ratio), won))
	}
	return t
}

func (r *run) writeComparisons(w io.Writer) error {
	out := r.keyed(w, "against", "datasets", "ratio", "low", "high", "won")
	for _, c := range r.comparisons {
		low, high := c.ratio.Interval()
		r.end(r.key(out, c.summary).Text(c.against.Label).Int(c.pairs).Float(c.ratio.Value, low, high, c.won), c.summary)
	}
	return out.Err()
}
