package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/internal/render/prose"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

// findings returns what a reader should know before any table.
func (r *run) findings() []string {
	rest := r.undrawn()
	list := slices.Concat(r.stress().findings, rest.table1Finding(), rest.theory().findings, rest.flawFinding(), rest.ranking().findings, rest.overallRatios())
	scored := slices.DeleteFunc(slices.Clone(r.all), func(s *summary) bool { return !(s.ise.Median() < math.Inf(1)) })
	if len(list) == 0 && len(scored) > 0 {
		best := slices.MinFunc(scored, func(a, b *summary) int { return cmp.Compare(a.ise.Median(), b.ise.Median()) })
		list = append(list, fmt.Sprintf("The least median ISE is %s ± %s, for %s on %s, with n = %d and repeats %s.",
			texttable.Number(best.ise.Median()), texttable.Number(best.ise.MedianSE()), best.title(), best.Def.Model(), best.Def.N, best.Def.Repeats))
	}
	list = slices.Concat(r.totalFailures(), list, r.advantages(), r.inapplicableNotes())
	failed, flagged := r.troubleCounts()
	return append(list, fmt.Sprintf("The study has %s and %s, with %s failed and %s flagged as doubtful.",
		texttable.Counted(len(r.cells), "cell"), texttable.Counted(r.fits(), "fit"), texttable.Count(failed), texttable.Count(flagged)))
}

// advantages names the estimators that have one which their names do not show.
func (r *run) advantages() (sentences []string) {
	if told := r.values(func(s *summary) string { return only(r.isTold(s), s.title()) }); told != nil {
		sentences = append(sentences, "The truth about the error, its SD or its law, is told to "+prose.Series(told, "and")+".")
	}
	onOwnFit := func(s *summary) bool {
		source, _ := store.SourceOf(r.results, s.Def)
		return source.Role == store.AsPilot && strings.HasPrefix(s.Estimator+":", "likelihood:")
	}
	if slices.ContainsFunc(r.all, onOwnFit) {
		sentences = append(sentences, "The pilot's model is a fit by likelihood, so the comparison may flatter that estimator.")
	}
	return sentences
}

func (r *run) table1Finding() []string {
	var off []float64
	for _, row := range published {
		cells, _ := r.table1Cells(row)
		for i, c := range cells {
			if s := c.find("unknown"); s != nil && s.DefaultBandwidth() && len(s.ise) > 0 {
				off = append(off, 100*(100*s.ise.Median()/row.cells[i].median-1))
			}
		}
	}
	if len(off) < len(published)*len(published[0].cells) {
		return nil
	}
	return []string{fmt.Sprintf("The medians of Table 1 differ from the published ones by %+.0f%% to %+.0f%%.", math.Round(slices.Min(off)), math.Round(slices.Max(off)))}
}
