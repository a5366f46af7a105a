// Package visits groups a subject's readings by the visit at which they were taken, in time that is linear in their number.
package visits

import (
	"slices"

	"example.com/simstudy/internal/numeric/reuse"
)

// Grouping is one subject's visits, which are counted from zero in the order that they first appear. It reuses its memory.
type Grouping struct {
	// Of holds each reading's visit, and Before the number of that visit's readings that precede it.
	Of, Before []int
	// Sizes holds each visit's number of readings.
	Sizes []int

	labels []int
	// index finds a label's visit, once there are too many to search.
	index map[int]int
}

// fewVisits are found sooner by a search than by a map.
const fewVisits = 16

// Set groups the readings that have those labels.
func (g *Grouping) Set(labels []int) {
	g.Of, g.Before, g.Sizes, g.labels = g.Of[:0], g.Before[:0], g.Sizes[:0], g.labels[:0]
	clear(g.index)
	for _, label := range labels {
		visit := g.find(label)
		g.Of = append(g.Of, visit)
		g.Before = append(g.Before, g.Sizes[visit])
		g.Sizes[visit]++
	}
}

// find returns the visit that has the label, and adds one if there is none.
func (g *Grouping) find(label int) int {
	if visit := slices.Index(g.labels, label); visit >= 0 {
		return visit
	}
	if visit, found := g.index[label]; found {
		return visit
	}
	visit := len(g.Sizes)
	g.Sizes = append(g.Sizes, 0)
	switch {
	case visit < fewVisits:
		g.labels = append(g.labels, label)
	case g.index == nil:
		g.index = map[int]int{label: visit}
	default:
		g.index[label] = visit
	}
	return visit
}

// Means finds the mean of each visit. It reuses its memory.
type Means struct {
	means    [][]float64
	values   []float64
	grouping Grouping
}

// Of returns each subject's means, in the order that its visits first appear. Without labels it returns the readings.
func (m *Means) Of(readings [][]float64, labels [][]int) [][]float64 {
	if labels == nil {
		return readings
	}
	total := 0
	for _, w := range readings {
		total += len(w)
	}
	m.means, m.values = reuse.Resize(m.means, len(readings)), reuse.Zeroed(m.values, total)
	free, g := m.values, &m.grouping
	for j, w := range readings {
		g.Set(labels[j])
		for k, visit := range g.Of {
			free[visit] += (w[k] - free[visit]) / float64(g.Before[k]+1)
		}
		count := len(g.Sizes)
		m.means[j], free = free[:count:count], free[count:]
	}
	return m.means
}
