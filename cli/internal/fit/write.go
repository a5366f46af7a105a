package fit

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/defaultrule"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/shell"
	"example.com/simstudy/internal/version"
)

// summary is fit.json. A number that does not exist is null.
type summary struct {
	Estimator    string               `json:"estimator"`
	Bandwidth    *float64             `json:"bandwidth"`
	Rule         string               `json:"bandwidth_rule"`
	Subjects     int                  `json:"subjects"`
	Measurements int                  `json:"measurements"`
	Missing      int                  `json:"missing_measurements"`
	ErrorSD      *float64             `json:"error_sd"`
	NSR          *float64             `json:"nsr"`
	Found        *likelihood.Findings `json:"found,omitempty"`
	Skipped      datafile.Tally       `json:"skipped"`
	Warnings     []string             `json:"warnings"`
	Command      []string             `json:"command"`
	Version      string               `json:"version"`
}

func orNull(v float64) *float64 {
	if math.IsNaN(v - v) {
		return nil
	}
	return &v
}

func (r *Result) rule() string {
	if math.IsNaN(r.H) {
		return defaultrule.None
	}
	return r.Bandwidth.String()
}

// Write writes the curve, the summary, the figures and the page into dir.
func (r *Result) Write(dir string, command []string) error {
	if err := r.page(command).Write(dir); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(dir, "curve.csv"), r.writeCurve); err != nil {
		return err
	}
	content, err := json.MarshalIndent(summary{
		r.Name, orNull(r.H), r.rule(), len(r.W), r.Measurements, r.Missing, orNull(r.ErrorSD), orNull(r.NSR), r.Found,
		append(datafile.Tally{}, r.Skipped...), append([]string{}, r.Warnings...), command, version.String(),
	}, "", "  ")
	if err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(dir, "fit.json")); err == nil && len(r.pairs.means) == 0 { // diagnostics there would be that fit's
		if err := chart.Remove(dir, []string{"diagnostics"}); err != nil {
			return err
		}
	}
	return atomicfile.Bytes(filepath.Join(dir, "fit.json"), append(content, '\n'))
}

func (r *Result) page(command []string) page.Page {
	t := r.Table()
	p := page.Page{
		Kind: page.Fit, Title: strings.TrimSuffix(t.Title, "."), Commands: []string{shell.Join(command...)},
		Facts: []page.Fact{{Name: "version", Value: version.String()}, {Name: "CPU path", Value: version.CPU()}},
	}
	fitted := fmt.Sprintf("The estimator %s was fitted to %s measurements of %s subjects", r.Name, texttable.Count(r.Measurements), texttable.Count(len(r.W)))
	if !math.IsNaN(r.H) {
		fitted += ", with bandwidth " + texttable.Number(r.H)
	}
	p.Findings = []string{fitted + "."}
	if !math.IsNaN(r.NSR) {
		p.Findings = append(p.Findings, fmt.Sprintf("The error has standard deviation %s; its variance is %.3g%% of that of the true values.", texttable.Number(r.ErrorSD), 100*r.NSR))
	}
	_, resampled := r.New().(estimator.Resampled)
	switch own := r.ownBand && !resampled; {
	case own && r.Found != nil:
		p.Findings = append(p.Findings, "The band aims at the truth, but can miss detail that is much finer than the error.")
	case own:
		p.Findings = append(p.Findings, "The band is the estimator's own.")
	case r.Low != nil:
		p.Findings = append(p.Findings, "The band shows how the estimate varies between samples. It does not allow for bias.")
		p.Facts = append(p.Facts, page.Fact{Name: "seed", Value: fmt.Sprint(r.Bands.Seed)})
	}
	if r.Found != nil && r.Law == nil {
		p.Findings = append(p.Findings, "An error shared by all of a subject's repeats cannot be seen, and counts as part of the true value.")
	}
	for _, w := range r.Warnings {
		p.Findings = append(p.Findings, "Warning: "+w+".")
	}
	t.Title = "What was read, and what was found."
	p.Tables = []texttable.Table{t}
	for _, f := range r.figures() {
		p.Figures = append(p.Figures, page.Figure{Figure: f})
	}
	return p
}

func (r *Result) writeCurve(w io.Writer) error {
	header := []string{"x", "estimate"}
	if r.Low != nil {
		header = append(header, "low", "high")
	}
	out := texttable.NewCSV(w, header...)
	for i, x := range r.X {
		if out.Float(x, r.Estimate[i]); r.Low != nil {
			out.Float(r.Low[i], r.High[i])
		}
		out.End()
	}
	return out.Err()
}

// Table returns what was read and what was found.
func (r *Result) Table() texttable.Table {
	t := texttable.Table{Title: "Density of " + r.XLabel + ".", Header: []string{"quantity", "value"}, Labels: 2}
	if r.Y != nil {
		t.Title = "Regression of " + r.YLabel + " on " + r.XLabel + "."
	}
	add := func(name, value string) { t.Rows = append(t.Rows, []string{name, value}) }
	add("subjects", texttable.Count(len(r.W)))
	add("measurements", texttable.Count(r.Measurements))
	add("repeats", r.describeRepeats())
	if r.Missing > 0 {
		add("missing measurements", texttable.Count(r.Missing))
	}
	if r.RowNames {
		add("row names", "the first field of each row")
	}
	for _, c := range r.Skipped {
		add("rows skipped", fmt.Sprintf("%s: %s (first on line %d)", texttable.Count(c.Count), c.Reason, c.First))
	}
	sd := texttable.Number(r.ErrorSD)
	if r.Law != nil {
		sd += fmt.Sprintf(" (given, %s; from the repeats %s)", r.LawName, texttable.Number(r.RepeatSD))
	}
	add("error standard deviation", sd)
	add("noise-to-signal ratio", texttable.Number(r.NSR))
	if r.Found != nil {
		t.Rows = append(t.Rows, foundRows(*r.Found)...)
	}
	add("estimator", r.Name)
	if _, fixed := r.Bandwidth.Value(); fixed && !math.IsNaN(r.H) {
		add("bandwidth", texttable.Number(r.H)+" (given)")
	} else if !math.IsNaN(r.H) {
		add("bandwidth", fmt.Sprintf("%s (%s)", texttable.Number(r.H), r.Bandwidth))
	}
	return t
}

func (r *Result) describeRepeats() string {
	subjects := map[int]int{}
	for _, w := range r.W {
		subjects[len(w)]++
	}
	counts := slices.Sorted(maps.Keys(subjects))
	switch {
	case len(counts) == 1:
		return fmt.Sprint(counts[0], " each")
	case len(counts) > 5:
		return fmt.Sprintf("%d to %d", counts[0], counts[len(counts)-1])
	}
	var parts []string
	for _, count := range counts {
		parts = append(parts, fmt.Sprintf("%d for %s", count, texttable.Count(subjects[count])))
	}
	return strings.Join(parts, ", ") + " subjects"
}
