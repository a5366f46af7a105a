package runner

import (
	"math"
	"slices"

	"example.com/simstudy/internal/shell"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
)

// fitOverhead is the part of a fit's time that does not grow with the data, counted in measurements.
const fitOverhead = 200

// task is one cell's part of a job: the datasets that lack a row.
type task struct {
	cell   *scenarios.Cell
	series []*store.Series        // one for each of the cell's fits
	scores [][]*store.ScoreSeries // for each fit, one for each of its scorers
	// cost is the rough time of one fit, in arbitrary units.
	cost float64
	// next is the first dataset not yet handed out; last is the final one.
	next, last int
	// The task has the datasets for which (dataset + offset) % shards is zero.
	offset, shards int
}

// lacks reports whether the task is to compute that fit of the dataset.
func (t *task) lacks(dataset, fit int) bool {
	return (dataset+t.offset)%t.shards == 0 && !t.has(dataset, fit)
}

// has reports whether the fit's row is stored, with every score that is asked of it.
func (t *task) has(dataset, fit int) bool {
	return t.series[fit].Has(dataset) && !slices.ContainsFunc(t.scores[fit], func(c *store.ScoreSeries) bool { return !c.Has(dataset) })
}

// tasks enters the job in the results and returns its tasks, costliest first so
// that workers finish together.
//
// Datasets are dealt to shards in turn, each cell carrying on where the last
// left off. So every shard gets an equal part of every cell, whatever it costs.
func (j Job) tasks(results *store.Results) []*task {
	tasks := make([]*task, len(j.Cells))
	for i := range j.Cells {
		cell := &j.Cells[i]
		def := describe(cell, j.Seed)
		store.Relabel(results, def)
		for _, r := range cell.Inapplicable {
			store.NoteInapplicable(results, store.Inapplicable{Cell: def, Estimator: r.Estimator, Bandwidth: r.Rule, Reason: r.Reason})
		}
		cost := float64(def.Measurements+fitOverhead) * store.EstimandOf(&def).Cost
		t := &task{cell: cell, cost: cost, next: 1, last: j.Datasets}
		for _, f := range cell.Fits {
			s := results.Series(def, f.Estimator.Name, f.Rule())
			if s.Wanted <= j.Datasets {
				s.Command = shell.Join(j.Command...)
			}
			s.Want(j.Datasets)
			s.Asked = true
			t.series, t.scores = append(t.series, s), append(t.scores, j.wantScores(s, f))
		}
		tasks[i] = t
	}
	slices.SortStableFunc(tasks, func(a, b *task) int { return int(b.cost - a.cost) })
	for i, t := range tasks {
		t.shards = max(j.Shard.Count, 1)
		t.offset = i*j.Datasets%t.shards + t.shards - j.Shard.Index
	}
	return tasks
}

func (j Job) wantScores(s *store.Series, f scenarios.Fit) (scores []*store.ScoreSeries) {
	for _, scorer := range f.Scorers {
		c := store.KeepScore(s, scorer.Name, scorer.Truth)
		if c.Wanted <= j.Datasets {
			c.Command = shell.Join(j.Command...)
		}
		store.WantScore(c, j.Datasets)
		scores = append(scores, c)
	}
	return scores
}

// describe returns the stored form of a cell.
func describe(c *scenarios.Cell, seed uint64) store.Cell {
	d := c.Description()
	d.Probe = probe(*c, seed)
	return d
}

// probe condenses a draw of 64 subjects from the cell's model, and the truth at
// their X, into three numbers, and a fourth for flaws. Any change to the model's
// code moves them.
func probe(c scenarios.Cell, seed uint64) (sums []float64) {
	sums = make([]float64, 3)
	if c.Flaw != "" {
		sums = append(sums, 0)
	}
	c.Model.Subjects = 64
	w := worker{seed: seed}
	w.use(&c)
	defer w.guard(new(store.Status)) // a fault here shows in every fit's status
	_ = w.prepare(1)
	add := func(i int, v float64) {
		if sum := sums[i] + math.Abs(v); !math.IsNaN(sum - sum) {
			sums[i] = sum
		}
	}
	for j, repeats := range w.data.W {
		add(0, w.data.X[j])
		add(1, repeats[0]-w.data.X[j])
		if math.IsNaN(w.data.X[j]) { // another program need not give X
			add(1, repeats[0])
		}
		add(2, w.truth.At(w.data.X[j]))
		for k := 1; k < len(repeats) && c.Flaw != ""; k++ {
			add(3, repeats[k]-w.data.X[j])
		}
	}
	for _, y := range w.data.Y {
		add(2, y)
	}
	return sums
}
