package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/render/prose"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/score"
)

const (
	stressName, worstName = "stress", "stress-worst"
	// A problem is counted as poor, or as bad, if its safe share is under these.
	poorShare, badShare = 0.85, 0.7
	// An estimator has lost a problem if its median ISE is over lostRatio times the least.
	lostRatio = 1.5
	// worstListed is how many of an estimator's least safe problems are listed.
	worstListed = 4
)

func percent(share float64) string {
	if math.IsNaN(share) {
		return texttable.Number(share)
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// stress returns the exhibits of the run's problems, if it has any.
func (r *run) stress() (e exhibits) {
	all := r.verdicts.where(isRevealed)
	if len(all) > 0 {
		e.tables = []texttable.Table{r.worstTable(all), scoresTable(all)}
		e.figures = []page.Figure{{Figure: stressFigure(all)}}
		e.findings = stressFindings(all)
	}
	if apart := r.verdicts.where(isApart); len(apart) > 0 {
		e.tables = append(e.tables, apartTable(apart))
		e.findings = append(e.findings, fmt.Sprintf("%s an error that all of a subject's readings share, which no data could reveal. The scores that it spoils are left out of these figures, and are in %s.",
			haveProblems(apart), apartFile))
	}
	return e
}

// haveProblems counts the problems of the verdicts, as the start of a sentence.
func haveProblems(all verdicts) string {
	if count := all.problems(); count > 1 {
		return fmt.Sprint(count, " problems have")
	}
	return "One problem has"
}

// worst returns an estimator's least safe verdict on each of its worst problems, and then that on the problem which it loses by most.
func (all verdicts) worst() (worst verdicts) {
	for _, v := range all.withIntervals() {
		listed := slices.ContainsFunc(worst, func(w verdict) bool { return w.Def == v.Def })
		if len(worst) < worstListed && !listed {
			worst = append(worst, v)
		}
	}
	if ises := all.on(iseScore); len(ises) > 0 && ises[0].ratio > 1 {
		worst = append(worst, ises[0])
	}
	return worst
}

func (r *run) worstTable(all verdicts) texttable.Table {
	t := texttable.Table{
		Name:   worstName,
		Title:  "Each estimator's worst problems, with the commands that replay them.",
		Header: []string{"estimator", "score", "safe", "flagged", "ratio", "command"},
		Notes: []string{
			"safe is the share of fits whose 95% interval holds the truth, or that are flagged as doubtful. For the score coverage it is the mean share of a band's points.",
			"ratio is the median error, or the median ISE, over the least of any estimator in that problem. " + stressFile + " has every problem.",
		},
	}
	t.Labels = len(t.Header)
	for _, title := range all.estimators() {
		for _, v := range all.of(title).worst() {
			t.Rows = append(t.Rows, []string{title, v.score, percent(v.safe), percent(v.flaggedShare), texttable.Number(v.ratio), r.rerun(v)})
		}
	}
	return t
}

func scoresTable(all verdicts) texttable.Table {
	t := texttable.Table{
		Name:   stressName,
		Title:  "Each score over all the problems.",
		Header: []string{"estimator", "score", "problems", "failed", "covered", "flagged", "safe", "poor", "bad", "ratio"},
		Labels: 2,
		Notes: []string{
			fmt.Sprintf("poor and bad are the shares of problems in which under %.0f%% and under %.0f%% of fits are safe.", 100*poorShare, 100*badShare),
			"With under a hundred datasets, chance alone puts some problems there.",
			"ratio is a geometric mean. It leaves out any problem in which half or more of the fits failed, so read it beside failed.",
		},
	}
	for _, title := range all.estimators() {
		for _, kind := range all.kinds() {
			its := all.of(title).on(kind)
			if len(its) == 0 {
				continue
			}
			covered := its.withIntervals().mean(func(v verdict) float64 { return v.covered })
			t.Rows = append(t.Rows, []string{
				title, kind, strconv.Itoa(len(its)), percent(its.meanFailed()), percent(covered), percent(its.meanFlagged()), percent(its.meanSafe()),
				percent(its.shareUnder(poorShare)), percent(its.shareUnder(badShare)), texttable.Number(its.meanRatio()),
			})
		}
	}
	return t
}

func apartTable(apart verdicts) texttable.Table {
	t := texttable.Table{
		Name:   "stress-apart",
		Title:  "What no data could reveal, over the scores that it spoils.",
		Header: []string{"estimator", "cause", "problems", "safe"},
		Labels: 2,
	}
	var causes []string
	for _, v := range apart {
		causes = appendNew(causes, v.apart)
	}
	slices.Sort(causes)
	for _, title := range apart.estimators() {
		for _, cause := range causes {
			if its := apart.of(title).where(func(v verdict) bool { return v.apart == cause }).withIntervals(); len(its) > 0 {
				t.Rows = append(t.Rows, []string{title, cause, strconv.Itoa(its.problems()), percent(its.meanSafe())})
			}
		}
	}
	return t
}

func stressFindings(all verdicts) (findings []string) {
	titles := all.estimators()
	for _, title := range titles {
		findings = append(findings, safetyFinding(title, all.of(title)))
	}
	best := all.on(iseScore).of(titles[0])
	if len(titles) < 2 || len(best) == 0 {
		return findings
	}
	var against []string
	for _, title := range titles[1:] {
		var ratios []float64
		for _, other := range all.on(iseScore).of(title) {
			if i := slices.IndexFunc(best, func(v verdict) bool { return v.Def == other.Def }); i >= 0 && !math.IsInf(best[i].loss+other.loss, 0) {
				ratios = append(ratios, best[i].loss/other.loss)
			}
		}
		if ratios != nil {
			against = append(against, fmt.Sprintf("%s times that of %s", texttable.Number(stat.GeometricMean(ratios, nil)), title))
		}
	}
	if against == nil {
		return findings
	}
	lost := best.where(func(v verdict) bool { return v.ratio > lostRatio })
	return append(findings, fmt.Sprintf("%s is the most accurate. As a geometric mean, its median ISE is %s. It is over %g times the least in %d of %s.",
		titles[0], prose.Series(against, "and"), lostRatio, len(lost), texttable.Counted(len(best), "problem")))
}

// safetyFinding sums up an estimator's intervals and flags.
func safetyFinding(title string, its verdicts) string {
	text := title + " gives no intervals, so it is judged by its accuracy alone."
	if judged := its.withIntervals(); len(judged) > 0 {
		worst := judged[0]
		bad := judged.where(func(v verdict) bool { return v.safe < badShare })
		text = fmt.Sprintf("With %s, %s of intervals hold the truth or are flagged. That share is under %.0f%%, for some score, in %d of %s. The worst is %s, at %s, for %s, n = %d and repeats %s.",
			title, percent(judged.meanSafe()), 100*badShare, bad.problems(), texttable.Counted(judged.problems(), "problem"),
			worst.score, percent(worst.safe), worst.Def.Model(), worst.Def.N, worst.Def.Repeats)
	}
	if lost := its.on(iseScore).mostlyFailed(); lost > 0 {
		text += fmt.Sprintf(" Half or more of its fits failed in %s.", texttable.Counted(lost, "problem"))
	}
	if flawless := its.on(iseScore).where(func(v verdict) bool { return v.Def.Flaw == "" }); flawless.meanFlagged() > 0 {
		text += fmt.Sprintf(" Of its fits without a flaw, %s are flagged.", percent(flawless.meanFlagged()))
	}
	return text
}

// stressFigure has a panel for each score that has intervals, and one for the ISE.
func stressFigure(all verdicts) chart.Figure {
	f := chart.Figure{
		Name: stressName, Columns: 3, Width: 255, Height: 170, SharedLegend: true,
		Caption: "A point is one problem. It shows the share of fits whose 95% interval holds the truth or that are flagged, " +
			"and in the last panel the median ISE over the least of any estimator. The grey line is at 95%.",
	}
	const radius = 1.3 // in points, since there are hundreds
	titles := all.estimators()
	for _, kind := range all.kinds() {
		p := chart.Panel{Title: kind, X: chart.Axis{Label: "subjects", Log: true}, Y: chart.Axis{Label: "safe", Min: -0.03, Max: 1.03}}
		shown, height := all.on(kind).withIntervals(), func(v verdict) float64 { return v.safe }
		if kind == iseScore {
			p.Title, p.Y = "ISE", chart.Axis{Label: "over the least", Log: true}
			shown, height = all.on(kind).where(func(v verdict) bool { return v.ratio < math.Inf(1) }), func(v verdict) float64 { return v.ratio }
		}
		var sizes []float64
		for i, title := range slices.Backward(titles) { // so that the best is on top
			points := chart.Points{Label: title, Style: chart.Style(1 + i), Radius: radius}
			for _, v := range shown.of(title) {
				points.X, points.Y = append(points.X, float64(v.Def.N)), append(points.Y, height(v))
			}
			if points.X != nil {
				p.Marks, sizes = append(p.Marks, points), append(sizes, points.X...)
			}
		}
		if sizes == nil {
			continue
		}
		if kind != iseScore {
			p.Marks = append(p.Marks, chart.Line{X: []float64{slices.Min(sizes), slices.Max(sizes)}, Y: []float64{score.Level, score.Level}, Faint: true})
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}
