package fit

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/internal/render/texttable"
)

// Tables returns what was read and found, and then the quantities with the notes.
func (r *Result) Tables() []texttable.Table {
	t := texttable.Table{
		Title: "The true values.", Labels: 1, Notes: r.Notes,
		Header: []string{"quantity", "estimate", fmt.Sprintf("%.4g%% interval", 100*r.Bands.Level), "raw means"},
	}
	for _, q := range r.Quantities {
		label := q.label
		if q.Extrapolated {
			label += " (extrapolated)"
		}
		t.Rows = append(t.Rows, []string{label, q.text(q.Estimate), q.interval(), q.text(q.Raw)})
	}
	return []texttable.Table{r.account(), t}
}

// text has as many decimals as show the interval's width to two digits. A share or a CV is a percentage.
func (q Quantity) text(v float64) string {
	width, unit := q.High-q.Low, ""
	if q.Name == aboveName || q.Name == withinCVName {
		v, width, unit = 100*v, 100*width, "%"
	}
	decimals := 1 - math.Floor(math.Log10(width))
	if size := math.Abs(q.Estimate); size < width && size > width/10 && unit == "" { // a wide interval must leave the estimate two
		decimals = 1 - math.Floor(math.Log10(size))
	}
	switch {
	case math.IsInf(v, 0):
		return "unbounded"
	case math.IsNaN(v):
		return texttable.Number(v)
	case math.Abs(decimals) < 7:
		return fmt.Sprintf("%.*f%s", int(max(decimals, 0)), v, unit)
	}
	return texttable.Number(v) + unit
}

func (q Quantity) interval() string {
	if math.IsNaN(q.Low) {
		return q.text(q.Low)
	}
	return q.text(q.Low) + " to " + q.text(q.High)
}

// scale follows a number that is in the units of W.
func (r *Result) scale() string {
	if r.Log {
		return " on the log scale"
	}
	return ""
}

// account says what was read, and what was found of the error.
func (r *Result) account() texttable.Table {
	t := texttable.Table{Title: r.presenter.title(r.Input) + ".", Header: []string{"quantity", "value"}, Labels: 2}
	add := func(name, value string) { t.Rows = append(t.Rows, []string{name, value}) }
	add("subjects", texttable.Count(len(r.W)))
	add("measurements", texttable.Count(r.Measurements))
	add("repeats", r.describeRepeats())
	if r.Missing > 0 {
		add("missing measurements", texttable.Count(r.Missing))
	}
	if lower := r.Limits - r.UpperLimits; lower > 0 {
		add("under a detection limit", texttable.Count(lower))
	}
	if r.UpperLimits > 0 {
		add("over an upper limit", texttable.Count(r.UpperLimits))
	}
	if r.Raters != nil {
		add("raters' shifts"+r.scale(), r.describeShifts())
	}
	if r.RowNames {
		add("row names", "the first field of each row")
	}
	for _, c := range r.Skipped {
		add("rows skipped", fmt.Sprintf("%s: %s (first on line %d)", texttable.Count(c.Count), c.Reason, c.First))
	}
	sd := texttable.Number(r.noise.sd) + r.scale()
	if r.HasKnownSDs() {
		sd += " (the root mean square of those given)"
	} else if r.Law != nil {
		sd += fmt.Sprintf(" (given, %s; from the repeats %s)", r.LawName, texttable.Number(r.repeatSD))
	}
	add("error standard deviation", sd)
	add("noise-to-signal ratio", texttable.Number(r.noise.nsr))
	if r.found != nil {
		t.Rows = append(t.Rows, foundRows(*r.found, r.Original)...)
	}
	add("estimator", r.Name)
	if !math.IsNaN(r.bandwidth) {
		add("bandwidth", fmt.Sprintf("%s (%s)", texttable.Number(r.bandwidth), r.bandwidthSource()))
	}
	return t
}

// describeShifts lists those of a few raters, and gives the range of many.
func (r *Result) describeShifts() string {
	const mostListed = 6
	var parts []string
	for number, readings := range r.shifts.Readings {
		if readings > 0 {
			parts = append(parts, fmt.Sprintf("%.20s %+.3g", r.RaterNames[number], r.shifts.Of[number]))
		}
	}
	if len(parts) > mostListed {
		return fmt.Sprintf("%+.3g to %+.3g, among %d; see raters.csv", slices.Min(r.shifts.Of), slices.Max(r.shifts.Of), len(parts))
	}
	return strings.Join(parts, ", ")
}

func (r *Result) bandwidthSource() string {
	switch _, fixed := r.Bandwidth.Value(); {
	case r.Support.NoBandwidth:
		return "its own"
	case fixed:
		return "given"
	case r.widened:
		return r.Bandwidth.String() + ", widened to smooth over the heaping"
	}
	return r.Bandwidth.String()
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
