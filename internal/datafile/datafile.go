// Package datafile reads named columns from a table as people save it: delimited
// text in the common encodings, or an xlsx workbook. It works out the layout,
// and where that is truly ambiguous it says which flag settles it.
package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// Limits on what is read. They bound time and memory for any input.
const (
	maxFileSize = 256 << 20
	maxLineSize = 1 << 20
	maxUnpacked = 512 << 20
	maxCells    = 20_000_000 // in the columns asked for
)

var errBlankCell = errors.New("with spaces between them there is no telling which is missing: write NA there")

// Options settle what the reader would otherwise work out. Each is a flag of
// the same name.
type Options struct {
	Encoding  string
	Delimiter string
	Decimal   string
	Sheet     string
	RowNames  string // yes or no
	NoHeader  bool   // columns are then named 1, 2, 3, …
	// Missing adds to the usual spellings of a missing value.
	Missing []string
	// Optional lists the names that may be absent; their columns are then empty.
	// It has no flag.
	Optional []string
}

// Table holds the columns asked for, as trimmed text.
type Table struct {
	// Names are the columns' names as the file spells them.
	Names   []string
	Columns [][]string
	// Lines holds each row's line in the file, or its row in the sheet.
	Lines []int32
	// Skipped counts the lines below the header that are not data.
	Skipped Tally
	// Short counts rows that end before the header does.
	Short int
	// RowNames reports that each row's first field was taken as its name.
	RowNames bool

	options   Options
	delimiter byte
}

// Tally counts things by reason, in the order first seen.
type Tally []Count

// Count is one reason of a [Tally].
type Count struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
	// First is the first line that it applies to.
	First int `json:"first_line"`
}

// Add counts one line.
func (t *Tally) Add(reason string, line int) {
	i := slices.IndexFunc(*t, func(c Count) bool { return c.Reason == reason })
	if i < 0 {
		i, *t = len(*t), append(*t, Count{reason, 0, line})
	}
	(*t)[i].Count++
}

// source is one way to see the input as rows: a delimiter, or a sheet.
type source struct {
	name      string
	delimiter byte // 0 for a sheet
	// rows passes each row's trimmed fields, which it may reuse, until yield is false.
	rows func(yield func(line int, fields []string) bool) error
}

// Read returns the named columns of the table in r.
func Read(r io.Reader, names []string, o Options) (*Table, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	content, err := readAll(r)
	if err == nil {
		content, err = gunzip(content)
	}
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) {
		return readWorkbook(content, names, o)
	}
	text, guessed, err := decode(content, o.Encoding)
	if err != nil {
		return nil, err
	}
	sources, err := textSources(text, o.Delimiter)
	if err != nil {
		return nil, err
	}
	t, err := extract(sources, names, o)
	if errors.Is(err, errBlankCell) { // single spaces do show which cell is empty
		if exact, err := extract([]source{textSource(text, ' ', false)}, names, o); err == nil {
			return exact, nil
		}
	}
	if err != nil && guessed {
		err = fmt.Errorf("%w (the file is not UTF-8 and was read as Windows-1252; --encoding names another)", err)
	}
	return t, err
}

func (o Options) check() error {
	if !slices.Contains([]string{"", ".", ","}, o.Decimal) {
		return fmt.Errorf("--decimal is . or , and not %q", o.Decimal)
	}
	if !slices.Contains([]string{"", "yes", "no"}, o.RowNames) {
		return fmt.Errorf("--row-names is yes or no, and not %q", o.RowNames)
	}
	return nil
}

func readAll(r io.Reader) ([]byte, error) {
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MiB", maxFileSize>>20)
	var content bytes.Buffer
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxFileSize {
				return nil, tooLarge
			}
			content.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := content.ReadFrom(io.LimitReader(r, maxFileSize+1)); err != nil {
		return nil, err
	}
	switch {
	case content.Len() > maxFileSize:
		return nil, tooLarge
	case len(bytes.TrimSpace(content.Bytes())) == 0:
		return nil, errors.New("the file is empty")
	}
	return content.Bytes(), nil
}

// extract finds the header among the sources and reads the rows below it.
func extract(sources []source, names []string, o Options) (*Table, error) {
	h, err := findHeader(sources, names, o)
	if err != nil {
		return nil, err
	}
	t := &Table{Columns: make([][]string, len(names)), RowNames: h.rowNames, options: o, delimiter: h.delimiter}
	t.Names = slices.Clone(names)
	for c, i := range h.columns {
		if i >= 0 {
			t.Names[c] = h.fields[i]
		}
	}
	var end footer
	reading := h.rows(func(line int, fields []string) bool {
		if line <= h.line {
			return true
		}
		if reason := h.notData(fields); reason != "" {
			t.Skipped.Add(reason, line)
			return true
		}
		if end.see(fields[0]); h.rowNames {
			fields = fields[1:]
		}
		err = t.add(h, line, fields)
		return err == nil
	})
	if err := errors.Join(reading, err); err != nil {
		return nil, err
	}
	end.remove(t)
	if len(t.Lines) == 0 {
		return nil, fmt.Errorf("there are no rows below the header on line %d", h.line)
	}
	return t, nil
}

func (t *Table) add(h *header, line int, fields []string) error {
	width := len(h.fields)
	switch {
	case len(t.Lines)*len(h.columns) >= maxCells:
		return fmt.Errorf("the columns have more than the limit of %d values", maxCells)
	case h.delimiter != 0 && used(fields) > width && t.options.RowNames != "no":
		return fmt.Errorf("line %d has %d fields and the header has %d: quote values that hold the delimiter, "+
			"or name another with --delimiter, or give --row-names no to ignore spare fields", line, used(fields), width)
	case h.delimiter == ' ' && len(fields) < width:
		return fmt.Errorf("line %d has %d fields and the header has %d; %w", line, len(fields), width, errBlankCell)
	case h.delimiter != 0 && len(fields) < used(h.fields):
		t.Short++
	}
	t.Lines = append(t.Lines, int32(line))
	for c, i := range h.columns {
		value := ""
		if i >= 0 && i < len(fields) {
			value = fields[i]
		}
		t.Columns[c] = append(t.Columns[c], value)
	}
	return nil
}

// Keep drops the rows for which keep is false. It asks about them in order.
func (t *Table) Keep(keep func(row int) bool) {
	kept := 0
	for row := range t.Lines {
		if keep(row) {
			t.Lines[kept] = t.Lines[row]
			for _, column := range t.Columns {
				column[kept] = column[row]
			}
			kept++
		}
	}
	t.Lines = t.Lines[:kept]
	for c := range t.Columns {
		t.Columns[c] = t.Columns[c][:kept]
	}
}

// Place names a cell for a message.
func (t *Table) Place(row, column int) string {
	return fmt.Sprintf("line %d, column %q", t.Lines[row], t.Names[column])
}

// used returns the number of fields up to the last that is not empty.
func used(fields []string) int {
	n := len(fields)
	for n > 0 && fields[n-1] == "" {
		n--
	}
	return n
}
