package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

// performance describes one score of one series.
type performance struct {
	of    *summary
	score *store.ScoreSeries
	// Performance and coverage are of the rows that did not fail. The latter is NaN if none has an interval.
	stats.Performance
	coverage stats.Measure
	// fullRMSE gives each failure the largest error of any estimator in the cell. In fullCoverage it is a miss.
	fullRMSE, fullCoverage stats.Measure
	// intervals describes those of the rows that did not fail.
	intervals        stats.Intervals
	datasets, failed int
	// failedAlone counts those whose fits did not fail.
	failedAlone int
}

func (c cell) perform() (all []*performance) {
	for _, s := range c.series {
		for _, score := range s.ScoreSeries {
			if !lacksBand(s, score) {
				all = append(all, c.performOn(s, score))
			}
		}
	}
	return all
}

func (c cell) performOn(s *summary, score *store.ScoreSeries) *performance {
	p := &performance{of: s, score: score}
	estimates := make([]float64, 0, score.Last())
	var lows, highs []float64
	covered := 0
	for dataset, row := range score.Rows() {
		p.datasets++
		if row.Status.Failed() {
			p.failed++
			if !s.fitFailed(dataset) {
				p.failedAlone++
			}
			continue
		}
		estimates = append(estimates, row.Estimate)
		if !math.IsNaN(row.Low) {
			lows, highs = append(lows, row.Low), append(highs, row.High)
		}
		if covers(row, score.Truth) {
			covered++
		}
	}
	intervals := len(lows)
	p.intervals = stats.Describe(lows, highs)
	p.Performance, p.coverage = stats.Perform(estimates, score.Truth), stats.Share(covered, intervals)
	p.fullRMSE, p.fullCoverage = p.RMSE, p.coverage
	if p.failed > 0 {
		floats.AddConst(-score.Truth, estimates)
		p.fullRMSE = stats.Penalised(stats.RootMeanSquare, estimates, p.failed, c.largestError(score.Name))
		p.fullRMSE.SE = math.NaN() // a penalty has no Monte Carlo error to speak of
		if intervals > 0 {
			p.fullCoverage = stats.Share(covered, intervals+p.failed)
		}
	}
	return p
}

func covers(row store.ScoreRow, truth float64) bool { return row.Low <= truth && truth <= row.High }

func (c cell) largestError(name string) (largest float64) {
	for _, s := range c.series {
		if score := s.FindScore(name); score != nil {
			for _, row := range score.Rows() {
				if !row.Status.Failed() {
					largest = max(largest, math.Abs(row.Estimate-score.Truth))
				}
			}
		}
	}
	return largest
}

func (s *summary) fitFailed(dataset int) bool {
	return s.Has(dataset) && s.Row(dataset).Status.Failed()
}

func (r *run) writeScores(w io.Writer) error {
	out := r.keyed(w, "dataset", "score", "estimate", "truth", "low", "high", "status", "bandwidth")
	for _, p := range r.scored {
		key, end := r.ends(out, p.of)
		for dataset, row := range p.score.Rows() {
			out.Join(key).Int(dataset).Text(p.score.Name).Float(row.Estimate, p.score.Truth, row.Low, row.High).Text(string(row.Status)).Join(end).End()
		}
	}
	return out.Err()
}

func (r *run) writePerformance(w io.Writer) error {
	header := r.layout.Header("estimator", "score", "datasets", "failed", "mean", "bias", "bias_se", "empirical_se", "empirical_se_se", "rmse", "rmse_se",
		"coverage", "coverage_se", "empirical_se_robust_se", "rmse_with_failed", "coverage_with_failed", "bandwidth")
	out := texttable.NewCSV(w, append(header, "width", "width_se", "model_se", "model_se_se", "power", "power_se")...)
	for _, p := range r.scored {
		r.key(out, p.of).Text(p.score.Name).Int(p.datasets, p.failed).Float(p.Mean)
		for _, m := range []stats.Measure{p.Bias, p.EmpiricalSE, p.RMSE, p.coverage} {
			out.Float(m.Value, m.SE)
		}
		r.layout.Finish(out.Float(p.RobustSE, p.fullRMSE.Value, p.fullCoverage.Value).Text(p.of.Bandwidth), p.of.Def)
		for _, m := range []stats.Measure{p.intervals.Width, p.intervals.ModelSE, p.intervals.Power} {
			out.Float(m.Value, m.SE)
		}
		out.End()
	}
	return out.Err()
}

// plusMinus prints a value down to the second digit of its standard error.
func plusMinus(value, se float64) string {
	if math.IsNaN(value + se) {
		return texttable.Number(value)
	}
	if decimals := 1 - math.Floor(math.Log10(se)); decimals >= 0 && decimals <= 7 && math.Abs(value) < 1e4 {
		return fmt.Sprintf("%.[1]*[2]f ± %.[1]*[3]f", int(decimals), value, se)
	}
	return fmt.Sprintf("%s ± %.2g", texttable.Number(value), se)
}

func (r *run) performanceTable() texttable.Table {
	header, name := r.cellColumns()
	t := texttable.Table{
		Name:   "performance",
		Title:  "Performance on each score, ± the Monte Carlo standard error.",
		Header: append(header, "estimator", "score", "datasets", "truth", "bias", "empirical SE", "RMSE"),
		Labels: len(header) + 2,
		Notes:  []string{"Bias is the mean estimate less the truth. The error of the empirical SE allows for heavy tails."},
	}
	intervals := slices.ContainsFunc(r.scored, func(p *performance) bool { return !math.IsNaN(p.coverage.Value) })
	if intervals {
		t.Header = append(t.Header, "coverage")
		t.Notes = append(t.Notes, "Coverage is the share of 95% intervals that hold the truth.")
	}
	failures := slices.ContainsFunc(r.scored, func(p *performance) bool { return p.failed > 0 })
	if failures {
		t.Header = append(t.Header, "failed")
		t.Notes = append(t.Notes, "In the RMSE a failed fit has the largest error of any estimator in its cell, and half or more make it infinite. "+
			"In coverage it is a miss. Bias and empirical SE leave it out.")
	}
	for _, p := range r.scored {
		row := append(name(p.of.Def), p.of.title(), p.score.Name, strconv.Itoa(p.datasets), texttable.Number(p.score.Truth),
			plusMinus(p.Bias.Value, p.Bias.SE), plusMinus(p.EmpiricalSE.Value, p.RobustSE), plusMinus(p.fullRMSE.Value, p.fullRMSE.SE))
		if intervals {
			row = append(row, plusMinus(p.fullCoverage.Value, p.fullCoverage.SE))
		}
		if failures {
			row = append(row, strconv.Itoa(p.failed))
		}
		t.Rows = append(t.Rows, row)
	}
	if without := r.unscored(); without != nil {
		t.Notes = append(t.Notes, "Not asked for, or not applicable: "+strings.Join(without, "; ")+".")
	}
	return t
}

// unscored names the scores that an estimator lacks where another in its cell has them.
func (r *run) unscored() []string {
	var list []string
	for _, c := range r.cells {
		for _, with := range c.series {
			for _, score := range with.ScoreSeries {
				for _, s := range c.series {
					if s.FindScore(score.Name) == nil {
						list = append(list, score.Name+" of "+s.title())
					}
				}
			}
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}
