package pilot

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// plan returns the pilot's plan of replication, as --repeats takes it.
func (p *Pilot) plan() string {
	if p.in.Visits != nil {
		return p.commonestVisits()
	}
	subjects := map[int]int{}
	for _, w := range p.in.W {
		subjects[len(w)]++
	}
	// Shares are whole ten-thousandths. Rounding their running total makes them add to one.
	const parts = 10_000
	var terms []string
	counted, placed := 0, 0
	for _, repeats := range slices.Sorted(maps.Keys(subjects)) {
		counted += subjects[repeats]
		upTo := int(math.Round(parts * float64(counted) / float64(len(p.in.W))))
		if upTo > placed {
			terms = append(terms, fmt.Sprintf("%d:%g", repeats, float64(upTo-placed)/parts))
		}
		placed = upTo
	}
	if len(terms) == 1 {
		return strings.TrimSuffix(terms[0], ":1")
	}
	return strings.Join(terms, "+")
}

// commonestVisits gives every subject the visits that most of the pilot's have, since a plan cannot mix them.
func (p *Pilot) commonestVisits() string {
	subjects := map[string]int{}
	for _, numbers := range p.in.Visits {
		visits := len(slices.Compact(slices.Sorted(slices.Values(numbers))))
		subjects[fmt.Sprintf("%dx%.0f", visits, math.Round(float64(len(numbers))/float64(visits)))]++
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(subjects)), func(a, b string) int { return subjects[a] - subjects[b] })
}
