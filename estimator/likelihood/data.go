package likelihood

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
)

// units turn values into standard ones, in which every constant of this package is stated.
type units struct{ center, scale float64 }

func (u units) standard(v float64) float64 { return (v - u.center) / u.scale }
func (u units) original(z float64) float64 { return u.center + z*u.scale }

// data is a dataset in standard units: its subjects' levels have median 0 and a
// standard deviation of about 1.
type data struct {
	estimator.Data
	units
	// response puts a Y with two values at 0 and 1, and any other at mean 0 and standard deviation 1.
	response units
	binary   bool
	// responseGap is the distance from a Y that many subjects share to the nearest other, or zero.
	responseGap float64
	rough       rough
	record      record
	// subjects are those with a weight, lowest first.
	subjects []subject
	// size is Kish's effective number of subjects, which the weights are scaled to add to.
	size, weightUnit float64
	// repeats is a typical number of readings, and censored the share that are limits.
	repeats, censored float64
}

type subject struct {
	index int
	// level is the mean reading, held near the innermost so that an outlier cannot carry it off.
	level float64
}

// outlierReach is how many error SDs a level may lie beyond the innermost reading.
const outlierReach = 3

func newData(given estimator.Data) (*data, error) {
	d := &data{Data: given, subjects: make([]subject, 0, len(given.W))}
	if d.weigh(); len(d.subjects) < 2 {
		return nil, errors.New("only one subject has a weight")
	}
	if d.censored == 1 {
		return nil, errors.New("every reading is a limit")
	}
	if d.standardise(); !(d.scale > 0) {
		return nil, fmt.Errorf("every subject has the same mean reading, %g, so nothing is left for X", d.center)
	}
	d.record = findRecord(d)
	if d.Y == nil {
		return d, nil
	}
	return d, d.standardiseResponse()
}

// levelAt returns the p quantile of the subjects' levels.
func (d *data) levelAt(p float64) float64 {
	return d.subjects[int(math.Round(p*float64(len(d.subjects)-1)))].level
}

// endsAbruptly reports a lowest reading too near the centre to lie in a tail, as amounts have near zero.
func (d *data) endsAbruptly() bool { return d.record.Lowest > -1.8 }

// crowded reports amounts that crowd against their lowest reading, with a long tail above.
func (d *data) crowded() bool { return d.endsAbruptly() && d.levelAt(0.9) > -2.3*d.levelAt(0.1) }

// refinement multiplies the spacing of cells and knots, so that more subjects can show more detail.
func (d *data) refinement() float64 { return min(math.Pow(d.size/250, -1.0/7), 1) }

func (d *data) weight(j int) float64 {
	if d.Weights == nil {
		return 1
	}
	return d.Weights[j] * d.weightUnit
}

func (d *data) isCensored(j, k int) bool { return d.Censored != nil && d.Censored[j][k] }

func (d *data) weigh() {
	d.weightUnit = 1
	if d.Weights != nil {
		d.weightUnit = 1 / slices.Max(d.Weights)
	}
	var sum, squares, readings float64
	for j, w := range d.W {
		if weight := d.weight(j); weight > 0 {
			d.subjects = append(d.subjects, subject{index: j})
			sum, squares, readings = sum+weight, squares+weight*weight, readings+float64(len(w))
			d.repeats += math.Log(float64(len(w)))
			for k := range w {
				if d.isCensored(j, k) {
					d.censored++
				}
			}
		}
	}
	d.size, d.weightUnit = sum*sum/squares, d.weightUnit*sum/squares
	d.repeats, d.censored = math.Exp(d.repeats/float64(len(d.subjects))), d.censored/readings
}

func (d *data) standardise() {
	levels := make(stats.Sorted, len(d.subjects))
	for i, s := range d.subjects {
		for _, w := range d.W[s.index] {
			levels[i] += w / float64(len(d.W[s.index]))
		}
		d.subjects[i].level = levels[i]
	}
	slices.Sort(levels)
	d.center = levels.Median()
	d.rough = roughError(d, d.subjects)
	reach := outlierReach * d.rough.sd
	for i := range d.subjects {
		s := &d.subjects[i]
		w := d.W[s.index]
		inner := min(max(d.center, slices.Min(w)), slices.Max(w))
		s.level = min(max(s.level, inner-reach), inner+reach)
	}
	// The scale is a standard deviation in which no level counts as farther out than the bound.
	bound := cmp.Or(1.5*(levels.Quantile(0.9)-levels.Quantile(0.1)), math.Inf(1))
	var sum, squares float64
	for _, s := range d.subjects {
		e := min(max(s.level-d.center, -bound), bound)
		sum, squares = sum+e, squares+e*e
	}
	n := float64(len(d.subjects))
	d.scale = math.Sqrt(max(squares-sum*sum/n, 0) / n)
	d.rough = d.rough.in(d.scale)
	for i := range d.subjects {
		d.subjects[i].level = d.standard(d.subjects[i].level)
	}
	slices.SortFunc(d.subjects, func(a, b subject) int {
		if a.level != b.level {
			return cmp.Compare(a.level, b.level)
		}
		return cmp.Or(slices.Compare(d.W[a.index], d.W[b.index]), a.index-b.index)
	})
}

func (d *data) standardiseResponse() error {
	var mean, variance float64
	values := make([]float64, len(d.subjects))
	for i, s := range d.subjects {
		values[i] = d.Y[s.index]
		mean += d.weight(s.index) * values[i] / d.size
	}
	for i, s := range d.subjects {
		variance += d.weight(s.index) * (values[i] - mean) * (values[i] - mean) / d.size
	}
	distinct := recording.Tallied(values)
	switch low, high := distinct[0].Value, distinct[len(distinct)-1].Value; {
	case low == high && low != 0 && low != 1:
		return fmt.Errorf("every response equals %g", low)
	case low == high:
		d.binary, d.response = true, units{0, 1}
	case len(distinct) == 2:
		d.binary, d.response = true, units{low, high - low}
	case !(variance > 0 && variance < math.Inf(1)):
		return fmt.Errorf("the responses span %g, whose square is out of range: change their units", high-low)
	default:
		d.response = units{mean, math.Sqrt(variance)}
		if commonest := slices.MaxFunc(distinct, recording.ByCount); commonest.Count > max(3, float64(len(values))/20) {
			d.responseGap = recording.GapAt(distinct, commonest.Value) / d.response.scale
		}
	}
	return nil
}

// mean returns the mean response where the curve has that value.
func (d *data) mean(curve float64) float64 {
	if d.binary {
		curve = logistic(curve)
	}
	return d.response.original(curve)
}

// part is every stride-th subject, which spreads them evenly over the levels.
type part struct {
	*data
	stride int
}

// atMost returns a part that has no more than limit subjects.
func (d *data) atMost(limit int) part { return part{d, (len(d.subjects) + limit - 1) / limit} }

func (p part) count() int { return (len(p.subjects) - p.stride/2 + p.stride - 1) / p.stride }

func (p part) all(yield func(subject) bool) {
	for i := p.stride / 2; i < len(p.subjects); i += p.stride {
		if !yield(p.subjects[i]) {
			return
		}
	}
}
