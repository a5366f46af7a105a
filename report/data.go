package report

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
)

// dataFile is a CSV file, at full precision.
type dataFile struct {
	name   string
	wanted bool
	write  func(io.Writer) error
}

func (r *run) dataFiles() []dataFile {
	return slices.DeleteFunc([]dataFile{
		{ISEFile, true, r.writeRows},
		{"summary.csv", true, r.writeSummary},
		{"comparison.csv", len(r.comparisons) > 0, r.writeComparisons},
		{"table1.csv", r.table1().tables != nil, r.writeTable1},
		{ScoresFile, len(r.scored) > 0, r.writeScores},
		{"performance.csv", len(r.scored) > 0, r.writePerformance},
		{"pointwise.csv", len(r.scored) > 0, r.writePointwise},
	}, func(f dataFile) bool { return !f.wanted })
}

func (r *run) writeData() error {
	for _, f := range r.dataFiles() {
		if err := atomicfile.Write(r.path(f.name), f.write); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) path(name string) string { return filepath.Join(r.results.Dir(), name) }

// keyed starts a file whose rows begin with [summary.key] and close with [summary.end].
func keyed(w io.Writer, columns ...string) *texttable.CSV {
	return texttable.NewCSV(w, slices.Concat([]string{"cell", "target", "curve", "error", "nsr", "n", "repeats", "estimator"}, columns, []string{"flaw"})...)
}

func (s *summary) key(c *texttable.CSV) *texttable.CSV {
	d := s.Def
	return c.Text(d.ID, d.Target, d.Curve, d.Error).Float(d.NSR).Int(d.N).Text(d.Repeats, s.Label)
}

func (s *summary) end(c *texttable.CSV) { c.Text(flawOf(s.Def)).End() }

// ends returns what each of the series' rows in a long file opens and closes with.
func (s *summary) ends(c *texttable.CSV) (key, end texttable.Fields) {
	return s.key(c).Fields(), c.Text(s.Bandwidth, flawOf(s.Def)).Fields()
}

func flawOf(c *store.Cell) string { return cmp.Or(c.Flaw, store.NoFlaw) }

func (r *run) writeRows(w io.Writer) error {
	c := keyed(w, "dataset", "h", "ise", "status", "bandwidth")
	for _, s := range r.all {
		key, end := s.ends(c)
		for dataset, row := range s.Rows() {
			c.Join(key).Int(dataset).Float(row.H, row.ISE).Text(string(row.Status)).Join(end).End()
		}
	}
	return c.Err()
}

func (r *run) writeSummary(w io.Writer) error {
	c := keyed(w, "datasets", "failed", "q1", "median", "q3", "iqr", "median_se", "mean", "mean_se", "flagged", "missing", "bandwidth")
	for _, s := range r.all {
		mean, meanSE := stats.Mean(s.stood())
		s.key(c).Int(s.datasets, s.failed).
			Float(s.ise.Quantile(0.25), s.ise.Median(), s.ise.Quantile(0.75), s.iqr(), s.ise.MedianSE(), mean, meanSE).
			Int(s.flagged, s.Missing()).Text(s.Bandwidth)
		s.end(c)
	}
	return c.Err()
}
