package readings

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/stats"
)

// The rows of a long file are in no order that can be trusted, since it may have been sorted by anything, even the readings. Nor
// are raters. Yet some results depend a little on order, and many tests compare a subject's first reading with its second.
//
// So the subjects are put in the order of their ids. Each one's readings are sorted, which forgets the file's
// order, and then shuffled by a fixed stream, which leaves them as a random order would. Any --order then sorts them again.

// arrange does that. times holds each row's place in the order, or is nil.
func (in *Input) arrange(times []float64) {
	in.Unordered = times == nil && (in.Raters != nil || in.Long && len(in.Names) == 1)
	if in.Long {
		in.sortSubjects()
	}
	if !in.Long && in.Raters == nil {
		return
	}
	a := arranger{Input: in, times: times, lean: stats.Lean(in.W), random: rand.New(rand.NewPCG(1, 1))}
	if in.Raters != nil {
		a.shifts = raters.Fit(in.W, in.Raters).Of
	}
	for j := range in.W {
		a.arrangeSubject(j)
	}
}

func (in *Input) sortSubjects() {
	order := make([]int, len(in.W))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) (c int) {
		for _, column := range in.ids {
			c = cmp.Or(c, cmp.Compare(column[in.fields[a][0].Row], column[in.fields[b][0].Row]))
		}
		return c
	})
	in.Data = in.Subset(estimator.Data{}, order)
	permute(in.fields, order)
	in.fileOrder = make([]int, len(order))
	for j, was := range order {
		in.fileOrder[was] = j
	}
}

// arranger orders the readings of one subject after another.
type arranger struct {
	*Input
	times []float64
	lean  int
	// shifts are the raters', which tell them apart whatever their names.
	shifts []float64
	random *rand.Rand

	blocks []block
	order  []int
}

// block is some of a subject's readings that stay together: those of a row, if its columns have an order, and otherwise one.
type block struct{ first, end int }

func (a *arranger) arrangeSubject(j int) {
	a.blocks = a.blocks[:0]
	for k, field := range a.fields[j] {
		if k > 0 && a.Raters == nil && field.Row == a.fields[j][k-1].Row {
			a.blocks[len(a.blocks)-1].end++
		} else {
			a.blocks = append(a.blocks, block{k, k + 1})
		}
	}
	slices.SortFunc(a.blocks, func(x, y block) int { return a.compare(j, x, y) })
	a.random.Shuffle(len(a.blocks), func(x, y int) { a.blocks[x], a.blocks[y] = a.blocks[y], a.blocks[x] })
	if a.times != nil {
		a.sortByTime(j)
	}

	a.order = a.order[:0]
	for _, b := range a.blocks {
		for k := b.first; k < b.end; k++ {
			a.order = append(a.order, k)
		}
	}
	permuteReadings(a.W, j, a.order)
	permuteReadings(a.fields, j, a.order)
	permuteReadings(a.Visits, j, a.order)
	permuteReadings(a.Raters, j, a.order)
	permuteReadings(a.ReadingSD, j, a.order)
	permuteReadings(a.Censored, j, a.order)
	permuteReadings(a.CensoredAbove, j, a.order)
}

// compare orders two of subject j's blocks by all that is known of their readings.
func (a *arranger) compare(j int, x, y block) int {
	c := cmp.Compare(x.end-x.first, y.end-y.first)
	if a.times != nil {
		c = cmp.Or(c, cmp.Compare(a.timeOf(j, x), a.timeOf(j, y)))
	}
	for p, q := x.first, y.first; c == 0 && p < x.end; p, q = p+1, q+1 {
		c = cmp.Or(
			a.lean*cmp.Or(cmp.Compare(a.W[j][p], a.W[j][q]), cmp.Compare(a.Side(j, p).offset(), a.Side(j, q).offset()), a.compareShifts(j, p, q)),
			compareAt(a.Raters, j, p, q), compareAt(a.ReadingSD, j, p, q), compareAt(a.Visits, j, p, q),
			cmp.Compare(a.fields[j][p].Column, a.fields[j][q].Column),
		)
	}
	return c
}

func (a *arranger) compareShifts(j, p, q int) int {
	const digits = 6 // beyond which they depend on the order of sums
	if a.Raters == nil {
		return 0
	}
	return cmp.Compare(formula.Round(a.shifts[a.Raters[j][p]], digits), formula.Round(a.shifts[a.Raters[j][q]], digits))
}

// offset is the sign of the true reading less the one that is written.
func (s Side) offset() int { return [...]int{Exact: 0, Under: -1, Over: 1}[s] }

func compareAt[E int | float64](column [][]E, j, p, q int) int {
	if column == nil {
		return 0
	}
	return cmp.Compare(column[j][p], column[j][q])
}

func (a *arranger) timeOf(j int, b block) float64 { return a.times[a.fields[j][b.first].Row] }

// sortByTime keeps the readings of a visit together, so that the order may start afresh at each. Visits go by their first times.
func (a *arranger) sortByTime(j int) {
	time := func(b block) float64 { return a.timeOf(j, b) }
	slices.SortStableFunc(a.blocks, func(x, y block) int { return cmp.Compare(time(x), time(y)) })
	if a.Visits == nil {
		return
	}
	starts := map[int]float64{}
	for _, b := range slices.Backward(a.blocks) {
		starts[a.Visits[j][b.first]] = time(b)
	}
	slices.SortStableFunc(a.blocks, func(x, y block) int {
		p, q := a.Visits[j][x.first], a.Visits[j][y.first]
		return cmp.Or(cmp.Compare(starts[p], starts[q]), cmp.Compare(p, q))
	})
}

// permute puts values[order[i]] at i.
func permute[E any](values []E, order []int) {
	was := slices.Clone(values)
	for i, from := range order {
		values[i] = was[from]
	}
}

func permuteReadings[E any](column [][]E, j int, order []int) {
	if column != nil {
		permute(column[j], order)
	}
}

// timeSyntax matches a date, a time or both, written so that their order is that of their text.
var timeSyntax = regexp.MustCompile(`^(\d{4}-\d\d-\d\d([ T]\d\d:\d\d.*)?|\d\d:\d\d(:\d\d(\.\d+)?)?)$`)

// readTimes returns each row's place in the order of --order, or NaN if it has none. It is nil without that flag.
func (t *table) readTimes() ([]float64, error) {
	c := slices.Index(t.roles, sequence)
	if c < 0 {
		return nil, nil
	}
	if numbers, err := t.Numbers(c, c+1); err == nil {
		return numbers[0], nil
	}
	sorted := slices.Sorted(slices.Values(t.Columns[c]))
	times := make([]float64, len(t.Lines))
	for row, field := range t.Columns[c] {
		place, _ := slices.BinarySearch(sorted, field)
		times[row] = float64(place)
		if t.IsMissing(field) {
			times[row] = math.NaN()
		} else if !timeSyntax.MatchString(field) {
			return nil, fmt.Errorf("%s: --order takes numbers, or dates and times written as 2024-01-31 08:30, and this is %.40q", t.Place(row, c), field)
		}
	}
	return times, nil
}
