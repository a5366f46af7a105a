package fit

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/render/texttable"
)

// csvFile is one that a fit may write. Its rows are nil if this fit has none.
type csvFile struct {
	name string
	// fixed are its first columns, by which it is known for a fit's, and header has any more.
	fixed  string
	header []string
	rows   func(*texttable.CSV) error
}

func (r *Result) writeFiles(dir string) error {
	var band []string
	if r.Low != nil {
		band = []string{"low", "high"}
	}
	curve := csvFile{"curve.csv", "x,estimate", band, r.writeCurves}
	original := csvFile{"curve-original.csv", curve.fixed, band, nil}
	if r.Log {
		original.rows = r.original().writeCurves
	}
	subjects := csvFile{"subjects.csv", "id,estimate,low,high,raw,readings,line", nil, nil}
	if r.predict != nil {
		subjects.rows = r.writeSubjects
	}
	if len(r.IDNames) > 1 {
		subjects.header = r.IDNames
	}
	quantities := csvFile{"quantities.csv", "quantity,at,estimate,low,high,raw", []string{"extrapolated"}, r.writeQuantities}
	raters := csvFile{"raters.csv", "rater,shift,readings", nil, nil}
	if r.Raters != nil {
		raters.rows = r.writeRaters
	}
	for _, f := range []csvFile{curve, original, quantities, subjects, raters} {
		if isForeign(filepath.Join(dir, f.name), f.fixed) {
			if f.rows != nil {
				r.Warn(fmt.Sprintf("%s is not a fit's, so it is left alone, and this fit's is fit-%[1]s", f.name))
			}
			f.name = "fit-" + f.name
		}
		if err := f.write(dir); err != nil {
			return err
		}
	}
	return nil
}

// write replaces or removes what an earlier fit wrote.
func (f csvFile) write(dir string) error {
	path := filepath.Join(dir, f.name)
	if f.rows == nil {
		if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		out := texttable.NewCSV(w, append(strings.Split(f.fixed, ","), f.header...)...)
		return errors.Join(f.rows(out), out.Err())
	})
}

// isForeign reports a file that no fit wrote, as a user's own subjects.csv may be.
func isForeign(path, header string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // It is only read.
	start := make([]byte, len(header))
	n, _ := io.ReadFull(f, start) // a short file is foreign, unless it is empty
	return n > 0 && string(start) != header
}

func (c curves) writeCurves(out *texttable.CSV) error {
	for i, x := range c.X {
		out.Float(x, c.Estimate[i])
		if c.Low != nil {
			out.Float(c.Low[i], c.High[i])
		}
		out.End()
	}
	return nil
}

func (r *Result) writeQuantities(out *texttable.CSV) error {
	for _, q := range r.Quantities {
		out.Text(q.Name).Float(q.At, q.Estimate, q.Low, q.High, q.Raw).Text(strconv.FormatBool(q.Extrapolated)).End()
	}
	return nil
}

func (r *Result) writeRaters(out *texttable.CSV) error {
	for number, readings := range r.shifts.Readings {
		if readings > 0 {
			out.Text(r.RaterNames[number]).Float(r.shifts.Of[number]).Int(int(readings)).End()
		}
	}
	return nil
}

func (r *Result) writeSubjects(out *texttable.CSV) error {
	var id []string
	for j := range r.InFileOrder {
		w := r.W[j]
		x, err := r.predict(j)
		if err != nil {
			return err
		}
		x = mapped(x, r.Original)
		id = r.ID(id[:0], j)
		if len(id) == 0 {
			id = append(id, strconv.Itoa(r.FirstLine(j)))
		}
		out.Text(strings.Join(id, "/")).Float(x.Estimate, x.Low, x.High, r.Original(stat.Mean(w, nil))).Int(len(w), r.FirstLine(j))
		if len(id) > 1 {
			out.Text(id...)
		}
		out.End()
	}
	return nil
}
