package diagnose

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// sharedVisits looks for blocks of columns, all of one size, within each of which the repeats agree more than across them.
func (v *view) sharedVisits() finding {
	count := len(v.columns)
	for size := count / 2; size > 1 && v.in.Visits == nil; size-- {
		if count%size != 0 {
			continue
		}
		for _, visitOf := range []func(int) int{func(c int) int { return c / size }, func(c int) int { return c % (count / size) }} {
			if !v.agreeWithin(visitOf, count/size) {
				continue
			}
			f := finding{cause: "readings agree more within some groups than across them, as if each visit has an error that they share", remedy: "give --visits a column that names the visit"}
			if !v.in.Long {
				f.remedy = "give --visits " + v.visitList(visitOf)
			}
			return f
		}
	}
	return finding{}
}

// visitList gives a column that the view lacks a visit of its own.
func (v *view) visitList(visitOf func(int) int) string {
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

// agreeWithin needs the evidence from all visits, and some from each. It matters from a correlation of about 0.15.
func (v *view) agreeWithin(visitOf func(int) int, visits int) bool {
	// means has each visit's mean distance within it, and last that across visits.
	means, counts := make([][]float64, visits+1), make([]float64, visits+1)
	for i := range means {
		means[i] = make([]float64, len(v.rows))
	}
	for a, b := range v.pairs {
		group := visits
		if visitOf(a) == visitOf(b) {
			group = visitOf(a)
		}
		floats.Add(means[group], v.distances(a, b))
		counts[group]++
	}
	overall := make([]float64, len(v.rows))
	for visit, within := range means[:visits] {
		floats.Scale(-1/counts[visit], within)
		floats.AddScaled(within, 1/counts[visits], means[visits])
		if _, z := zTest(within); z < 1 {
			return false
		}
		floats.AddScaled(overall, 1/float64(visits), within)
	}
	mean, z := zTest(overall)
	return z > criticalZ(1) && mean > v.sd/12
}
