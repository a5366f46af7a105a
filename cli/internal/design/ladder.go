package design

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/simstudy/internal/store"
)

var (
	// counts are the numbers of repeats, and of visits, that the ladder has.
	counts = []int{1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128}
	// fewPercents are its smallest shares of subjects to measure again. Below them
	// there is under 1% of the budget left to save.
	fewPercents = []int{10, 5, 2, 1}
)

// rung is a plan of the ladder. The zero value stands for one that the user named.
type rung struct {
	repeats int
	// visits is zero for a plan without them, and percent for one that treats all subjects alike.
	visits, percent int
}

// String returns the plan as --repeats takes it.
func (r rung) String() string {
	switch {
	case r.visits > 0:
		return fmt.Sprintf("%dx%d", r.visits, r.repeats)
	case r.percent > 0:
		return fmt.Sprintf("1:%g+%d:%g", float64(100-r.percent)/100, r.repeats, float64(r.percent)/100)
	}
	return strconv.Itoa(r.repeats)
}

// firstRungs returns equal repeats and some partial replication. Visits join
// them where they have a cost, or a flaw might make them worth having.
func (p Planner) firstRungs() []rung {
	rungs := []rung{{1, 0, 0}, {2, 0, 10}, {2, 0, 25}, {2, 0, 50}, {2, 0, 75}, {3, 0, 25}, {3, 0, 50}}
	for _, repeats := range counts[1:7] {
		rungs = append(rungs, rung{repeats: repeats})
	}
	if p.VisitCost > 0 || slices.ContainsFunc(p.Grid.Flaws, func(flaw string) bool { return flaw != store.NoFlaw }) {
		rungs = append(rungs, rung{1, 2, 0}, rung{2, 2, 0}, rung{3, 2, 0}, rung{1, 3, 0}, rung{2, 3, 0}, rung{1, 4, 0})
	}
	return rungs
}

// beyond returns the rungs that lie one step further out than e's, and whether the ladder ends there.
func (e *Entry) beyond() (rungs []rung, ends bool) {
	step := func(values []int, field func(*rung) *int) bool {
		next := e.rung
		i := slices.Index(values, *field(&next))
		if i >= 0 && i+1 < len(values) {
			*field(&next) = values[i+1]
			rungs = append(rungs, next)
		}
		return i+1 == len(values)
	}
	ends = step(counts, func(r *rung) *int { return &r.repeats })
	ends = step(counts, func(r *rung) *int { return &r.visits }) || ends
	if e.cell.Fits[0].Estimator.NeedsRepeats { // or else a single measurement is the rung beyond
		step(fewPercents, func(r *rung) *int { return &r.percent })
	}
	return rungs, ends
}

// climb adds the rungs beyond each of some entries that the race lacks, and returns them.
func (r *Ranking) climb(from ...*Entry) (added []*Entry) {
	for _, e := range from {
		var rungs []rung
		rungs, e.atEdge = e.beyond()
		for _, next := range rungs {
			if slices.ContainsFunc(r.Entries, func(e *Entry) bool { return e.rung == next }) {
				continue
			}
			entry, err := r.entry(next.String(), r.Budget)
			if _, leftOut := errors.AsType[unaffordable](err); err != nil {
				e.atEdge = e.atEdge || !leftOut // its datasets would be too large
			} else if entry.rung = next; !slices.ContainsFunc(r.Entries, entry.sameDesign) {
				r.Entries, added = append(r.Entries, entry), append(added, entry)
			}
		}
	}
	return added
}

// promising returns the leader, and the best plan of equal repeats, which may lie on the way to a better one.
func (r *Ranking) promising() []*Entry {
	if i := slices.IndexFunc(r.Entries, func(e *Entry) bool { return e.rung.visits+e.rung.percent == 0 }); i > 0 {
		return []*Entry{r.Entries[0], r.Entries[i]}
	}
	return []*Entry{r.Entries[0]}
}

// contenders returns the leader and the plans that cannot be told from it.
func (r *Ranking) contenders() []*Entry {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(e *Entry) bool { return e != r.Entries[0] && !r.Tied(e) })
}

// edge returns a contender beyond which the search could not look, or nil.
func (r *Ranking) edge() *Entry {
	for _, e := range r.contenders() {
		if e.atEdge {
			return e
		}
	}
	return nil
}
