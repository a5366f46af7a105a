package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/sampler"
)

// maxBandValues bounds resamples × points, which are all held at once.
const maxBandValues = 50_000_000

// Bands asks for pointwise bands from resampling subjects.
type Bands struct {
	// Resamples is zero for no bands, but for any that the estimate has of its own.
	Resamples int
	Level     float64
	Seed      uint64
	// Workers is zero for one for each CPU.
	Workers int
}

// addBands takes the estimate's own band if it has one. Otherwise it refits
// resampled subjects at the same bandwidth, and takes quantiles at each point.
func (r *Result) addBands(ctx context.Context, e estimator.Estimate) error {
	b := r.Bands
	if own, ok := e.(estimator.Banded); ok {
		r.Low, r.High, r.ownBand = make([]float64, len(r.X)), make([]float64, len(r.X)), true
		return cmp.Or(own.Band(r.Low, r.High, r.X, b.Level), ctx.Err())
	}
	if b.Resamples == 0 {
		return ctx.Err()
	}
	if b.Resamples > maxBandValues/len(r.X) {
		return fmt.Errorf("%d resamples at %d points is over the limit of %d values", b.Resamples, len(r.X), maxBandValues)
	}
	curves, order := make([][]float64, b.Resamples), r.canonicalOrder()
	same := estimator.SameBandwidth(e)
	workers := min(cmp.Or(b.Workers, runtime.GOMAXPROCS(0)), b.Resamples)
	var group errgroup.Group
	for first := range workers {
		group.Go(func() (err error) {
			defer r.guard(&err)
			s := resampler{Result: r, estimator: r.New(), same: same, order: order}
			for i := first; i < len(curves) && ctx.Err() == nil; i += workers {
				curves[i] = s.curve(i)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	curves = slices.DeleteFunc(curves, func(c []float64) bool { return c == nil })
	switch failed := b.Resamples - len(curves); {
	case 2*failed > b.Resamples:
		return errors.New("most resamples could not be fitted: there are too few subjects with repeats for bands")
	case failed > 0:
		r.Warn(fmt.Sprintf("%d of %d resamples could not be fitted, and the bands rest on the others", failed, b.Resamples))
	}
	values := make(stats.Sorted, len(curves))
	for k := range r.X {
		for i, c := range curves {
			values[i] = c[k]
		}
		slices.Sort(values)
		r.Low, r.High = append(r.Low, values.Quantile((1-b.Level)/2)), append(r.High, values.Quantile((1+b.Level)/2))
	}
	return nil
}

// canonicalOrder lists the subjects so that bands do not depend on the order of rows.
func (r *Result) canonicalOrder() []int {
	order := make([]int, len(r.W))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		wa, wb := r.W[a], r.W[b]
		c := cmp.Or(cmp.Compare(floats.Min(wa), floats.Min(wb)), cmp.Compare(floats.Max(wa), floats.Max(wb)), len(wa)-len(wb))
		if c == 0 && r.Y != nil {
			c = cmp.Compare(r.Y[a], r.Y[b])
		}
		if c == 0 {
			c = slices.Compare(stats.Sort(wa), stats.Sort(wb))
		}
		return c
	})
	return order
}

// resampler is one goroutine's workspace.
type resampler struct {
	*Result
	estimator estimator.Estimator
	same      estimator.Bandwidth
	order     []int
	stream    sampler.Stream
	data      estimator.Data
	sample    estimator.Sample
}

// curve returns the estimate from resample i, or nil if there is none.
func (s *resampler) curve(i int) []float64 {
	random := s.stream.Start(s.Bands.Seed, "resample", i)
	s.data.W, s.data.Y = s.data.W[:0], s.data.Y[:0]
	for range s.order {
		j := s.order[random.IntN(len(s.order))]
		if s.data.W = append(s.data.W, s.W[j]); s.Y != nil {
			s.data.Y = append(s.data.Y, s.Y[j])
		}
	}
	if s.sample.Reset(s.data) != nil {
		return nil
	}
	values := make([]float64, len(s.X))
	s.sample.Seed(random.Uint64())
	e, err := s.estimator.Fit(&s.sample, s.same)
	if err != nil || e.Eval(values, s.X) != nil || math.IsNaN(floats.Sum(values)*0) {
		return nil
	}
	return values
}
