package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
)

// The checks look at so many subjects, evenly spread, and at so many repeats of each.
const checkedSubjects, checkedRepeats = 20_000, 12

// view is the repeats that can be compared. It leaves out limits and likely codes, and has one reading from each visit.
type view struct {
	in *readings.Input
	// subjects are those with two such repeats, and rows has their repeats.
	subjects []int
	rows     [][]float64
	// columns has the same by their place in the file, which names describes. Gaps are NaN.
	columns [][]float64
	names   []string
	// sd is the error's, and variance that of all the repeats.
	sd, variance float64
	// floor is the highest limit, or a pile at the lowest reading, or −∞. It hardly cuts into readings at levels above clear.
	floor, clear float64
	// heaps are where a share of the readings was rounded, in the file's units, if their step is not zero.
	heaps recording.Lattice
	// pile is a value that very many readings have, or NaN.
	pile float64
}

func newView(in *readings.Input, written *record) *view {
	v := &view{in: in, floor: math.Inf(-1), pile: written.piledAt}
	if written.Share < 0.5 { // so that enough readings lie off them
		v.heaps = written.Heaps
	}
	byVisit := hasSecondVisits(in)
	for j, w := range in.W {
		if len(w) > 1 {
			v.subjects = append(v.subjects, j)
		}
	}
	candidates := stats.Thin(v.subjects, checkedSubjects)
	v.subjects = nil
	for _, j := range candidates {
		v.add(j, byVisit)
	}
	var means, variances, lowest []float64
	for _, row := range v.rows {
		mean, variance := stat.MeanVariance(row, nil)
		means, variances = append(means, mean), append(variances, variance)
	}
	for _, i := range order(means)[:(len(means)+1)/2] {
		lowest = append(lowest, variances[i])
	}
	all := slices.Concat(v.rows...)
	v.sd, v.variance = math.Sqrt(stat.Mean(variances, nil)), stat.Variance(all, nil)
	if len(all) > 0 && v.pile < slices.Min(all) {
		v.floor = max(v.floor, v.pile)
	}
	v.clear = v.floor + 2*math.Sqrt(stat.Mean(lowest, nil))
	v.dropEmptyColumns()
	return v
}

func hasSecondVisits(in *readings.Input) bool {
	return slices.ContainsFunc(in.Visits, func(visits []int) bool { return slices.Min(visits) != slices.Max(visits) })
}

func (v *view) usable(j, k int) bool {
	w := v.in.W[j][k]
	return !v.in.IsLimit(j, k) && w != v.pile && !slices.Contains(v.in.Suspects, w)
}

func (v *view) add(j int, byVisit bool) {
	in, fileRows := v.in, 0
	var row []float64
	var places []int
	for k, w := range in.W[j] {
		if k > 0 && in.Field(j, k).Row != in.Field(j, k-1).Row {
			fileRows++
		}
		switch place := fileRows*len(in.Names) + int(in.Field(j, k).Column); {
		case in.IsLimit(j, k):
			v.floor = max(v.floor, w)
		case place < checkedRepeats && v.usable(j, k) && (!byVisit || !slices.Contains(in.Visits[j][:k], in.Visits[j][k])):
			row, places = append(row, w), append(places, place)
		}
	}
	if len(row) < 2 {
		return
	}
	for len(v.columns) <= places[len(places)-1] {
		v.columns, v.names = append(v.columns, slices.Repeat([]float64{math.NaN()}, len(v.rows))), append(v.names, placeName(in, len(v.names)))
	}
	for place := range v.columns {
		w := math.NaN()
		if i := slices.Index(places, place); i >= 0 {
			w = row[i]
		}
		v.columns[place] = append(v.columns[place], w)
	}
	v.subjects, v.rows = append(v.subjects, j), append(v.rows, row)
}

func placeName(in *readings.Input, place int) string {
	switch row, name := place/len(in.Names)+1, in.Names[place%len(in.Names)]; {
	case !in.Long:
		return name
	case len(in.Names) > 1:
		return fmt.Sprintf("%s in a subject's row %d", name, row)
	default:
		return fmt.Sprint("a subject's row ", row)
	}
}

func (v *view) dropEmptyColumns() {
	for c := len(v.columns) - 1; c >= 0; c-- {
		if !slices.ContainsFunc(v.columns[c], present) {
			v.columns, v.names = slices.Delete(v.columns, c, c+1), slices.Delete(v.names, c, c+1)
		}
	}
}

// pairs passes each two columns, the earlier first.
func (v *view) pairs(yield func(a, b int) bool) {
	for b := range v.columns {
		for a := range b {
			if !yield(a, b) {
				return
			}
		}
	}
}

func (v *view) pairCount() int { return len(v.columns) * (len(v.columns) - 1) / 2 }

// differences returns column b less column a, with NaN for a subject that lacks either.
func (v *view) differences(a, b int) []float64 {
	return floats.SubTo(make([]float64, len(v.rows)), v.columns[b], v.columns[a])
}

// distances returns the sizes of those differences, less any shift between the columns.
func (v *view) distances(a, b int) []float64 {
	d := v.differences(a, b)
	shift := stat.Mean(winsorize(dropNaN(d)), nil)
	for i := range d {
		d[i] = math.Abs(d[i] - shift)
	}
	return d
}
