package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"example.com/simstudy/cli/internal/readings"
)

// layoutFlags adds the flags that say how to read a user's table.
func layoutFlags(c *cobra.Command) *readings.Layout {
	l, f := new(readings.Layout), c.Flags()
	f.StringSliceVar(&l.W, "w", nil, "columns of measurements: one for each repeat, or one with --id")
	f.StringSliceVar(&l.Y, "y", nil, "columns of the response, which are averaged (default none: a density)")
	f.StringVar(&l.ID, "id", "", "column that names the subject, for a file with several rows a subject")
	f.StringArrayVar(&l.Where, "where", nil, "keep rows with NAME=VALUE, or NAME!=VALUE; may be repeated")
	f.BoolVar(&l.Log, "log", false, "take the natural logarithm of the measurements")
	f.StringSliceVar(&l.Missing, "missing", nil, "more spellings of a missing value, such as -999")
	f.BoolVar(&l.AllowWild, "allow-wild", false, "keep values so far out that they look like mistakes")
	f.StringVar(&l.Delimiter, "delimiter", "", "tab, space or a character (default: worked out)")
	f.StringVar(&l.Decimal, "decimal", "", "decimal mark, . or , (default: worked out)")
	f.StringVar(&l.Encoding, "encoding", "", "text encoding, such as windows-1250 (default: worked out)")
	f.StringVar(&l.Sheet, "sheet", "", "sheet of a workbook (default: the one with the columns)")
	f.StringVar(&l.RowNames, "row-names", "", "yes if rows start with a name that the header lacks, or no (default: worked out)")
	f.BoolVar(&l.NoHeader, "no-header", false, "the file has no header; its columns are 1, 2, 3, …")
	return l
}

// readInput reads a file, or standard input for "-".
func (a *app) readInput(path string, l readings.Layout) (*readings.Input, error) {
	r := a.stdin
	if path == "-" {
		path = "standard input"
	} else {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer f.Close() //nolint:errcheck // It is only read.
		r = f
	}
	in, err := readings.Read(r, l)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return in, nil
}
