package gate

import (
	"cmp"
	"math"
	"strings"

	"example.com/simstudy/internal/store"
)

// Key names what is compared: one estimator on one cell.
type Key struct {
	Cell, Estimator string
	// Rule is the bandwidth rule. It is empty for a file without that column.
	Rule string
	Score
}

// Score is what is compared of each fit. The zero value is the ISE.
type Score struct {
	Name string
	// Quantity marks a score that is compared by its RMSE. Any other is a loss, and is compared as ISE is.
	Quantity bool
}

func (s Score) label() string { return cmp.Or(s.Name, "ISE") }

// family drops the rule, also from a label such as unknown@oracle.
func (k Key) family() Key {
	return Key{Cell: k.Cell, Estimator: strings.TrimSuffix(k.Estimator, "@"+k.Rule), Score: k.Score}
}

// Run holds each key's ISE, or the size of its score's error, by dataset number. A failed fit is NaN.
type Run map[Key]map[int]float64

func (r Run) add(k Key, dataset int, ise float64, status store.Status) (isNew bool) {
	if r[k] == nil {
		r[k] = map[int]float64{}
	}
	if status.Failed() {
		ise = math.NaN()
	}
	_, held := r[k][dataset]
	r[k][dataset] = ise
	return !held
}

func (r Run) has(score Score) bool {
	for k := range r {
		if k.Score == score {
			return true
		}
	}
	return false
}

func (r Run) families() map[Key][]Key {
	all := map[Key][]Key{}
	for k := range r {
		all[k.family()] = append(all[k.family()], k)
	}
	return all
}

// counterparts gives each key of base the one of next to compare it with. Labels
// change as bandwidths are added to a folder, so the rule decides. Where each run
// has just one rule, a change of it is what is being tested.
func counterparts(base, next Run) map[Key]Key {
	found, candidates := map[Key]Key{}, next.families()
	for family, keys := range base.families() {
		for _, k := range keys {
			for _, c := range candidates[family] {
				if c.Rule == k.Rule || len(keys)+len(candidates[family]) == 2 || (k.Rule == "" || c.Rule == "") && c.Estimator == k.Estimator {
					found[k] = c
				}
			}
		}
	}
	return found
}
