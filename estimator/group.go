package estimator

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// view says which points stand for a subject. Its flags combine.
type view uint8

const (
	// allRepeats is every measurement, as it is.
	allRepeats view = 0
	// binned moves each point to the centre of one of the paper's bins.
	binned view = 1
	// subjectMeans is one point a subject: the mean of its measurements.
	subjectMeans view = 2

	layoutCount = 4
)

// layout is the sample in one view: a group for each law that errors have there.
type layout struct {
	built  bool
	groups []group
}

// group is a set of subjects laid out for the vector kernels, one to a lane.
type group struct {
	// averaged is the number of measurements that each point is the mean of.
	averaged int
	// mass and mass2 add up w_j and w_j² over the points; selfMass adds up
	// w_j times the square of the subject's number of points.
	mass, mass2, selfMass float64

	tiles  []tile
	rows   []vec.Vector
	live   []int // for each row, how many of its leading lanes hold a point
	levels []spectrum
}

// tile is up to vec.Lanes subjects. Their k-th points are in rows[first+k].
type tile struct {
	// own holds each subject's weight times its response, and its weight.
	own                    vec.Complex
	y                      vec.Vector
	first, count, subjects int
}

func (s *Sample) sortSubjects() {
	w := s.repeats
	s.order = reuse.Resize(s.order, len(w))
	sorted := true
	for j := range w {
		s.order[j] = j
		sorted = sorted && (j == 0 || len(w[j]) <= len(w[j-1]))
	}
	if !sorted {
		slices.SortFunc(s.order, func(a, b int) int { return cmp.Or(len(w[b])-len(w[a]), a-b) })
	}
}

// groups returns the sample in view v, laying it out on first use.
func (s *Sample) groups(v view) []group {
	l := &s.layouts[v]
	if l.built {
		return l.groups
	}
	l.built, l.groups = true, l.groups[:0]
	for rest := s.order; len(rest) > 0; {
		count, averaged := len(rest), 1
		if v&subjectMeans != 0 {
			averaged = len(s.repeats[rest[0]])
			for count = 1; count < len(rest) && len(s.repeats[rest[count]]) == averaged; {
				count++
			}
		}
		l.groups = reuse.Resize(l.groups, len(l.groups)+1)
		l.groups[len(l.groups)-1].build(s, rest[:count], averaged)
		rest = rest[count:]
	}
	if v&binned != 0 {
		s.bin(l.groups)
	}
	return l.groups
}

// build lays out subjects, which come most repeats first.
func (c *group) build(s *Sample, subjects []int, averaged int) {
	*c = group{averaged: averaged, tiles: c.tiles, rows: c.rows, live: c.live, levels: c.levels[:0]}
	c.tiles = reuse.Resize(c.tiles, (len(subjects)+vec.Lanes-1)/vec.Lanes)
	rows := 0
	for i := range c.tiles {
		count := len(s.repeats[subjects[i*vec.Lanes]]) / averaged
		c.tiles[i] = tile{first: rows, count: count, subjects: min(vec.Lanes, len(subjects)-i*vec.Lanes)}
		rows += count
	}
	c.rows, c.live = reuse.Zeroed(c.rows, rows), reuse.Zeroed(c.live, rows)

	unit := 1 / (s.scale * float64(averaged))
	for i, j := range subjects {
		t, lane := &c.tiles[i/vec.Lanes], i%vec.Lanes
		row := t.first
		for _, w := range s.repeats[j] {
			c.rows[row][lane] += (w - s.center) * unit
			c.live[row] = lane + 1
			if averaged == 1 {
				row++
			}
		}
		weight, points := 1.0, float64(max(row-t.first, 1))
		if s.data.Weights != nil {
			weight = s.data.Weights[j]
		}
		if s.regression() {
			t.y[lane] = s.data.Y[j] - s.meanY
		}
		t.own.Re[lane], t.own.Im[lane] = weight*t.y[lane], weight
		c.mass += weight * points
		c.mass2 += weight * weight * points
		c.selfMass += weight * points * points
	}
}

// bin applies the binning of Section 4.1. Points beyond the outer quantiles go
// to the outer bins.
func (s *Sample) bin(groups []group) {
	const bins = 200
	all := s.work.values[:0]
	for _, c := range groups {
		for r := range c.rows {
			all = append(all, c.rows[r][:c.live[r]]...)
		}
	}
	s.work.values = all
	slices.Sort(all)
	low := stat.Quantile(0.025, stat.LinInterp, all, nil)
	width := (stat.Quantile(0.975, stat.LinInterp, all, nil) - low) / bins
	if width == 0 {
		return
	}
	for _, c := range groups {
		for r := range c.rows {
			for lane, x := range c.rows[r][:c.live[r]] {
				index := min(max(math.Floor((x-low)/width), 0), bins-1)
				c.rows[r][lane] = low + (index+0.5)*width
			}
		}
	}
}
