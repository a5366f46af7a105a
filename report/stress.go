package report

import (
	"cmp"
	"io"
	"math"
	"strings"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/shell"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
)

// A problem is a cell that was drawn at random, as those of the study stress are. Problems are reported together, by their verdicts.

const (
	stressFile, apartFile = "stress.csv", "stress-apart.csv"
	// iseScore names the verdict on the ISE, which every series has.
	iseScore = "ise"
)

// verdict is how one estimator does on one score of a problem.
type verdict struct {
	*summary
	score string
	fits  int
	// These are shares of the fits. A failed one is not covered, and a flagged one is safe. Without intervals, covered and safe are NaN.
	covered, failedShare, flaggedShare, safe float64
	// loss is the median distance from the truth, or for a band the median ISE. ratio is that over the least in the problem.
	loss, ratio float64
	// apart says why no data could reveal the problem's flaw, or is empty if they could.
	apart string
}

// judge returns the verdicts of a problem.
func (c cell) judge() (all verdicts) {
	for _, s := range c.series {
		if s.datasets == 0 {
			continue
		}
		ofISE := verdict{summary: s, score: iseScore, fits: s.datasets, covered: math.NaN(), safe: math.NaN(), loss: s.ise.Median()}
		ofISE.failedShare, ofISE.flaggedShare = float64(s.failed)/float64(s.datasets), float64(s.flagged)/float64(s.datasets)
		all = append(all, ofISE)
		for _, score := range s.ScoreSeries {
			if v := judgeScore(s, score); v.fits > 0 && v.score != iseScore && !lacksBand(s, score) {
				all = append(all, v)
			}
		}
	}
	for i := range all {
		v, least := &all[i], math.Inf(1)
		for _, other := range all {
			if other.score == v.score || v.score == store.BandScore && other.score == iseScore {
				least = min(least, other.loss)
			}
		}
		v.ratio = v.loss / least
		if v.loss == 0 {
			v.ratio = 1
		}
		v.apart = whyApart(c.Cell, v.score)
	}
	return all
}

// lacksBand reports a problem's score of a band that no fit gave. Whether another program gives one is known only once it has run.
func lacksBand(s *summary, score *store.ScoreSeries) bool {
	if !s.Def.Drawn || score.Name != store.BandScore {
		return false
	}
	for _, row := range score.Rows() {
		if !row.Status.Failed() {
			return false
		}
	}
	return true
}

func judgeScore(s *summary, score *store.ScoreSeries) verdict {
	v := verdict{summary: s, score: score.Name}
	ofBand := score.Name == store.BandScore
	hasIntervals := ofBand
	var losses []float64
	for _, row := range score.Rows() {
		v.fits++
		if row.Status.Failed() {
			continue
		}
		losses = append(losses, math.Abs(row.Estimate-score.Truth))
		hasIntervals = hasIntervals || !math.IsNaN(row.Low)
		var held float64
		if ofBand {
			held = row.Estimate
		} else if covers(row, score.Truth) {
			held = 1
		}
		v.covered += held
		if row.Status.Flagged() {
			v.flaggedShare++
			held = 1
		}
		v.safe += held
	}
	fits := float64(v.fits)
	v.covered, v.flaggedShare, v.safe = v.covered/fits, v.flaggedShare/fits, v.safe/fits
	v.failedShare = 1 - float64(len(losses))/fits
	if !hasIntervals {
		v.covered, v.safe = math.NaN(), math.NaN()
	}
	v.loss = stats.WithFailures(losses, v.fits-len(losses)).Median()
	if ofBand {
		v.loss = s.ise.Median()
	}
	return v
}

// whyApart is the rule of docs/stress.md for what no data could reveal: an error that all of a subject's readings share.
// It passes for part of X, and spares only the mean.
func whyApart(c *store.Cell, score string) string {
	plan, err := sampler.ParsePlan(c.Repeats)
	if err != nil {
		return ""
	}
	has := func(flaw string) bool { return strings.Contains("+"+c.Flaw, "+"+flaw+":") }
	visits, _ := plan.Visits()
	mostReadings := plan.AppendGroups(nil, c.N)[0].Repeats
	switch {
	case has("correlated") && visits < 2 && score != "mean":
		return "a shared error, and no second visit"
	case has("serial") && mostReadings < 3 && score != "mean":
		return "serial correlation, and no third reading"
	}
	return ""
}

// worseFirst orders verdicts by their safe share, and then those that have none, or the same, by their ratio.
func worseFirst(a, b verdict) int {
	safe := func(v verdict) float64 {
		if math.IsNaN(v.safe) {
			return math.Inf(1)
		}
		return v.safe
	}
	return cmp.Or(cmp.Compare(safe(a), safe(b)), cmp.Compare(b.ratio, a.ratio))
}

// scoreKind returns the name of a score, without a value that is a problem's own.
func scoreKind(score string) string {
	if strings.HasPrefix(score, "above:") {
		return "above"
	}
	return score
}

func (v verdict) kind() string { return scoreKind(v.score) }

func isApart(v verdict) bool    { return v.apart != "" }
func isRevealed(v verdict) bool { return v.apart == "" }

// rerun returns the command that gives the verdict's fits again, with their figures.
func (r *run) rerun(v verdict) string {
	words := r.commandFor("run", v.summary, "--datasets", v.fits)
	if v.score != iseScore {
		words = append(words, "--score", v.score)
	}
	return shell.Join(words...)
}

func (r *run) writeStress(w io.Writer) error { return r.writeVerdicts(w, false) }
func (r *run) writeApart(w io.Writer) error  { return r.writeVerdicts(w, true) }

// writeVerdicts writes those that are set apart, each with its reason, or else the others.
func (r *run) writeVerdicts(w io.Writer, apart bool) error {
	header := []string{"cell", "estimator", "score", "datasets", "covered", "flagged", "safe", "ratio", "command"}
	if apart {
		header = append(header, "reason")
	}
	out := texttable.NewCSV(w, header...)
	for _, v := range r.verdicts.where(func(v verdict) bool { return isApart(v) == apart }) {
		out.Text(v.Cell, v.Label, v.score).Int(v.fits).Float(v.covered, v.flaggedShare, v.safe, v.ratio).Text(r.rerun(v))
		if apart {
			out.Text(v.apart)
		}
		out.End()
	}
	return out.Err()
}
