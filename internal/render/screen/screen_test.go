package screen

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
	"pgregory.net/rapid"

	"example.com/simstudy/internal/render/texttable"
)

func printed(t interface{ Fatal(...any) }, s Screen, show func(Screen) error) string {
	var out strings.Builder
	s.Writer = &out
	if show(s) != nil {
		t.Fatal("printing failed")
	}
	return out.String()
}

func anyTable(t *rapid.T) texttable.Table {
	entry := rapid.OneOf(rapid.StringMatching(`[a-z日é ]{0,9}`), rapid.StringMatching(`\d\.\d\d ± 0\.\d`), rapid.StringMatching(`[a-z_\x1b\n]{30,130}`))
	columns := rapid.IntRange(1, 14).Draw(t, "columns")
	return texttable.Table{
		Title: entry.Draw(t, "title"), Notes: rapid.SliceOfN(entry, 0, 2).Draw(t, "notes"), Pivoted: rapid.Bool().Draw(t, "pivoted"),
		Header: rapid.SliceOfN(entry, columns, columns).Draw(t, "header"), Labels: rapid.IntRange(0, min(columns, 9)).Draw(t, "labels"),
		Rows: rapid.SliceOfN(rapid.SliceOfN(entry, columns, columns), 0, 4).Draw(t, "rows"),
	}
}

func TestAnyTableFitsAndLosesNoDigit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, s := anyTable(t), Screen{Width: rapid.IntRange(leastWidth, 130).Draw(t, "width"), Height: 24}
		whole := printed(t, s, func(s Screen) error { return s.Table(table) })
		for line := range strings.Lines(whole + printed(t, s, func(s Screen) error { return s.Digest([]texttable.Table{table}, table.Notes, nil) })) {
			if runewidth.StringWidth(line) > s.Width || strings.Contains(line, "\x1b") {
				t.Fatalf("%q does not fit", line)
			}
		}
		for _, entry := range slices.Concat(table.Rows...) {
			if number, _, found := strings.Cut(entry, " ±"); found && s.Width >= 100 && !strings.Contains(whole, number) {
				t.Fatalf("%s is not in:\n%s", number, whole)
			}
		}
	})
}

func TestATableGivesUpLeastFirst(t *testing.T) {
	table := texttable.Table{
		Title: "T.", Header: []string{"target", "curve", "error", "estimator", "50×2", "50×4"}, Labels: 4, Pivoted: true, Best: map[texttable.Position]bool{{Row: 1, Value: 1}: true},
		Rows: [][]string{
			{"comb", "", "laplace", "unknown", "1.00 ± 0.01", "2.00 ± 0.02"}, {"comb", "", "laplace", "mine", "1.00 ± 0.01", "0.50 ± 0.01"},
			{"comb", "", "normal", "unknown", "1.00 ± 0.01", "–"},
		},
	}
	const note = "In every row: target comb.\n"
	for _, c := range []struct {
		width  int
		digest bool
		want   string
	}{
		{80, false, `T.
error    estimator         50×2          50×4
─────────────────────────────────────────────
laplace  unknown    1.00 ± 0.01   2.00 ± 0.02
         mine       1.00 ± 0.01  *0.50 ± 0.01
normal   unknown    1.00 ± 0.01             –
` + note},
		{42, true, "laplace unknown   1.00 ± 0.01  2.00 ± 0.02\n"},
		{41, true, "         mine       1.00  *0.50\nnormal   unknown    1.00      –\n" + note + "Standard errors are left out"},
		{41, false, "normal   unknown    1.00 ± 0.01\n\nerror    estimator          50×4\n"},
	} {
		got := printed(t, Screen{Width: c.width, Height: 24}, func(s Screen) error {
			if c.digest {
				return s.Digest([]texttable.Table{table}, nil, nil)
			}
			return s.Table(table)
		})
		if !strings.Contains(got, c.want) {
			t.Errorf("at %d, got:\n%s\nwant:\n%s", c.width, got, c.want)
		}
	}
}

func TestALongLabelIsWrappedIfThatSavesLines(t *testing.T) {
	table := texttable.Table{Header: []string{"cell", "a", "b", "c"}, Labels: 1, Rows: [][]string{{strings.Repeat("x", 33), "1.000", "2.000", "3.000"}}}
	got := printed(t, Screen{Width: 40, Height: 24}, func(s Screen) error { return s.Table(table) })
	if want := strings.Repeat("x", 19) + "  1.000  2.000  3.000\n" + strings.Repeat("x", 14) + "\n"; !strings.Contains(got, want) {
		t.Error(got)
	}
}

func TestADigestSaysWhatItCuts(t *testing.T) {
	long := texttable.Table{Title: "Long.", Header: []string{"row"}}
	var findings []string
	for i := range 100 {
		long.Rows, findings = append(long.Rows, []string{fmt.Sprint("r", i)}), append(findings, fmt.Sprint("f", i))
	}
	got := printed(t, Screen{Width: 80, Height: 24}, func(s Screen) error { return s.Digest([]texttable.Table{long, long}, findings, []string{"End."}) })
	for _, want := range []string{"r14\n… and 85 more rows.\n", "- f19\n… and 80 more findings.\nEnd.\n"} {
		if !strings.Contains(got, want) || strings.Count(got, "\n") != 48-otherLines {
			t.Errorf("want %q in two screens:\n%s", want, got)
		}
	}
}
