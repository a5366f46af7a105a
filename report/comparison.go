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

// comparison sets one estimator against its cell's first, dataset by dataset.
type comparison struct {
	*summary
	against *summary
	pairs   int
	ratio   stats.Ratio // of median ISEs
	won     float64     // the share of datasets with the lower ISE; a tie counts half
}

func (c cell) compare() []comparison {
	var all []comparison
	estimators := estimatorsOf([]cell{c})
	for _, s := range estimators[1:] {
		a, b := paired(s, estimators[0])
		won := 0.0
		for i := range a {
			if store.Close(a[i], b[i], 1e-6) {
				won += 0.5
			} else if a[i] < b[i] {
				won++
			}
		}
		all = append(all, comparison{s, estimators[0], len(a), stats.MedianRatio(a, b), won / float64(len(a))})
	}
	return all
}

// paired returns the ISEs on the datasets where both series have one.
func paired(s, t *summary) (a, b []float64) {
	a, b = make([]float64, 0, len(s.ise)), make([]float64, 0, len(s.ise))
	for dataset, row := range s.Rows() {
		if !row.Status.Failed() && t.Has(dataset) && !t.Row(dataset).Status.Failed() {
			a, b = append(a, row.ISE), append(b, t.Row(dataset).ISE)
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

func (r *run) comparisonTable() exhibit {
	header, name := r.cellColumns()
	t := exhibit{Table: texttable.Table{
		Name:   "comparison",
		Title:  "Estimators compared on the same datasets: the ratio of median ISEs, and the share of datasets won.",
		Header: append(header, "estimator", "against", "datasets", "ratio", "95% interval", "won"),
		Labels: len(header) + 2,
		Notes:  r.overallRatios(),
	}}
	for _, c := range r.comparisons {
		won := "–"
		if c.pairs > 0 {
			won = fmt.Sprintf("%.0f%%", 100*c.won)
		}
		t.add(c.summary, append(name(c.Def), c.title(), c.against.title(), strconv.Itoa(c.pairs), texttable.Number(c.ratio.Value), interval(c.ratio), won))
	}
	return t
}

// overallRatios has a sentence for each pair of estimators, for densities and
// regressions apart.
func (r *run) overallRatios() []string {
	type group struct{ estimator, against, kind string }
	var order []group
	ratios := map[group][]stats.Ratio{}
	for _, c := range r.comparisons {
		g := group{c.title(), c.against.title(), "density"}
		if c.Def.Curve != "" {
			g.kind = "regression"
		}
		if math.IsNaN(c.ratio.Value) {
			continue
		}
		if ratios[g] == nil {
			order = append(order, g)
		}
		ratios[g] = append(ratios[g], c.ratio)
	}
	var sentences []string
	for _, g := range order {
		var sum, variance float64
		var values []float64
		for _, ratio := range ratios[g] {
			sum, variance, values = sum+math.Log(ratio.Value), variance+ratio.LogSE*ratio.LogSE, append(values, ratio.Value)
		}
		count := float64(len(values))
		mean := stats.Ratio{Value: math.Exp(sum / count), LogSE: math.Sqrt(variance) / count}
		text := fmt.Sprintf("For %s, %s has %s times the median ISE of %s (95%% interval %s)", g.kind, g.estimator, texttable.Number(mean.Value), g.against, interval(mean))
		if count > 1 {
			text += fmt.Sprintf(", as a geometric mean over %g cells that range from %s to %s", count, texttable.Number(slices.Min(values)), texttable.Number(slices.Max(values)))
		}
		sentences = append(sentences, text+".")
	}
	return sentences
}

func (r *run) writeComparisons(w io.Writer) error {
	out := keyed(w, "against", "datasets", "ratio", "low", "high", "won")
	for _, c := range r.comparisons {
		low, high := c.ratio.Interval()
		c.end(c.key(out).Text(c.against.Label).Int(c.pairs).Float(c.ratio.Value, low, high, c.won))
	}
	return out.Err()
}
