package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// longRow is a reading in a long file. side is −1 under a limit, and 1 over one.
type longRow struct {
	id, rater, visit, side int
	value, y, sd           float64
}

// drawLong returns a skewed X with a skewed error, shifts by rater and by visit, missing readings, and any limits.
func drawLong(r *rand.Rand, limits bool) (rows []longRow) {
	shifts := []float64{0.3 * r.NormFloat64(), 0.3 * r.NormFloat64(), 0.3 * r.NormFloat64()}
	for id := range 40 + r.IntN(40) {
		x := math.Exp(r.NormFloat64()/2) + r.NormFloat64()/3
		y := math.Sin(x) + r.NormFloat64()/4
		for visit := range 2 {
			level := x + r.NormFloat64()/6
			for rater, shift := range shifts {
				row := longRow{id: id, rater: rater, visit: visit, value: level + shift + r.ExpFloat64()/4, y: y, sd: 0.3 + r.Float64()/4}
				if limits && row.value < 0.5 {
					row.value, row.side = 0.5, -1
				} else if limits && row.value > 2.8 {
					row.value, row.side = 2.8, 1
				}
				if r.IntN(6) > 0 {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}

// units take a value v to shift + factor·v.
type units struct{ shift, factor float64 }

func (u units) of(v float64) float64 { return u.shift + u.factor*v }

// file writes the rows in those units, with the raters under those names.
func (u units) file(t *testing.T, rows []longRow, names []string) string {
	t.Helper()
	text := "id,rater,visit,value,y,sd\n"
	for _, r := range rows {
		mark := []string{"<", "", ">"}[1+r.side*int(math.Copysign(1, u.factor))]
		text += fmt.Sprintf("s%d,%s,%d,%s%v,%v,%v\n", r.id, names[r.rater], r.visit, mark, u.of(r.value), r.y, r.sd*math.Abs(u.factor))
	}
	return write(t, t.TempDir(), "long.csv", text)
}

// results fits a file in those units, and returns what it gives in the original ones: the curve, the quantities and the subjects.
func (u units) results(t *testing.T, path, flags string) (all []float64) {
	t.Helper()
	size := math.Abs(u.factor)
	low, high := min(u.of(0.6), u.of(2.4)), max(u.of(0.6), u.of(2.4))
	flags = strings.ReplaceAll(flags, "SD", fmt.Sprint(0.35*size))
	f := fit(t, path, fmt.Sprintf("--id id --w value --grid=%v:%v:7 %s", low, high, flags))
	for _, column := range []string{"estimate", "low", "high"} {
		values := f.column(column)
		if !strings.Contains(flags, "--y") {
			floats.Scale(size, values)
		}
		if u.factor < 0 {
			slices.Reverse(values)
		}
		all = append(all, values...)
	}
	addValue := func(r record) {
		ends := []float64{(r.number("low") - u.shift) / u.factor, (r.number("high") - u.shift) / u.factor}
		all = append(all, (r.number("estimate")-u.shift)/u.factor, slices.Min(ends), slices.Max(ends))
	}
	for _, r := range records(t, f.dir, "quantities.csv") {
		interval := []float64{r.number("estimate"), r.number("low"), r.number("high")}
		switch name := r.text("quantity"); {
		case name == "mean":
			addValue(r)
		case strings.HasSuffix(name, "sd") || name == "repeatability":
			all = append(all, floats.ScaleTo(interval, 1/size, interval)...)
		case name != "within_cv": // which depends on where zero is
			all = append(all, interval...)
		}
	}
	subjects := records(t, f.dir, "subjects.csv")
	slices.SortFunc(subjects, func(a, b record) int { return strings.Compare(a.text("id"), b.text("id")) })
	for _, r := range subjects {
		addValue(r)
	}
	return slices.DeleteFunc(all, math.IsNaN) // which stands for an interval that is not given
}

func TestNoResultDependsOnOrderUnitsOrSign(t *testing.T) {
	if testing.Short() {
		t.Skip("makes over a hundred fits")
	}
	estimators := []string{"unknown", "known --error-sd SD", "naive", "averaged", "adaptive", "li-vuong", "likelihood", "likelihood --error-sd SD"}
	var commands []string
	for _, name := range estimators {
		for _, more := range []string{"", " --y y", " --raters rater", " --raters rater --visits visit --y y"} {
			if !strings.Contains(name, "SD") || !strings.Contains(more, "--visits") {
				commands = append(commands, "--resamples 20 --estimator "+name+more)
			}
		}
	}
	commands = append(commands, "--error-sd-column sd", "--order visit", "--resamples 20 --y y --bandwidth simex")
	for seed, flags := range commands {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(uint64(seed), 26))
			rows, names, plain := drawLong(r, seed%3 > 0), []string{"ann", "bob", "cat"}, units{0, 1}
			want := plain.results(t, plain.file(t, rows, names), flags)

			r.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			other := units{shift: 100 * r.NormFloat64(), factor: -math.Exp(3 * r.NormFloat64())}
			got := other.results(t, other.file(t, rows, []string{"zoe", "max", "yan"}), flags)
			if !floats.EqualApprox(got, want, 1e-4) {
				t.Errorf("the results differ by up to %g", floats.Distance(got, want, math.Inf(1)))
			}
		})
	}
}

func TestNoResultDependsOnTheOrderOfRatersColumns(t *testing.T) {
	for _, name := range everyEstimator {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			flags := " --raters columns --above 60 --resamples 20 --estimator " + strings.Replace(name, "4.3", "2.9", 1)
			first, second := fitCase(t, "raters --w ann,bob,cat"+flags), fitCase(t, "raters --w cat,ann,bob"+flags)
			for _, file := range []string{"curve.csv", "quantities.csv", "subjects.csv", "raters.csv"} {
				if read(t, first.dir, file) != read(t, second.dir, file) {
					t.Errorf("%s differs", file)
				}
			}
		})
	}
}
