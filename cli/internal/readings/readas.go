package readings

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/simstudy/internal/shell"
)

// translation is one TEXT=CELL of --read-as.
type translation struct {
	// code matches the text, as --missing would.
	code
	// number is NaN if the cell is missing.
	number float64
	side   Side
}

// translationSyntax takes the text up to the equals sign after which only a cell is left, so that a text may hold one.
var translationSyntax = regexp.MustCompile(`^(.+?)=\s*((?:[<>]=?|[≤≥])?[^=<>]*)$`)

func parseTranslations(flags []string) (all []translation, err error) {
	for _, flag := range flags {
		parts := translationSyntax.FindStringSubmatch(flag)
		if parts == nil {
			return nil, fmt.Errorf("--read-as takes TEXT=CELL, as in 'ND=<0.5', and not %q; write decimals with a point, and in a shell put it in quotes", flag)
		}
		t := translation{code: newCode(flag, "", strings.TrimSpace(parts[1])), number: math.NaN()}
		var cell string
		cell, t.side = cutSide(strings.TrimSpace(parts[2]))
		if t.side != Exact || !strings.EqualFold(cell, "NA") {
			t.number, err = strconv.ParseFloat(cell, 64)
			if err != nil || !(math.Abs(t.number) <= largestNumber) {
				return nil, fmt.Errorf("--read-as %s: the cell must be a number, a limit such as <0.5 or >38, or NA; in a shell, put one with < or > in quotes", flag)
			}
		}
		all = append(all, t)
	}
	return all, nil
}

// largestNumber is that which a file may hold.
const largestNumber = 1e100

// translated is a field that is read as another.
type translated struct {
	row, column int
	as          *translation
}

// translate empties each field that is to be read as another, and returns them. A word is matched in any column
// of numbers. A number or a limit is only for the measurements, since elsewhere it may be an ordinary value.
func (in *Input) translate(t *table, translations []translation) (fields []translated) {
	for i := range translations {
		as, before := &translations[i], len(fields)
		for column, r := range t.roles {
			if r != measurement && (r > attribute || present(as.value) || as.side != Exact) {
				continue
			}
			for _, row := range as.rows(t, column) {
				t.Columns[column][row] = ""
				fields = append(fields, translated{row, column, as})
			}
		}
		if len(fields) == before {
			in.Warn(shell.Join("--read-as", as.flag) + " matched nothing in the measurements")
		}
	}
	return fields
}

// LimitFlag returns the flag that reads a text as a limit.
func LimitFlag(text string, side Side, limit float64) string {
	return shell.Join("--read-as", text+"="+side.String()+Written(limit))
}
