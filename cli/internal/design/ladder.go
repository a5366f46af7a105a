package design

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/simstudy/internal/store"
)

// The ladder is the set of plans that the race draws on when the user names none. The race starts
// with the first rungs, and climbs from the good ones towards more extreme plans.
var (
	// ladderCounts are the ladder's numbers of repeats, and of visits.
	ladderCounts = []int{1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128}
	// ladderPercents are its smallest shares of subjects to measure again. Below them
	// there is under 1% of the budget left to save.
	ladderPercents = []int{10, 5, 2, 1}
)

// rung is a plan of the ladder. The zero value stands for a plan that the user named.
type rung struct {
	// repeats is the number at each visit.
	repeats int
	// visits is zero for a plan without them.
	visits int
	// percent, if not zero, is the share of subjects that get the repeats. The rest are measured once.
	percent int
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

// firstRungs returns plans of equal repeats, and some of partial replication. Plans with
// visits join them where visits have a cost, or a flaw might make them worth having.
func (p Planner) firstRungs() []rung {
	rungs := []rung{
		{repeats: 1},
		{repeats: 2, percent: 10}, {repeats: 2, percent: 25}, {repeats: 2, percent: 50}, {repeats: 2, percent: 75},
		{repeats: 3, percent: 25}, {repeats: 3, percent: 50},
		{repeats: 2}, {repeats: 3}, {repeats: 4}, {repeats: 5}, {repeats: 6}, {repeats: 8},
	}
	flawed := slices.ContainsFunc(p.Grid.Flaws, func(flaw string) bool { return flaw != store.NoFlaw })
	if p.VisitCost == 0 && !flawed {
		return rungs
	}
	return append(rungs,
		rung{visits: 2, repeats: 1}, rung{visits: 2, repeats: 2}, rung{visits: 2, repeats: 3},
		rung{visits: 3, repeats: 1}, rung{visits: 3, repeats: 2},
		rung{visits: 4, repeats: 1})
}

// beyond returns the rungs one step further out than e's: with more repeats,
// with more visits, and with fewer subjects measured again.
func (e *Entry) beyond() (rungs []rung) {
	r := e.rung
	if repeats, ok := after(ladderCounts, r.repeats); ok {
		rungs = append(rungs, rung{repeats, r.visits, r.percent})
	}
	if visits, ok := after(ladderCounts, r.visits); ok {
		rungs = append(rungs, rung{r.repeats, visits, r.percent})
	}
	// For an estimator that needs no repeats, the plan of single measurements already lies beyond.
	if percent, ok := after(ladderPercents, r.percent); ok && e.cell.Fits[0].Estimator.Supports().NeedsRepeats {
		rungs = append(rungs, rung{r.repeats, r.visits, percent})
	}
	return rungs
}

// after returns the value that follows v, unless v is the last or is not among the values.
func after(values []int, v int) (next int, ok bool) {
	i := slices.Index(values, v)
	if i < 0 || i == len(values)-1 {
		return 0, false
	}
	return values[i+1], true
}

// climb adds to the race the rungs beyond some entries, and returns those that are new.
// It marks an entry as at the edge if the ladder ends there, or a rung beyond cannot be simulated.
func (r *Ranking) climb(from []*Entry) (added []*Entry) {
	for _, e := range from {
		e.atEdge = max(e.rung.repeats, e.rung.visits) == slices.Max(ladderCounts)
		for _, next := range e.beyond() {
			if slices.ContainsFunc(r.Entries, func(other *Entry) bool { return other.rung == next }) {
				continue
			}
			entry, err := r.entry(next.String(), next, r.Budget)
			switch {
			case errors.Is(err, errLeftOut): // the budget rules it out, so it cannot be better
			case err != nil: // its datasets would be too large
				e.atEdge = true
			case !slices.ContainsFunc(r.Entries, entry.sameDesign):
				r.Entries = append(r.Entries, entry)
				added = append(added, entry)
			}
		}
	}
	return added
}

// promising returns the best plan, and the best of equal repeats, which may lie on the way to a better one.
func (r *Ranking) promising() []*Entry {
	equalRepeats := func(e *Entry) bool { return e.rung.visits == 0 && e.rung.percent == 0 }
	if i := slices.IndexFunc(r.Entries, equalRepeats); i > 0 {
		return []*Entry{r.best(), r.Entries[i]}
	}
	return []*Entry{r.best()}
}

// contenders returns the best plan, followed by those that are tied with it.
func (r *Ranking) contenders() []*Entry { return append([]*Entry{r.best()}, r.tied()...) }

// tied returns the plans that are tied with the best.
func (r *Ranking) tied() []*Entry {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(e *Entry) bool { return !r.Tied(e) })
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
