package gate

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/report"
)

// Key names what is compared: one estimator on one cell.
type Key struct {
	Cell, Estimator string
	// Rule is the bandwidth rule. It is empty for a file without that column.
	Rule string
}

// family drops the rule, also from a label such as unknown@oracle.
func (k Key) family() Key {
	return Key{Cell: k.Cell, Estimator: strings.TrimSuffix(k.Estimator, "@"+k.Rule)}
}

// Run holds each key's ISE by dataset number. A failed fit is NaN.
type Run map[Key]map[int]float64

func (r Run) add(k Key, dataset int, ise float64, status store.Status) (isNew bool) {
	if r[k] == nil {
		r[k] = map[int]float64{}
	}
	_, held := r[k][dataset]
	if r[k][dataset] = ise; status.Failed() {
		r[k][dataset] = math.NaN()
	}
	return !held
}

func (r Run) families() map[Key][]Key {
	all := map[Key][]Key{}
	for k := range r {
		all[k.family()] = append(all[k.family()], k)
	}
	return all
}

// counterparts gives each key of base the one of next to compare it with. Labels
// change as bandwidths are added to a folder, so the rule decides. Where each run
// has just one rule, a change of it is what is being tested.
func counterparts(base, next Run) map[Key]Key {
	found, candidates := map[Key]Key{}, next.families()
	for family, keys := range base.families() {
		for _, k := range keys {
			for _, c := range candidates[family] {
				if c.Rule == k.Rule || len(keys)+len(candidates[family]) == 2 || (k.Rule == "" || c.Rule == "") && c.Estimator == k.Estimator {
					found[k] = c
				}
			}
		}
	}
	return found
}

// Load reads a run's folder, or an ise.csv.
func Load(path string) (Run, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return loadCSV(path)
	}
	results, err := store.Open(path)
	csv := filepath.Join(path, report.ISEFile)
	if _, missing := os.Stat(csv); missing == nil && (errors.Is(err, store.ErrNoRun) || err == nil && withoutPieces(results)) {
		return loadCSV(csv)
	} else if err != nil {
		return nil, err
	}
	if done, wanted := results.Progress(); done < wanted {
		return nil, fmt.Errorf("%s is a partial run, with %d of %d fits: repeat its command to finish it", path, done, wanted)
	}
	return fromResults(results), nil
}

func fromResults(results *store.Results) Run {
	run := Run{}
	for _, s := range results.All() {
		for dataset, row := range s.Rows() {
			run.add(Key{texttable.Inert(s.Cell), texttable.Inert(s.Label), s.Bandwidth}, dataset, row.ISE, row.Status) // as ise.csv spells them
		}
	}
	return run
}

// withoutPieces recognises the copy of a finished run's report, as a CI service keeps one.
func withoutPieces(results *store.Results) bool {
	done, _ := results.Progress()
	return done == 0 && results.Complete
}

func loadCSV(path string) (Run, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // It is only read.
	t, err := datafile.Read(f, []string{"dataset", "ise", "cell", "estimator", "status", "bandwidth"}, datafile.Options{Missing: []string{"Inf", "+Inf", "inf"}, Optional: []string{"bandwidth"}})
	var numbers [][]float64
	if err == nil {
		numbers, err = t.Numbers(0, 2)
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not a run's ise.csv: %w", path, err)
	}
	run := Run{}
	for row, dataset := range numbers[0] {
		k, status := Key{t.Columns[2][row], t.Columns[3][row], t.Columns[5][row]}, store.Status(strings.ToLower(t.Columns[4][row]))
		switch {
		case dataset < 1 || dataset != math.Trunc(dataset) || dataset > store.MaxFits:
			return nil, fmt.Errorf("%s: %s: %q is not a dataset's number", path, t.Place(row, 0), t.Columns[0][row])
		case status == "":
			return nil, fmt.Errorf("%s: %s is empty, so the file may be cut short", path, t.Place(row, 4))
		case !run.add(k, int(dataset), numbers[1][row], status):
			return nil, fmt.Errorf("%s: line %d repeats dataset %g of %s on %s", path, t.Lines[row], dataset, k.Estimator, k.Cell)
		}
	}
	return run, nil
}
