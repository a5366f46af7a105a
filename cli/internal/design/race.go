package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/store"
	"example.com/simstudy/runner"
)

const (
	// firstLook is the number of datasets that every plan gets. Each later look doubles it.
	firstLook = 160
	// The best is settled when no other plan can be better by more than margin.
	margin = 0.02
	// alpha is the chance of wrongly ruling out the best plan, over all plans and looks.
	alpha = 0.05
)

// Ranking is the outcome of a race.
type Ranking struct {
	Planner
	Budget float64
	// Wanted is the ISE to reach, or zero if the budget was given.
	Wanted float64
	// Entries are best first.
	Entries []*Entry
	Dropped []string
	// Source describes the pilot data, if the model came from some.
	Source string
	// Settled is false if the cap ended the race, or the ladder did.
	Settled bool
	// Fits counts all that were made, also at other budgets on the way.
	Fits int
}

// Rank races the plans that the budget affords.
func (p Planner) Rank(ctx context.Context, budget float64) (*Ranking, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if !(budget > 0) || math.IsInf(budget, 0) {
		return nil, fmt.Errorf("the budget must be positive, not %g", budget)
	}
	entries, dropped, err := p.entries(budget)
	if err != nil {
		return nil, err
	}
	r := &Ranking{Planner: p, Budget: budget, Entries: entries, Dropped: dropped}
	results := store.New(p.Seed)
	for next := slices.Clone(entries); len(next) > 0; next = r.next() {
		if err := r.advance(ctx, results, next); err != nil {
			return nil, err
		}
		if math.IsInf(r.Entries[0].Value, 1) {
			return nil, errors.New("most fits fail under every plan, for example with " + firstFailure(results))
		}
	}
	r.Settled = !r.contested() && r.edge() == nil
	return r, nil
}

// next returns the plans to advance, or none if the race is over. The ladder grows
// beyond a promising plan at once, and beyond a tied one if the race would otherwise be settled.
func (r *Ranking) next() []*Entry {
	if added := r.climb(r.promising()...); added != nil {
		return added
	}
	if open := r.behind(); len(open) > 0 || r.contested() {
		return open
	}
	return r.climb(r.contenders()...)
}

// z is the number of standard errors that Bonferroni's rule asks for, over all plans and looks.
func (r *Ranking) z() float64 {
	looks := 1 + max(math.Ceil(math.Log2(float64(r.Cap)/firstLook)), 0)
	return distuv.UnitNormal.Quantile(1 - alpha/(looks*float64(max(len(r.Entries)-1, 1))))
}

// threatens reports a plan that may yet beat the leader by the margin. One that
// was out comes back if the leader falters.
func (r *Ranking) threatens(e *Entry) bool {
	return e != r.Entries[0] && e.lag(r.Entries[0], r.z()) <= -math.Log1p(margin)
}

// contested reports whether any plan threatens the leader.
func (r *Ranking) contested() bool { return slices.ContainsFunc(r.Entries, r.threatens) }

// behind returns the plans that need more datasets, and have the fewest. Beside
// the leader and its threats, they may be plans that look clearly worse and are
// not yet shown to be, which takes few datasets.
func (r *Ranking) behind() []*Entry {
	leader := r.Entries[0]
	open := slices.DeleteFunc(slices.Clone(r.Entries[1:]), func(e *Entry) bool {
		return !r.threatens(e) && (!r.Tied(e) || e.Value < (1+3*margin)*leader.Value)
	})
	if len(open) > 0 || !leader.precise() {
		open = append(open, leader)
	}
	fewest := r.Cap
	for _, e := range open {
		fewest = min(fewest, e.Datasets)
	}
	return slices.DeleteFunc(open, func(e *Entry) bool { return e.Datasets > fewest || fewest == r.Cap })
}

// precise reports a value good enough to quote, as the winner's must be.
func (e *Entry) precise() bool { return e.SE <= margin/2*e.Value }

// advance doubles the datasets of entries that have equally many, and ranks again.
func (r *Ranking) advance(ctx context.Context, results *store.Results, entries []*Entry) error {
	job := runner.Job{Datasets: min(max(2*entries[0].Datasets, firstLook), r.Cap), Seed: r.Seed, Workers: r.Workers}
	for _, e := range entries {
		job.Cells = append(job.Cells, e.cell)
		r.Fits += job.Datasets - e.Datasets
	}
	if r.Progress != nil {
		r.Progress(fmt.Sprintf("budget %.6g: taking %d of %d plans to %d datasets", r.Budget, len(entries), len(r.Entries), job.Datasets))
	}
	if err := runner.Extend(ctx, results, job); err != nil {
		return err
	}
	for _, e := range entries {
		e.update(results)
	}
	slices.SortStableFunc(r.Entries, func(a, b *Entry) int { return cmp.Compare(a.Value, b.Value) })
	return nil
}

// Tied reports a plan that cannot be told from the best, allowing for all the
// plans and all the looks.
func (r *Ranking) Tied(e *Entry) bool { return e != r.Entries[0] && !(e.lag(r.Entries[0], r.z()) > 0) }

func firstFailure(results *store.Results) string {
	for _, s := range results.All() {
		for _, row := range s.Rows() {
			if row.Status.Failed() {
				return string(row.Status)
			}
		}
		for _, c := range s.ScoreSeries {
			for _, row := range c.Rows() {
				if row.Status.Failed() {
					return string(row.Status)
				}
			}
		}
	}
	return "no status"
}
