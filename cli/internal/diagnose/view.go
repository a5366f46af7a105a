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

// The tests look at no more than so many subjects, evenly spread through the file, and so many
// repeats of each. That bounds their time on a large file.
const maxSubjects, maxRepeats = 20_000, 12

// view is a table of the repeats that can be compared, with a row for each subject that has two
// or more. It leaves out limits, likely codes and any pile. If any subject has several visits,
// it keeps only the first reading of each visit.
type view struct {
	in *readings.Input
	// w is in.W, less any raters' shifts.
	w [][]float64
	// byRater reports that each column is a rater's.
	byRater bool
	// subjects[i] is the index in in.W of the subject of row i.
	subjects []int
	// rows[i] has that subject's repeats, without gaps.
	rows [][]float64
	// columns[c][i] has the same repeats by their position in the file, with NaN for a gap.
	columns [][]float64
	// names[c] is what a message calls column c.
	names []string

	// errorSD is the root of the mean variance within rows.
	errorSD float64
	// totalVariance is the variance of all the repeats.
	totalVariance float64
	// floor is the highest detection limit, or the end of a scale, or a pile below all other readings, or else −∞. ceiling is its like above.
	floor, ceiling float64
	// Between these levels, neither of those cuts much into a subject's readings.
	clearOfFloor, clearOfCeiling float64
	// heaps are the values, in the file's units, that tests of the spread avoid. The step is zero if there are none.
	heaps recording.Lattice
	// piles are the values of W at which readings pile up.
	piles []float64
}

// newView takes the values to compare, which are shaped like in.W.
func newView(in *readings.Input, values [][]float64, written *record) *view {
	v := &view{in: in, w: values, byRater: oneReadingByEachRater(in), floor: math.Inf(-1), ceiling: math.Inf(1)}
	if written.FloorShare > 0 {
		v.floor = in.Scaled(written.Floor)
	}
	if written.CeilingShare > 0 {
		v.ceiling = in.Scaled(written.Ceiling)
	}
	for _, p := range written.piles {
		v.piles = append(v.piles, p.scaled)
	}
	if in.Usual {
		v.piles = append(v.piles, 0)
	}
	if written.Share < 0.5 { // if half or more of the readings are heaped, too few are left to do without them
		v.heaps = written.Heaps
	}
	var repeated []int
	for j, w := range in.W {
		if len(w) > 1 {
			repeated = append(repeated, j)
		}
	}
	onePerVisit := slices.ContainsFunc(in.Visits, func(visits []int) bool { return slices.Min(visits) != slices.Max(visits) })
	for _, j := range stats.Thin(repeated, maxSubjects) {
		v.addSubject(j, onePerVisit)
	}
	v.dropEmptyColumns()
	v.summarise()
	return v
}

// oneReadingByEachRater reports raters who are few enough to have a column each, and read no subject twice.
func oneReadingByEachRater(in *readings.Input) bool {
	readsTwice := func(own []int) bool { return len(slices.Compact(slices.Sorted(slices.Values(own)))) < len(own) }
	return in.Raters != nil && len(in.RaterNames)-1 <= maxRepeats && !slices.ContainsFunc(stats.Thin(in.Raters, maxSubjects), readsTwice)
}

// hasColumns reports that a column means the same for every subject: a place in the order, or a rater.
func (v *view) hasColumns() bool { return v.byRater || v.hasOrder() }

// hasOrder reports that they are places in the order.
func (v *view) hasOrder() bool { return v.in.Raters == nil && !v.in.Unordered }

// usable reports whether reading k of subject j is an ordinary value: not a limit, a pile or a likely code.
func (v *view) usable(j, k int) bool {
	w := v.in.W[j][k]
	return !v.in.IsLimit(j, k) && !slices.Contains(v.piles, w) && !slices.Contains(v.in.Suspects, w)
}

