package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

const (
	// Cells disagree if Cochran's Q is significant at this level, and their ratios span this factor.
	disagreementLevel = 0.01
	disagreementSpan  = 1.05
	// An axis explains that if its adjusted R² reaches this, and it has no more values than can be listed.
	leastExplained = 0.25
	mostValues     = 8
)

// contest is the comparisons of one pair of estimators, on densities or on regressions.
type contest []comparison

// axis is a way in which cells differ.
type axis struct {
	name  string
	value func(*store.Cell) string
}

var axes = []axis{
	{"the error law", func(c *store.Cell) string { return c.Error }},
	{"the curve", func(c *store.Cell) string { return c.Curve }},
	{"the target", func(c *store.Cell) string { return c.Target }},
	{"the family of the response", func(c *store.Cell) string { return c.Details.Family }},
	{"the response's noise", func(c *store.Cell) string { return c.Details.Noise }},
	{"the flaw", flawOf},
	{"the noise ratio", func(c *store.Cell) string { return "nsr " + store.NSRText(c) }},
	{"the repeats", func(c *store.Cell) string { return "repeats " + c.Repeats }},
	{"the number of subjects", func(c *store.Cell) string { return "n = " + strconv.Itoa(c.N) }},
}

func pairsOfAxes() (pairs []axis) {
	for i, a := range axes {
		for _, b := range axes[i+1:] {
			pairs = append(pairs, axis{a.name + " and " + b.name, func(c *store.Cell) string { return a.value(c) + ", " + b.value(c) }})
		}
	}
	return pairs
}

// split groups the comparisons by a key, in the order of first mention.
func (all contest) split(key func(comparison) string) (groups []contest) {
	var keys []string
	for _, c := range all {
		k := key(c)
		i := slices.Index(keys, k)
		if i < 0 {
			i, keys, groups = len(groups), append(keys, k), append(groups, nil)
		}
		groups[i] = append(groups[i], c)
	}
	return groups
}

// overallRatios has a finding for each contest.
func (r *run) overallRatios() (findings []string) {
	for _, all := range contest(r.comparisons).split(func(c comparison) string { return c.title() + "\n" + c.against.title() + "\n" + c.estimand().Name }) {
		if text := all.finding(); text != "" {
			findings = append(findings, text)
		}
	}
	return findings
}

// finding leads with the cells that failures leave without a ratio, since a mean over the rest is silent on them.
func (all contest) finding() string {
	first, opening := all[0], "For "+all[0].estimand().Name+", "
	var sentences, failures []string
	sides := []func(comparison) *summary{
		func(c comparison) *summary { return c.summary },
		func(c comparison) *summary { return c.against },
	}
	for i, side := range sides {
		name, other := side(first).title(), sides[1-i](first).title()
		mostlyFailed, failed := 0, 0
		for _, c := range all {
			failed += side(c).failed
			if side(c).mostlyFailed() {
				mostlyFailed++
			}
		}
		if mostlyFailed > 0 {
			sentences = append(sentences, fmt.Sprintf("%s%s fails on half or more of the datasets in %d of %s where it is compared with %s.",
				opening, name, mostlyFailed, texttable.Counted(len(all), "cell"), other))
			opening = ""
		}
		if failed > 0 {
			failures = append(failures, texttable.Count(failed)+" of "+name)
		}
	}
	rest := slices.DeleteFunc(slices.Clone(all), func(c comparison) bool { return !(c.ratio.Value > 0 && c.ratio.Value < math.Inf(1)) })
	if len(rest) > 0 {
		sentences = append(sentences, cmp.Or(opening, "Elsewhere, ")+rest.describe())
	}
	if failures != nil {
		sentences = append(sentences, "Failed fits count as the worst: "+strings.Join(failures, " and ")+".")
	}
	return strings.Join(sentences, " ")
}

