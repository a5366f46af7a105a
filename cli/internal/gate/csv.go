package gate

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/report"
)

// The columns as they are read. The values are ise, or estimate and truth.
const (
	cellColumn = iota
	estimatorColumn
	statusColumn
	ruleColumn
	scoreColumn
	datasetColumn
	valueColumn
)

// roundingOfZero is how far below zero rounding may take an ISE.
const roundingOfZero = 1e-12

// loadFile reads an ise.csv or a scores.csv, whichever it is.
func loadFile(path string, scores []Score) (Run, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()          //nolint:errcheck // It is only read.
	var content bytes.Buffer // for a second try, since a pipe cannot be read again
	t, numbers, err := readTable(io.TeeReader(f, &content), "ise")
	errISE := err
	if errISE != nil {
		t, numbers, err = readTable(&content, "estimate", "truth")
	}
	if err != nil && slices.Equal(scores, []Score{{}}) {
		return nil, fmt.Errorf("%s is not a run's %s: %w", path, report.ISEFile, errISE)
	} else if err != nil {
		return nil, fmt.Errorf("%s is not a run's %s: %w", path, report.ScoresFile, err)
	}
	run, ofScores := Run{}, len(numbers) > 2
	for row, dataset := range numbers[0] {
		text := func(column int) string { return t.Columns[column][row] }
		name, value, truth := "ise", numbers[1][row], 0.0
		if ofScores {
			name, truth = text(scoreColumn), numbers[2][row]
		}
		status := store.Status(strings.ToLower(text(statusColumn)))
		asked := slices.IndexFunc(scores, func(s Score) bool { return texttable.Inert(cmp.Or(s.Name, "ise")) == name })
		switch {
		case dataset < 1 || dataset != math.Trunc(dataset) || dataset > store.MaxFits:
			return nil, fmt.Errorf("%s: %s: %q is not a dataset's number", path, t.Place(row, datasetColumn), text(datasetColumn))
		case status == "":
			return nil, fmt.Errorf("%s: %s is empty, so the file may be cut short", path, t.Place(row, statusColumn))
		case !store.KnownStatus(status) && !math.IsNaN(value): // without a result, any word means a failure
			return nil, fmt.Errorf("%s: %s: %.40q is not a status: ok, flagged, error, panic or nonfinite", path, t.Place(row, statusColumn), text(statusColumn))
		case asked >= 0 && !scores[asked].Quantity && value < -roundingOfZero && !status.Failed():
			return nil, fmt.Errorf("%s: %s is %.40s, and %s cannot be negative", path, t.Place(row, valueColumn), text(valueColumn), scores[asked].label())
		case asked >= 0 && !run.add(Key{text(cellColumn), text(estimatorColumn), text(ruleColumn), scores[asked]}, int(dataset), math.Abs(value-truth), status):
			return nil, fmt.Errorf("%s: line %d repeats dataset %g of %s on %s", path, t.Lines[row], dataset, text(estimatorColumn), text(cellColumn))
		}
	}
	if ofScores && slices.Contains(scores, Score{}) && !run.has(Score{}) {
		return nil, fmt.Errorf("%s holds other scores than the ISE: name those to compare with --score, or give the run's folder", path)
	}
	return run, nil
}

// readTable also returns the numbers of the datasets, and those in the columns of values.
func readTable(r io.Reader, values ...string) (*datafile.Table, [][]float64, error) {
	options := datafile.Options{Missing: []string{"Inf", "+Inf", "inf"}, Optional: []string{"bandwidth"}}
	if len(values) == 1 {
		options.Optional = append(options.Optional, "score")
	}
	t, err := datafile.Read(r, append([]string{"cell", "estimator", "status", "bandwidth", "score", "dataset"}, values...), options)
	if err != nil {
		return nil, nil, err
	}
	numbers, err := t.Numbers(datasetColumn, valueColumn+len(values))
	return t, numbers, err
}