// addSubject gives subject j a row if it has two usable repeats, and moves the floor or the ceiling to any
// limit among its readings. A reading's position counts along the subject's rows of the file.
func (v *view) addSubject(j int, onePerVisit bool) {
	in := v.in
	var row []float64
	var positions []int
	rowStart := 0 // the position of the first field in this row of the file
	for k, w := range in.W[j] {
		if k > 0 && in.Field(j, k).Row != in.Field(j, k-1).Row {
			rowStart += len(in.Names)
		}
		if side := in.Side(j, k); side == readings.Under {
			v.floor = max(v.floor, w)
		} else if side == readings.Over {
			v.ceiling = min(v.ceiling, w)
		}
		position := rowStart + int(in.Field(j, k).Column)
		if v.byRater {
			position = in.Raters[j][k] - 1
		} else if in.Raters != nil {
			position = k
		}
		if position >= maxRepeats || !v.usable(j, k) {
			continue
		}
		if !onePerVisit || !slices.Contains(in.Visits[j][:k], in.Visits[j][k]) {
			row = append(row, v.w[j][k])
			positions = append(positions, position)
		}
	}
	if len(row) < 2 {
		return
	}

	for c := len(v.columns); c <= slices.Max(positions); c++ {
		v.columns = append(v.columns, missing(len(v.rows)))
		v.names = append(v.names, v.positionName(c))
	}
	for c := range v.columns {
		w := math.NaN()
		if i := slices.Index(positions, c); i >= 0 {
			w = row[i]
		}
		v.columns[c] = append(v.columns[c], w)
	}
	v.subjects = append(v.subjects, j)
	v.rows = append(v.rows, row)
}

// positionName returns what a message calls the readings at a position.
func (v *view) positionName(position int) string {
	in := v.in
	name := in.Names[position%len(in.Names)]
	row := position/len(in.Names) + 1
	switch {
	case v.byRater:
		return in.RaterNames[position+1]
	case !in.Long:
		return name
	case len(in.Names) > 1:
		return fmt.Sprintf("%s in a subject's row %d", name, row)
	default:
		return fmt.Sprint("a subject's reading ", row)
	}
}

func (v *view) dropEmptyColumns() {
	for c := len(v.columns) - 1; c >= 0; c-- {
		if !slices.ContainsFunc(v.columns[c], present) {
			v.columns = slices.Delete(v.columns, c, c+1)
			v.names = slices.Delete(v.names, c, c+1)
		}
	}
}

// summarise sets errorSD, totalVariance and the clear levels from the rows.
func (v *view) summarise() {
	means := make([]float64, len(v.rows))
	variances := make([]float64, len(v.rows))
	for i, row := range v.rows {
		means[i], variances[i] = stat.MeanVariance(row, nil)
	}
	all := slices.Concat(v.rows...)
	v.errorSD = math.Sqrt(stat.Mean(variances, nil))
	v.totalVariance = stat.Variance(all, nil)
	for _, pile := range v.piles {
		if len(all) > 0 && pile < slices.Min(all) {
			v.floor = max(v.floor, pile)
		} else if len(all) > 0 && pile > slices.Max(all) {
			v.ceiling = min(v.ceiling, pile)
		}
	}

	// A level is clear at two error SDs from a limit. That SD is taken from the
	// nearer half of the subjects, since it may vary with the level.
	margin := func(subjects []int) float64 {
		var sum float64
		for _, i := range subjects {
			sum += variances[i]
		}
		return 2 * math.Sqrt(sum/float64(len(subjects)))
	}
	byLevel := order(means)
	v.clearOfFloor = v.floor + margin(byLevel[:(len(means)+1)/2])
	v.clearOfCeiling = v.ceiling - margin(byLevel[len(means)/2:])
}

func (v *view) isClear(level float64) bool { return level > v.clearOfFloor && level < v.clearOfCeiling }

// pairs iterates over all pairs of columns a < b.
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

// differences returns column b minus column a, with NaN for a subject that lacks either.
func (v *view) differences(a, b int) []float64 {
	return floats.SubTo(make([]float64, len(v.rows)), v.columns[b], v.columns[a])
}

// distances returns the absolute differences between two columns, once any shift between them is removed.
func (v *view) distances(a, b int) []float64 {
	d := v.differences(a, b)
	shift := stat.Mean(winsorize(d), nil)
	for i := range d {
		d[i] = math.Abs(d[i] - shift)
	}
	return d
}
