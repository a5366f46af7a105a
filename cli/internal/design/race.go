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
	// Fewer would save fits on poor plans, but add looks for Bonferroni's rule to allow for.
	firstLook = 160
	// The race is settled when no other plan can be better than the best by more than
	// the share margin. The datasets needed to tell close plans apart grow as 1/margin².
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
	// Dropped has the reason for each of the user's plans that was left out.
	Dropped []string
	// Source describes the pilot data, if the model came from some.
	Source string
	// Settled is false if the race was cut short by the cap, or by the end of the ladder.
	Settled bool
	// Fits counts all that were made, including those at other budgets on the way.
	Fits int
}

// Rank races the plans that the budget affords. Each round doubles the datasets of the plans
// whose place is still in doubt, or adds plans from the ladder, until there are none of either.
func (p Planner) Rank(ctx context.Context, budget float64) (*Ranking, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if !positiveAndFinite(budget) {
		return nil, fmt.Errorf("the budget must be positive, not %g", budget)
	}
	entries, dropped, err := p.entries(budget)
	if err != nil {
		return nil, err
	}
	r := &Ranking{Planner: p, Budget: budget, Entries: entries, Dropped: dropped}
	results := store.New(p.Seed)
	for round := slices.Clone(entries); len(round) > 0; round = r.nextRound() {
		if err := r.simulate(ctx, results, round); err != nil {
			return nil, err
		}
		if math.IsInf(r.best().Value, 1) {
			return nil, errors.New("most fits fail under every plan, for example with " + firstFailure(results))
		}
	}
	r.Settled = !r.contested() && r.edge() == nil
	return r, nil
}

// best returns the plan that leads so far.
func (r *Ranking) best() *Entry { return r.Entries[0] }

// nextRound returns the plans to simulate next, or none if the race is over. It adds the rungs
// beyond a promising plan at once, but those beyond a tied plan only if the race is otherwise
// settled, since under a low cap nearly every plan is tied.
func (r *Ranking) nextRound() []*Entry {
	if added := r.climb(r.promising()); len(added) > 0 {
		return added
	}
	if undecided := r.undecided(); len(undecided) > 0 {
		return undecided
	}
	if r.contested() { // the cap has been reached
		return nil
	}
	return r.climb(r.contenders())
}

// simulate doubles the datasets of entries that have equally many, and sorts all the entries again.
func (r *Ranking) simulate(ctx context.Context, results *store.Results, entries []*Entry) error {
	datasets := clamp(2*entries[0].Datasets, firstLook, r.Cap)
	job := runner.Job{Datasets: datasets, Seed: r.Seed, Workers: r.Workers}
	for _, e := range entries {
		job.Cells = append(job.Cells, e.cell)
		r.Fits += datasets - e.Datasets
	}
	if r.Progress != nil {
		r.Progress(fmt.Sprintf("budget %.6g: taking %d of %d plans to %d datasets", r.Budget, len(entries), len(r.Entries), datasets))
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

// logRatioBound returns a lower confidence bound for the logarithm of e's value over the best's,
//
//	log(v/v₀) − z·√((se/v)² + (se₀/v₀)²).
//
// That is the delta method for plans with independent datasets. z is the normal quantile
// for which Bonferroni's rule shares alpha among all the other plans and all the looks.
func (r *Ranking) logRatioBound(e *Entry) float64 {
	if math.IsInf(e.Value, 1) {
		return e.Value
	}
	doublings := max(math.Ceil(math.Log2(float64(r.Cap)/firstLook)), 0)
	comparisons := (1 + doublings) * float64(max(len(r.Entries)-1, 1))
	z := distuv.UnitNormal.Quantile(1 - alpha/comparisons)
	best := r.best()
	return math.Log(e.Value/best.Value) - z*math.Hypot(e.SE/e.Value, best.SE/best.Value)
}

// Tied reports whether e is another plan than the best, and has not been shown to be worse.
func (r *Ranking) Tied(e *Entry) bool { return e != r.best() && !(r.logRatioBound(e) > 0) }

// mayBeatBest reports whether e may yet beat the best plan by the margin.
// A plan that was ruled out comes back if the best plan's value worsens.
func (r *Ranking) mayBeatBest(e *Entry) bool {
	return e != r.best() && r.logRatioBound(e) <= -math.Log1p(margin)
}

// contested reports whether any plan may yet beat the best by the margin.
func (r *Ranking) contested() bool { return slices.ContainsFunc(r.Entries, r.mayBeatBest) }

// undecided returns the plans that need more datasets. Of those it keeps the ones that have
// the fewest, so that they catch up first, and none that has reached the cap.
func (r *Ranking) undecided() []*Entry {
	const (
		// A tied plan that looks this much worse goes on until that is shown, which takes few datasets.
		clearlyWorse = 1 + 3*margin
		// The best plan goes on until its value is precise enough to quote.
		maxRelativeSE = margin / 2
	)
	best := r.best()
	var open []*Entry
	for _, e := range r.Entries {
		looksClose := e.Value < clearlyWorse*best.Value
		if r.mayBeatBest(e) || r.Tied(e) && !looksClose {
			open = append(open, e)
		}
	}
	precise := best.SE <= maxRelativeSE*best.Value
	if len(open) > 0 || !precise {
		open = append(open, best)
	}

	fewest := r.Cap
	for _, e := range open {
		fewest = min(fewest, e.Datasets)
	}
	if fewest == r.Cap {
		return nil
	}
	return slices.DeleteFunc(open, func(e *Entry) bool { return e.Datasets > fewest })
}

// firstFailure returns the status of the first fit or score that failed.
func firstFailure(results *store.Results) string {
	for _, series := range results.All() {
		for _, row := range series.Rows() {
			if row.Status.Failed() {
				return string(row.Status)
			}
		}
		for _, scores := range series.ScoreSeries {
			for _, row := range scores.Rows() {
				if row.Status.Failed() {
					return string(row.Status)
				}
			}
		}
	}
	return "no status"
}
