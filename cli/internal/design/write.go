package design

import (
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/shell"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/internal/version"
)

// Write writes design.csv, the table, the figure and the page into dir.
func (r *Ranking) Write(dir string, command []string) error {
	t := r.Table()
	p := page.Page{
		Title: "Replication plan", Findings: append([]string{r.Recommendation()}, t.Notes...),
		Tables: []texttable.Table{t}, Figures: []page.Figure{{Figure: r.figure()}}, Commands: []string{shell.Join(command...)},
		Facts: []page.Fact{{Name: "seed", Value: fmt.Sprint(r.Seed)}, {Name: "version", Value: version.String()}, {Name: "CPU path", Value: version.CPU()}},
	}
	if err := p.Write(dir); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, "design.csv"), r.writeCSV)
}

func (r *Ranking) writeCSV(w io.Writer) error {
	out := texttable.NewCSV(w, "n", "repeats", "cost", "datasets", "median", "median_se", "failed", "verdict")
	for _, e := range r.Entries {
		out.Int(e.N()).Text(e.Repeats()).Float(e.Cost).Int(e.Datasets).Float(e.Median, e.SE).Int(e.Failed).Text(r.verdict(e)).End()
	}
	return out.Err()
}

func (r *Ranking) verdict(e *Entry) string {
	switch {
	case e == r.Entries[0]:
		return "best"
	case r.Tied(e):
		return "tied"
	}
	return "worse"
}

func (r *Ranking) subject() string {
	c := r.Entries[0].cell
	return (&store.Cell{Target: c.Target, Curve: c.Curve, Error: c.Error, NSR: c.Model.NSR}).Model() + ", estimator " + c.Fits[0].Estimator.Name
}

// Table ranks the plans, and says how sure that is.
func (r *Ranking) Table() texttable.Table {
	t := texttable.Table{
		Name:   "design",
		Title:  fmt.Sprintf("Plans for a budget of %.6g: %s.", r.Budget, r.subject()),
		Header: []string{"repeats", "verdict", "n", "cost", "datasets", "median ISE", "± se", "over best"},
		Labels: 2,
	}
	var tied []string
	failed := 0
	for _, e := range r.Entries {
		t.Rows = append(t.Rows, []string{
			e.Repeats(), r.verdict(e), strconv.Itoa(e.N()), fmt.Sprintf("%.6g", e.Cost), strconv.Itoa(e.Datasets),
			texttable.Number(e.Median), texttable.Number(e.SE), overBest(e.Median / r.Entries[0].Median),
		})
		if failed += e.Failed; r.Tied(e) {
			tied = append(tied, e.Repeats())
		}
	}
	if r.Settled {
		t.Notes = []string{fmt.Sprintf("Settled after %s fits: with 95%% confidence no plan here is over %g%% better.", texttable.Count(r.Fits), 100*margin)}
	} else {
		t.Notes = []string{fmt.Sprintf("Not settled: the cap of %s datasets a plan came first, after %s fits. --datasets raises it.", texttable.Count(r.Cap), texttable.Count(r.Fits))}
	}
	if r.Source != "" {
		t.Notes = append(t.Notes, r.Source)
	}
	if tied != nil {
		t.Notes = append(t.Notes, "These cannot be told from the best, allowing for the repeated looks: "+strings.Join(tied, ", ")+".")
	}
	if failed > 0 {
		t.Notes = append(t.Notes, texttable.Counted(failed, "fit")+" failed; each counts as the worst of its plan.")
	}
	return t
}

func overBest(ratio float64) string {
	if ratio > 10 {
		return "over +900%"
	}
	return fmt.Sprintf("%+.1f%%", 100*(ratio-1))
}

// Recommendation returns the advice in one sentence.
func (r *Ranking) Recommendation() string {
	best := r.Entries[0]
	var parts []string
	for _, g := range best.groups() {
		often := fmt.Sprint(g.Repeats, " times")
		if g.Repeats <= 2 {
			often = [...]string{1: "once", 2: "twice"}[g.Repeats]
		}
		parts = append(parts, texttable.Counted(g.Subjects, "subject")+" "+often)
	}
	opening := "Measure"
	if r.Wanted > 0 {
		opening = fmt.Sprintf("To reach a median ISE of %g most cheaply, measure", r.Wanted)
	}
	caveat := ""
	if share := 100 * best.Failed / best.Datasets; share > 0 {
		caveat = fmt.Sprintf(", but expect the fit to fail %d%% of the time", share)
	}
	return fmt.Sprintf("%s %s, at a cost of %.6g, for a median ISE of %s (95%% interval %s to %s)%s.", opening, strings.Join(parts, " and "),
		best.Cost, texttable.Number(best.Median), texttable.Number(best.Median-stats.Z95*best.SE), texttable.Number(best.Median+stats.Z95*best.SE), caveat)
}