// describe leads with the mean ratio only if the cells agree.
func (all contest) describe() string {
	name, against, mean := all[0].title(), all[0].against.title(), all.mean()
	disagree, vague := all.disagree(), mean.LogSE > 1 && len(all) > 1 // as where nearly half of a cell's fits fail
	if !disagree && !vague {
		text := fmt.Sprintf("%s has %s times the median ISE of %s (95%% interval %s)", name, texttable.Number(mean.Value), against, interval(mean))
		if len(all) > 1 {
			text += fmt.Sprintf(", as a geometric mean over %d cells that range from %s", len(all), all.span())
		}
		return text + "."
	}
	least, most := all.extremes()
	how := fmt.Sprintf("differs between cells: from %s to %s", least.where(), most.where())
	if disagree {
		how = cmp.Or(all.dependence(), how)
	}
	text := fmt.Sprintf("the median ISE of %s over that of %s %s. ", name, against, how)
	if vague {
		return text + "Some of these ratios are too uncertain to average."
	}
	return text + fmt.Sprintf("Over the %d cells the geometric mean is %s (95%% interval %s).", len(all), texttable.Number(mean.Value), interval(mean))
}

// dependence gives the ratio at each value of the axis, or pair of axes, that explains the ratios. It is empty if none does.
func (all contest) dependence() string {
	by, groups := all.explanation(axes)
	if groups == nil {
		by, groups = all.explanation(pairsOfAxes())
	}
	if groups == nil {
		return ""
	}
	var parts []string
	for _, g := range groups {
		part := texttable.Number(g.mean().Value) + " for " + by.value(g[0].Def)
		if len(g) > 1 && len(groups) <= mostValues/2 {
			part += fmt.Sprintf(" (%d cells, from %s)", len(g), g.span())
		}
		parts = append(parts, part)
	}
	return "depends most on " + by.name + ": " + strings.Join(parts, "; ")
}

func (c comparison) where() string {
	return fmt.Sprintf("%s (%s, n = %d, repeats %s)", texttable.Number(c.ratio.Value), c.Def.Model(), c.Def.N, c.Def.Repeats)
}

func (all contest) logs() (logs []float64) {
	for _, c := range all {
		logs = append(logs, math.Log(c.ratio.Value))
	}
	return logs
}

// mean is the geometric one. Cells have independent datasets.
func (all contest) mean() stats.Ratio {
	se := 0.0
	for _, c := range all {
		se = math.Hypot(se, c.ratio.LogSE)
	}
	return stats.Ratio{Value: math.Exp(stat.Mean(all.logs(), nil)), LogSE: se / float64(len(all))}
}

func (all contest) extremes() (least, most comparison) {
	byRatio := func(a, b comparison) int { return cmp.Compare(a.ratio.Value, b.ratio.Value) }
	return slices.MinFunc(all, byRatio), slices.MaxFunc(all, byRatio)
}

func (all contest) span() string {
	least, most := all.extremes()
	return texttable.Number(least.ratio.Value) + " to " + texttable.Number(most.ratio.Value)
}

// disagree reports ratios that differ by more than Monte Carlo error, and by enough to matter.
func (all contest) disagree() bool {
	if least, most := all.extremes(); most.ratio.Value < disagreementSpan*least.ratio.Value {
		return false
	}
	logs, weights := all.logs(), make([]float64, len(all))
	for i, c := range all {
		if !math.IsNaN(c.ratio.LogSE) { // the floor is for estimators that give the same fits
			weights[i] = math.Pow(max(c.ratio.LogSE, 1e-4), -2)
		}
	}
	q := stat.Moment(2, logs, weights) * floats.Sum(weights)
	return q > distuv.ChiSquared{K: float64(len(all) - 1)}.Quantile(1-disagreementLevel)
}

// explanation returns the axis that best explains the ratios, and the comparisons at each of its values, or nil.
func (all contest) explanation(candidates []axis) (best axis, groups []contest) {
	most := math.Inf(-1)
	for _, a := range candidates {
		parts, within := all.split(func(c comparison) string { return a.value(c.Def) }), 0.0
		for _, part := range parts {
			within += stat.PopVariance(part.logs(), nil) * float64(len(part))
		}
		explained := leastExplained // by an axis with a value for each cell, which leaves nothing to judge it by
		if spare := len(all) - len(parts); spare > 0 {
			explained = 1 - within/float64(spare)/stat.Variance(all.logs(), nil)
		}
		if len(parts) > 1 && len(parts) <= mostValues && explained >= leastExplained && explained > most {
			best, groups, most = a, parts, explained
		}
	}
	return best, groups
}
