package screen

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"example.com/simstudy/internal/render/texttable"
)

// layout is a table that fits the screen. Its values may be dealt to several blocks, each with the labels.
type layout struct {
	above, below []string
	blocks       []block
}

type block struct {
	texttable.Table
	widths []int
	gap    int
}

var standardError = regexp.MustCompile(` ± \S+`)

// lay tries in turn: narrower gaps and headings; if it may be terse, no standard errors; and wrapped labels or blocks, whichever is shorter.
func (s Screen) lay(t texttable.Table, mayBeTerse bool) layout {
	t = t.Condensed()
	t.Rows, t.Best = t.Styled(texttable.Printable, "*", ""), nil
	whole, fits := s.single(t)
	if !fits && mayBeTerse {
		terse := t.Styled(func(entry string) string { return standardError.ReplaceAllString(entry, "") }, "", "")
		if !slices.EqualFunc(terse, t.Rows, slices.Equal) {
			t.Rows, t.Notes = terse, append(slices.Clip(t.Notes), "Standard errors are left out to fit; --all shows them.")
			whole, fits = s.single(t)
		}
	}
	l := layout{s.Wrap(slices.DeleteFunc([]string{t.Title, t.Warning}, func(line string) bool { return line == "" })...), s.Wrap(t.Notes...), []block{whole}}
	if !fits {
		l.blocks = s.split(t)
		if b, ok := s.folded(t); ok {
			if other := (layout{l.above, l.below, []block{b}}); len(other.lines(len(t.Rows))) < len(l.lines(len(t.Rows))) {
				return other
			}
		}
	}
	return l
}

// widths returns what each column needs, with its heading cut into those parts.
func widths(t texttable.Table, parts func(string) []string) []int {
	widths := make([]int, len(t.Header))
	for k, name := range t.Header {
		for _, part := range parts(name) {
			widths[k] = max(widths[k], runewidth.StringWidth(part))
		}
		for _, row := range t.Rows {
			widths[k] = max(widths[k], runewidth.StringWidth(row[k]))
		}
	}
	return widths
}

func total(widths []int, gap int) int {
	sum := -gap
	for _, w := range widths {
		sum += w + gap
	}
	return sum
}

func (s Screen) single(t texttable.Table) (block, bool) {
	tight := widths(t, strings.Fields)
	for _, b := range []block{{t, widths(t, func(name string) []string { return []string{name} }), 2}, {t, tight, 2}, {t, tight, 1}} {
		if total(b.widths, b.gap) <= s.Width {
			return b, true
		}
	}
	return block{}, false
}

// folded makes room for all the values by wrapping the widest labels, if they stay readable.
func (s Screen) folded(t texttable.Table) (block, bool) {
	const narrowest = 12
	b := block{t, widths(t, strings.Fields), 2}
	for labels := b.widths[:t.Labels]; total(b.widths, b.gap) > s.Width; labels[slices.Index(labels, slices.Max(labels))]-- {
		if len(labels) == 0 || slices.Max(labels) <= narrowest {
			return b, false
		}
	}
	return b, true
}

// split wraps the widest entries if even one value would not fit beside the labels.
func (s Screen) split(t texttable.Table) (blocks []block) {
	const gap = 2
	all := widths(t, strings.Fields)
	labels := all[:t.Labels]
	for total(append(slices.Clone(labels), slices.Max(slices.Concat(all[t.Labels:], []int{0}))), gap) > s.Width && slices.Max(all) > 2 {
		all[slices.Index(all, slices.Max(all))]--
	}
	for next := t.Labels; next < len(all) || blocks == nil; {
		b := block{widths: slices.Clone(labels), gap: gap}
		var columns []int
		for k := range labels {
			columns = append(columns, k)
		}
		for ; next < len(all) && (len(columns) == t.Labels || total(b.widths, gap)+gap+all[next] <= s.Width); next++ {
			columns, b.widths = append(columns, next), append(b.widths, all[next])
		}
		b.Table = t.Select(columns)
		blocks = append(blocks, b)
	}
	return blocks
}

// lines returns the table with its first rows alone, and a blank line after it.
func (l layout) lines(rows int) []string {
	lines := slices.Clone(l.above)
	for i, b := range l.blocks {
		if i > 0 {
			lines = append(lines, "")
		}
		lines = append(append(lines, b.row(b.Header)...), strings.Repeat("─", total(b.widths, b.gap)))
		for k, row := range b.Rows[:rows] {
			row = slices.Clone(row)
			clear(row[:b.Repeats(k)])
			lines = append(lines, b.row(row)...)
		}
	}
	if more := len(l.blocks[0].Rows) - rows; more > 0 {
		lines = append(lines, "… and "+texttable.Counted(more, "more row")+".")
	}
	return append(append(lines, l.below...), "")
}

// row returns the lines of one row.
func (b block) row(entries []string) (lines []string) {
	parts, height := make([][]string, len(entries)), 0
	for k, entry := range entries {
		parts[k] = wrap(texttable.Printable(entry), b.widths[k])
		height = max(height, len(parts[k]))
	}
	for i := range height {
		fields := make([]string, len(entries))
		for k := range fields {
			if i < len(parts[k]) {
				fields[k] = parts[k][i]
			}
			if k < b.Labels {
				fields[k] = runewidth.FillRight(fields[k], b.widths[k])
			} else {
				fields[k] = runewidth.FillLeft(fields[k], b.widths[k])
			}
		}
		lines = append(lines, strings.TrimRight(strings.Join(fields, strings.Repeat(" ", b.gap)), " "))
	}
	return lines
}
