package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// sheet is a simulated file, with the truth behind it and the stream that it is drawn from.
type sheet struct {
	*rand.Rand
	header []string
	rows   [][]string
	// x has the subjects' true values, which come from law.
	x   []float64
	law trueLaw
}

type trueLaw interface {
	Prob(x float64) float64
	Quantile(p float64) float64
}

// Levels are like blood pressures, far from zero, and amounts are like concentrations or intakes.
var (
	levels  = distuv.Normal{Mu: 100, Sigma: 15}
	amounts = distuv.LogNormal{Mu: 0, Sigma: 0.7}
)

// simulation fills a sheet or changes it.
type simulation func(*sheet)

func simulate(file simulation) *sheet {
	s := &sheet{Rand: rand.New(rand.NewPCG(*adviceSeed, 0))}
	file(s)
	return s
}

func (s *sheet) fit(t *testing.T, flags string) *fitted {
	t.Helper()
	lines := []string{strings.Join(s.header, ",")}
	for _, row := range s.rows {
		lines = append(lines, strings.Join(row, ","))
	}
	return fit(t, write(t, t.TempDir(), "data.csv", strings.Join(lines, "\n")+"\n"), flags)
}

// reader returns the readings of a subject whose true value is x.
type reader func(s *sheet, x float64) []float64

// wide gives each of n subjects a row, with its readings in the columns w1, w2 and so on.
func wide(n int, law trueLaw, readings reader) simulation {
	return func(s *sheet) {
		s.law = law
		for range n {
			x := law.Quantile(s.Float64())
			var row []string
			for _, w := range readings(s, x) {
				row = append(row, cellOf(w))
			}
			s.x, s.rows = append(s.x, x), append(s.rows, row)
		}
		for k := range s.rows[0] {
			s.header = append(s.header, fmt.Sprint("w", k+1))
		}
	}
}

// noisy adds a normal error with each of those SDs.
func noisy(sds ...float64) reader {
	return func(s *sheet, x float64) (w []float64) {
		for _, sd := range sds {
			w = append(w, x+sd*s.NormFloat64())
		}
		return w
	}
}

// shifted adds each of those shifts, and a normal error with an SD of 5.
func shifted(shifts ...float64) reader {
	return func(s *sheet, x float64) (w []float64) {
		for _, shift := range shifts {
			w = append(w, x+shift+5*s.NormFloat64())
		}
		return w
	}
}

// proportional gives two readings whose logarithms have a normal error, so x is their long-run geometric mean.
func proportional(sd float64) reader {
	return func(s *sheet, x float64) []float64 {
		return []float64{x * math.Exp(sd*s.NormFloat64()), x * math.Exp(sd*s.NormFloat64())}
	}
}

// episodic gives two days' intakes of a food that is eaten on that share of days, so x is their long-run arithmetic mean.
func episodic(share, sd float64) reader {
	return func(s *sheet, x float64) []float64 {
		w := proportional(sd)(s, x/share/math.Exp(sd*sd/2))
		for k := range w {
			if s.Float64() > share {
				w[k] = 0
			}
		}
		return w
	}
}

// Most files are one of these with a flaw.
var (
	pressures = wide(500, levels, noisy(5, 5))
	assays    = wide(500, amounts, proportional(0.25))
	intakes   = wide(1000, amounts, episodic(0.6, 0.4))
)

const twoColumns, threeColumns, fourColumns, byID = "--w w1,w2", "--w w1,w2,w3", "--w w1,w2,w3,w4", "--id id --w w"

func cellOf(w float64) string { return strconv.FormatFloat(w, 'f', 6, 64) }

// valueOf returns NaN for a cell that is no number.
func valueOf(cell string) float64 {
	w, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return math.NaN()
	}
	return w
}

func (file simulation) then(change simulation) simulation {
	return func(s *sheet) {
		file(s)
		change(s)
	}
}

// rewritten replaces each cell, given its row and its value, unless the text for it is empty.
func (file simulation) rewritten(text func(s *sheet, row int, w float64) string) simulation {
	return file.then(func(s *sheet) {
		for j, row := range s.rows {
			for k, cell := range row {
				if replacement := text(s, j, valueOf(cell)); replacement != "" {
					row[k] = replacement
				}
			}
		}
	})
}

// between writes a text for the readings in a range.
func (file simulation) between(low, high float64, text string) simulation {
	return file.rewritten(func(_ *sheet, _ int, w float64) string { return textIf(low < w && w < high, text) })
}

func (file simulation) under(limit float64, text string) simulation {
	return file.between(math.Inf(-1), limit, text)
}

func (file simulation) over(limit float64, text string) simulation {
	return file.between(limit, math.Inf(1), text)
}

// lost writes a code for a random share of the readings.
func (file simulation) lost(share float64, code string) simulation {
	return file.rewritten(func(s *sheet, _ int, _ float64) string { return textIf(s.Float64() < share, code) })
}

func textIf(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// with adds a column, given each row's index.
func (file simulation) with(name string, cell func(s *sheet, row int) string) simulation {
	return file.then(func(s *sheet) {
		s.header = append(s.header, name)
		for j := range s.rows {
			s.rows[j] = append(s.rows[j], cell(s, j))
		}
	})
}

// long gives each reading a row, with the columns id and w.
func (file simulation) long() simulation {
	return file.then(func(s *sheet) {
		var rows [][]string
		for j, row := range s.rows {
			for _, cell := range row {
				rows = append(rows, []string{fmt.Sprint("s", j), cell})
			}
		}
		s.header, s.rows = []string{"id", "w"}, rows
	})
}

// labelled adds a column that goes through the labels again and again.
func (file simulation) labelled(name string, labels ...string) simulation {
	return file.with(name, func(_ *sheet, row int) string { return labels[row%len(labels)] })
}

func removeDuplicatedRows(s *sheet) { s.rows = slices.CompactFunc(s.rows, slices.Equal) }

// redone replaces the file by one that is drawn from the same stream, as when a flaw is put right at its source.
func redone(file simulation) func(*sheet) {
	return func(s *sheet) { *s = *simulate(file) }
}
