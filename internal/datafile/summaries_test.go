package datafile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// survey is a file of subjects with readings near 120, to so many decimals.
type survey struct {
	text    string
	columns [][]float64
	format  string
}

func (s *survey) addSubjects(r *rand.Rand, n int, label func(int) string, errorSD float64) {
	for j := range n {
		x := 120 + 13*r.NormFloat64()
		s.text += "\n" + label(j)
		for c := range s.columns {
			var v float64
			field := fmt.Sprintf(s.format, x+errorSD*r.NormFloat64())
			_, _ = fmt.Sscan(field, &v)
			s.text, s.columns[c] = s.text+","+field, append(s.columns[c], v)
		}
	}
}

func newSurvey(columns int, format string) *survey {
	return &survey{"id," + strings.Join(strings.Split("abcd"[:columns], ""), ","), make([][]float64, columns), format}
}

func (s *survey) addRow(label, format string, of func([]float64) float64) {
	s.text += "\n" + label
	for _, column := range s.columns {
		s.text += "," + fmt.Sprintf(format, of(column))
	}
}

func (s *survey) rows(t *testing.T) int {
	t.Helper()
	table, err := Read(strings.NewReader(s.text), strings.Split("abcd"[:len(s.columns)], ""), Options{Measured: len(s.columns), Delimiter: ","})
	if err != nil {
		t.Fatal(err)
	}
	return len(table.Lines)
}

func byNumber(j int) string { return fmt.Sprint(j + 1) }
func byName(j int) string   { return string(rune('A'+j%26)) + "nn" + string(rune('a'+j/26%26)) }

func mean(v []float64) float64 { return stat.Mean(v, nil) }
func sd(v []float64) float64   { return stat.StdDev(v, nil) }
func sum(v []float64) float64  { return mean(v) * float64(len(v)) }

func TestASummaryIsKnownByItsValues(t *testing.T) {
	for name, add := range map[string]func(*survey){
		"a mean":            func(s *survey) { s.addRow("Moyenne", "%.1f", mean) },
		"a sum":             func(s *survey) { s.addRow("Summe", "%.0f", sum) },
		"an SD":             func(s *survey) { s.addRow("Écart-type", "%.2f", sd) },
		"numbered":          func(s *survey) { s.addRow("31", "%.3f", mean) },
		"whole, with an SD": func(s *survey) { s.addRow("Media", "%.0f", mean); s.addRow("Desv", "%.1f", sd) },
		"with more below":   func(s *survey) { s.addRow("", "%v", mean); s.addRow("", "%v", sd); s.text += "\nsee the protocol,," },
	} {
		for seed := range uint64(20) {
			for _, label := range []func(int) string{byNumber, byName} {
				s := newSurvey(2, "%.0f")
				s.addSubjects(rand.New(rand.NewPCG(seed, 1)), 30, label, 4)
				add(s)
				if s.rows(t) != 30 {
					t.Errorf("%s: %d rows are read from\n%s", name, s.rows(t), s.text)
				}
			}
		}
	}
}

func TestSubtotalsAreSkippedAndTheRowsAfterThemKept(t *testing.T) {
	s, r := newSurvey(2, "%.1f"), rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{20, 25, 6} {
		s.columns = make([][]float64, 2)
		s.addSubjects(r, n, byNumber, 4)
		s.addRow("Gruppe", "%.2f", mean)
	}
	if s.rows(t) != 51 {
		t.Errorf("%d rows are read from\n%s", s.rows(t), s.text)
	}
}

// A subject whose readings equal the mean, as rounded ones often do, is still a subject.
func TestSubjectsAreHardlyEverTakenForSummaries(t *testing.T) {
	lost, r := 0, rand.New(rand.NewPCG(1, 1))
	const files = 3000
	for i := range files {
		s := newSurvey(1+i%4, []string{"%.0f", "%.1f", "%.2f"}[i%3])
		s.addSubjects(r, 15, []func(int) string{byNumber, byName}[i/12%2], math.Pow(4, float64(1-i%5/2)))
		lost += min(15-s.rows(t), 1)
	}
	if lost > 4 {
		t.Errorf("%d of %d files lose a subject", lost, files)
	}
}

func TestASecondRowOfTheHeader(t *testing.T) {
	for second, want := range map[string]int{",mmHg,mmHg": 10, "visit,1,2": 10, "control,120,118": 11, "pilot,<5,<5": 11, "0,1,2": 11} {
		s := newSurvey(2, "%.0f")
		s.text += "\n" + second
		s.addSubjects(rand.New(rand.NewPCG(1, 1)), 10, byNumber, 4)
		if s.rows(t) != want {
			t.Errorf("with %s, %d rows are read", second, s.rows(t))
		}
	}
}
