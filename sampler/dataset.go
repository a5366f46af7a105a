package sampler

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/numeric/reuse"
)

// Dataset is one draw. Passing it to Draw again reuses its memory.
type Dataset struct {
	estimator.Data
	// X holds the true values, which no estimator is shown.
	X []float64

	values, responses []float64
	groups            []Group
	visitNumbers      []int
	visits, raters    [][]int
	marks             []bool
	censored          [][]bool
	ranking           []int
}

// Draw overwrites dst with a draw from the model. Subjects with the most
// repeats come first, and a visit's readings are next to each other.
func (m Model) Draw(dst *Dataset, r *rand.Rand) {
	dst.groups = m.Plan.AppendGroups(dst.groups[:0], m.Subjects)
	if m.Plan.top > 0 { // who is measured again depends on readings, flaws and all
		dst.groups = append(dst.groups[:0], Group{2, m.Subjects})
	}
	dst.Data = estimator.Data{W: dst.W}
	if g := law.GeneratorOf(m.X); g != nil {
		dst.generate(g, r)
	} else {
		m.drawSubjects(dst, r)
	}
	if len(dst.W) == 0 { // a generator has failed, and the command is stopping
		return
	}
	if m.Plan.perVisit > 0 {
		dst.numberVisits(m.Plan.parts[0].repeats, m.Plan.perVisit)
	}
	for _, e := range m.effects {
		e.Apply(dst, r)
	}
	if m.Plan.top > 0 {
		dst.keepTop(m.Plan.Measurements(m.Subjects) - m.Subjects)
	}
}

// drawSubjects draws the true values, the readings of dst's groups, and any responses.
func (m Model) drawSubjects(dst *Dataset, r *rand.Rand) {
	dst.values = reuse.Resize(dst.values, measurements(dst.groups))
	dst.W, dst.X = reuse.Resize(dst.W, m.Subjects), reuse.Resize(dst.X, m.Subjects)
	sd, free, j := m.ErrorSD(), dst.values, 0
	for _, g := range dst.groups {
		for range g.Subjects {
			x, repeats := m.X.Rand(r), free[:g.Repeats:g.Repeats]
			for k := range repeats {
				repeats[k] = x + sd*m.Error.Rand(r)
			}
			dst.X[j], dst.W[j], free = x, repeats, free[g.Repeats:]
			j++
		}
	}
	if m.Response != nil {
		dst.responses = reuse.Resize(dst.responses, m.Subjects)
		dst.Y = dst.responses
		for j, x := range dst.X {
			dst.Y[j] = m.Response.Rand(r, x)
		}
	}
}

// generate has another program draw the subjects of d's groups.
func (d *Dataset) generate(g *law.Generator, r *rand.Rand) {
	var counts []int
	for _, group := range d.groups {
		counts = append(counts, slices.Repeat([]int{group.Repeats}, group.Subjects)...)
	}
	drawn := g.Generate(counts, r.Int32())
	d.W, d.X, d.Y = drawn.W, drawn.X, drawn.Y
}

// Censor records that the subject's reading is known only to be under limit.
func (d *Dataset) Censor(subject, reading int, limit float64) {
	if d.Censored == nil {
		total := 0
		for _, w := range d.W {
			total += len(w)
		}
		d.marks, d.censored = reuse.Zeroed(d.marks, total), reuse.Resize(d.censored, len(d.W))
		free := d.marks
		for j, w := range d.W {
			d.censored[j], free = free[:len(w):len(w)], free[len(w):]
		}
		d.Censored = d.censored
	}
	d.W[subject][reading], d.Censored[subject][reading] = limit, true
}

func (d *Dataset) numberVisits(readings, perVisit int) {
	d.visitNumbers, d.visits = reuse.Resize(d.visitNumbers, readings), reuse.Resize(d.visits, len(d.W))
	for k := range d.visitNumbers {
		d.visitNumbers[k] = 1 + k/perVisit
	}
	for j := range d.visits {
		d.visits[j] = d.visitNumbers
	}
	d.Visits = d.visits
}

// keepTop drops the second reading of all but the count subjects whose first is
// highest, and moves those to the front. Of tied subjects the earlier is higher.
func (d *Dataset) keepTop(count int) {
	d.ranking = reuse.Resize(d.ranking, len(d.W))
	for j := range d.ranking {
		d.ranking[j] = j
	}
	slices.SortFunc(d.ranking, func(a, b int) int { return cmp.Or(cmp.Compare(d.height(b), d.height(a)), a-b) })
	for _, j := range d.ranking[count:] {
		d.W[j] = d.W[j][:1:1]
		if d.Censored != nil {
			d.Censored[j] = d.Censored[j][:1:1]
		}
		if d.Raters != nil {
			d.Raters[j] = d.Raters[j][:1:1]
		}
	}
	front := 0
	for j := range d.W {
		if len(d.W[j]) > 1 {
			swap(d.W, front, j)
			swap(d.X, front, j)
			swap(d.Y, front, j)
			swap(d.Censored, front, j)
			swap(d.Raters, front, j)
			front++
		}
	}
}

// height is the subject's first reading, or just under that if it is a limit.
func (d *Dataset) height(subject int) float64 {
	if d.Censored != nil && d.Censored[subject][0] {
		return math.Nextafter(d.W[subject][0], math.Inf(-1))
	}
	return d.W[subject][0]
}

func swap[E any](column []E, i, j int) {
	if column != nil {
		column[i], column[j] = column[j], column[i]
	}
}
