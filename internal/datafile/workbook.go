package datafile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

func readWorkbook(content []byte, names []string, o Options) (t *Table, err error) {
	if err := checkUnpackedSize(content); err != nil {
		return nil, err
	}
	defer func() { // excelize panics on some malformed workbooks
		if p := recover(); p != nil {
			t, err = nil, fmt.Errorf("the workbook is damaged: %v", p)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: maxUnpacked})
	if err != nil {
		return nil, fmt.Errorf("the file is not a readable xlsx workbook: %w", err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	var sources []source
	for _, sheet := range book.GetSheetList() {
		if o.Sheet == "" || Fold(sheet) == Fold(o.Sheet) {
			sources = append(sources, source{name: sheet, rows: func(yield func(int, []string) bool) error {
				return sheetRows(book, sheet, yield)
			}})
		}
	}
	switch {
	case book.SheetCount == 0:
		return nil, errors.New("the file is a zip archive but not an xlsx workbook: save it as CSV or xlsx")
	case len(sources) == 0:
		return nil, fmt.Errorf("there is no sheet %q; the sheets are %s", o.Sheet, quoteAll(book.GetSheetList()))
	}
	return extract(sources, names, o)
}

// checkUnpackedSize trusts the archive's own list, which archive/zip enforces.
func checkUnpackedSize(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	if bytes.Contains(content[:min(len(content), 200)], []byte("opendocument.spreadsheet")) {
		return ods
	}
	var total uint64
	for _, f := range archive.File {
		if total += min(f.UncompressedSize64, maxUnpacked+1); total > maxUnpacked {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB: save the sheet as CSV", maxUnpacked>>20)
		}
	}
	return nil
}

// sheetRows passes values as they are stored, not as their formats round them.
func sheetRows(book *excelize.File, sheet string, yield func(int, []string) bool) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	for line := 1; rows.Next(); line++ {
		fields, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil || line > excelize.TotalRows {
			return errors.Join(fmt.Errorf("row %d of sheet %q is damaged", line, sheet), err, rows.Close())
		}
		for i := range fields {
			fields[i] = strings.TrimSpace(fields[i])
		}
		if !yield(line, fields) {
			break
		}
	}
	return errors.Join(rows.Error(), rows.Close())
}
