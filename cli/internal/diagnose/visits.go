package diagnose

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// sharedVisits looks for visits that the user has not declared: groups of columns, all of one
// size, whose repeats agree more within a group than across groups. It tries the fewest visits
// first, both in blocks, as in 1,1,2,2, and interleaved, as in 1,2,1,2.
func (v *view) sharedVisits() *finding {
	if v.in.Visits != nil {
		return nil
	}
	for visits := 2; visits <= len(v.columns)/2; visits++ {
		if len(v.columns)%visits != 0 {
			continue
		}
		inBlocks := func(column int) int { return column / (len(v.columns) / visits) }
		interleaved := func(column int) int { return column % visits }
		for _, visitOf := range []func(int) int{inBlocks, interleaved} {
			if v.agreeWithinVisits(visitOf, visits) {
				return &finding{
					cause:  "readings agree more within some groups than across them, as if each visit has an error that they share",
					remedy: "give --visits " + v.visitsArgument(visitOf),
				}
			}
		}
	}
	return nil
}

// visitsArgument returns what to give to --visits. A column of the file that the view lacks gets a visit of its own.
func (v *view) visitsArgument(visitOf func(column int) int) string {
	if v.in.Long {
		return "a column that names the visit"
	}
	var visits []string
	for i, name := range v.in.Names {
		visit := len(v.names) + i
		if c := slices.Index(v.names, name); c >= 0 {
			visit = visitOf(c)
		}
		visits = append(visits, strconv.Itoa(visit+1))
	}
	return strings.Join(visits, ",")
}

// agreeWithinVisits tests one way of grouping the columns. A subject's contrast for a visit is its
// mean distance between repeats of different visits, minus that between repeats of this visit. It
// has mean zero if the errors are independent. The mean contrast over the visits gets a [zTest].
func (v *view) agreeWithinVisits(visitOf func(column int) int, visits int) bool {
	const (
		minContrast = 1.0 / 12 // in error SDs; a correlation of about 0.15 within visits gives it
		minZOfVisit = 1        // so that every visit gives some evidence
	)
	// The pairs of columns fall into a group within each visit, and a last group across visits.
	across := visits
	pairs := make([]float64, visits+1)
	sums := make([][]float64, visits+1) // of distances, by group and subject
	for group := range sums {
		sums[group] = make([]float64, len(v.rows))
	}
	for a, b := range v.pairs {
		group := across
		if visitOf(a) == visitOf(b) {
			group = visitOf(a)
		}
		floats.Add(sums[group], v.distances(a, b))
		pairs[group]++
	}

	meanContrasts := make([]float64, len(v.rows))
	for visit := range visits {
		contrasts := make([]float64, len(v.rows))
		floats.AddScaled(contrasts, -1/pairs[visit], sums[visit])
		floats.AddScaled(contrasts, 1/pairs[across], sums[across])
		if _, z := zTest(contrasts); z < minZOfVisit {
			return false
		}
		floats.AddScaled(meanContrasts, 1/float64(visits), contrasts)
	}
	contrast, z := zTest(meanContrasts)
	return z > criticalZ(1) && contrast > minContrast*v.errorSD
}
