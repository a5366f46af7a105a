package estimator

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/stats"
)

// Resampled gives an estimator percentile intervals, by refitting it to resampled
// subjects at the same bandwidth. Its estimates are [Banded], and [Quantities]
// for a density. The intervals show variability, and do not allow for bias.
type Resampled struct {
	Estimator Estimator
	Resamples int
}

// Supports implements [Supporter]. It passes on all but the intervals, which it replaces.
func (e Resampled) Supports() Support {
	s := SupportOf(e.Estimator)
	s.Bands, s.Quantities, s.Resampled = true, true, true
	return s
}

// Fit implements [Estimator]. The resamples are drawn when an interval is asked
// for, and are the same for every interval.
func (e Resampled) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	if e.Resamples < 2 {
		return nil, fmt.Errorf("intervals need 2 resamples or more, not %d", e.Resamples)
	}
	fitted, err := e.Estimator.Fit(s, b)
	if err != nil {
		return nil, err
	}
	r := recycled[resampled](s)
	r.Estimate, r.method, r.sample, r.seed = fitted, e, s, s.Rand().Uint64()
	// The estimate must stay what it was, for it to be scored in the same way.
	if ratio, ok := fitted.(Ratio); ok && s.regression() {
		return struct {
			*resampled
			Ratio
		}{r, ratio}, nil
	}
	if spectral, ok := fitted.(Spectral); ok {
		return struct {
			*resampled
			Spectral
		}{r, spectral}, nil
	}
	return r, nil
}

type resampled struct {
	Estimate
	method Resampled
	sample *Sample
	seed   uint64

	resample     Sample
	drawn        Data
	distribution Distribution
}

func (r *resampled) unwrap() Estimate { return r.Estimate }

func (r *resampled) Band(low, high, x []float64, level float64) error {
	if len(low) != len(x) || len(high) != len(x) {
		return fmt.Errorf("there is room for %d and %d limits and there are %d points", len(low), len(high), len(x))
	}
	return r.percentiles(low, high, level, func(dst []float64, _ *Sample, e Estimate) error { return e.Eval(dst, x) })
}

func (r *resampled) Quantile(p, level float64) (Interval, error) {
	return r.quantity(level, func(d *Distribution) float64 { return d.Quantile(p) })
}

func (r *resampled) Above(x, level float64) (Interval, error) {
	return r.quantity(level, func(d *Distribution) float64 { return d.Above(x) })
}

func (r *resampled) quantity(level float64, of func(*Distribution) float64) (Interval, error) {
	measure := func(dst []float64, s *Sample, e Estimate) error {
		if err := r.distribution.Reset(s, e); err != nil {
			return err
		}
		dst[0] = of(&r.distribution)
		return nil
	}
	var estimate, low, high [1]float64
	err := measure(estimate[:], r.sample, r.Estimate)
	if err == nil {
		err = r.percentiles(low[:], high[:], level, measure)
	}
	return Interval{estimate[0], low[0], high[0]}, err
}

// percentiles sets low and high to the limits of the values that measure gives.
func (r *resampled) percentiles(low, high []float64, level float64, measure func([]float64, *Sample, Estimate) error) error {
	b := SameBandwidth(r)
	columns, values, fitted := make([]stats.Sorted, len(low)), make([]float64, len(low)), 0
	for i := range r.method.Resamples {
		if r.draw(i) != nil {
			continue
		}
		e, err := r.method.Estimator.Fit(&r.resample, b)
		if err != nil || measure(values, &r.resample, e) != nil || slices.ContainsFunc(values, math.IsNaN) {
			continue
		}
		fitted++
		for k, v := range values {
			columns[k] = append(columns[k], v)
		}
	}
	if 2*fitted < r.method.Resamples {
		return fmt.Errorf("only %d of %d resamples could be fitted", fitted, r.method.Resamples)
	}
	for k, column := range columns {
		slices.Sort(column)
		low[k], high[k] = column.Quantile((1-level)/2), column.Quantile((1+level)/2)
	}
	return nil
}

// draw puts resample i in r.resample.
func (r *resampled) draw(i int) error {
	r.resample.Seed(r.seed + uint64(i))
	from, random := r.sample.data, r.resample.Rand()
	subjects := make([]int, len(from.W))
	for j := range subjects {
		subjects[j] = random.IntN(len(subjects))
	}
	seed := random.Uint64()
	r.drawn = from.Subset(r.drawn, subjects)
	err := r.resample.Reset(r.drawn)
	r.resample.Seed(seed)
	return err
}
