package report

import (
	"io"
	"path/filepath"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

// writeData writes the CSV files, at full precision.
func (r *run) writeData() error {
	if err := atomicfile.Write(r.path(ISEFile), r.writeRows); err != nil {
		return err
	}
	if err := atomicfile.Write(r.path("summary.csv"), r.writeSummary); err != nil {
		return err
	}
	if len(r.comparisons) > 0 {
		if err := atomicfile.Write(r.path("comparison.csv"), r.writeComparisons); err != nil {
			return err
		}
	}
	if _, ok := r.table1(); ok {
		return atomicfile.Write(r.path("table1.csv"), r.writeTable1)
	}
	return nil
}

func (r *run) path(name string) string { return filepath.Join(r.results.Dir(), name) }

func keyed(w io.Writer, columns ...string) *texttable.CSV {
	return texttable.NewCSV(w, append([]string{"cell", "target", "curve", "error", "nsr", "n", "repeats", "estimator"}, columns...)...)
}

func (s *summary) key(c *texttable.CSV) *texttable.CSV {
	d := s.Def
	return c.Text(d.ID, d.Target, d.Curve, d.Error).Float(d.NSR).Int(d.N).Text(d.Repeats, s.Label)
}

func (r *run) writeRows(w io.Writer) error {
	c := keyed(w, "dataset", "h", "ise", "status", "bandwidth")
	for _, s := range r.all {
		for dataset, row := range s.Rows() {
			s.key(c).Int(dataset).Float(row.H, row.ISE).Text(string(row.Status), s.Bandwidth).End()
		}
	}
	return c.Err()
}

func (r *run) writeSummary(w io.Writer) error {
	c := keyed(w, "datasets", "failed", "q1", "median", "q3", "iqr", "median_se", "mean", "mean_se", "flagged", "missing", "bandwidth")
	for _, s := range r.all {
		mean, meanSE := stats.Mean(s.ise)
		s.key(c).Int(s.datasets, s.failed).
			Float(s.ise.Quantile(0.25), s.ise.Median(), s.ise.Quantile(0.75), s.iqr(), s.ise.MedianSE(), mean, meanSE).
			Int(s.flagged, s.Missing()).Text(s.Bandwidth).End()
	}
	return c.Err()
}
