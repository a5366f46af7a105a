package estimator

import (
	"math"
	"math/cmplx"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// Frequencies is one of a sample's grids of frequencies, t = 0, Step, 2·Step, ….
// Sums on it are of exp(it·(W − Center)), over [Sample.Repeats].
type Frequencies struct {
	Step, Center float64

	level level
}

// Frequencies returns the coarsest grid that tells apart any two points up to
// period apart, in the units of X. Its own period, 2π/Step, is at least that,
// and at least four times the range of the data.
func (s *Sample) Frequencies(period float64) Frequencies {
	l := levelFor(period / s.scale)
	return Frequencies{l.step() / s.scale, s.center, l}
}

// Sums holds, at each frequency, sums over subjects of Z_j(t) = Σ_k exp(it·(W_jk − Center)).
type Sums struct {
	// Z is Σ w_j·Z_j, and YZ is Σ w_j·Y_j·Z_j, which is zero without responses.
	Z, YZ []complex128
	// Pairs is the sum of cos t(W_jk − W_jl) over every subject's pairs k < l.
	Pairs []float64
}

// Sums sets dst to the sums on the first count frequencies of f, reusing its
// memory. They are computed once for a sample, whichever estimator asks first.
func (s *Sample) Sums(dst *Sums, f Frequencies, count int) error {
	if err := s.checkCount(count); err != nil {
		return err
	}
	shared := s.spectrum(&s.groups(allRepeats)[0], f.level, count)
	dst.Z, dst.YZ, dst.Pairs = append(dst.Z[:0], shared.sum[:count]...), reuse.Resize(dst.YZ, count), reuse.Resize(dst.Pairs, count)
	for k, z := range dst.Z {
		dst.YZ[k] = shared.sumY[k] + scale(s.meanY, z) // the shared sums are of centred responses
		dst.Pairs[k] = (shared.norm[k] - float64(s.measurements)) / 2
	}
	return nil
}

// WeightedSum sets dst to Σ_jk weight(j, k)·exp(it·(W_jk − Center)) on the first
// frequencies of f. It runs on the vector kernels, and is not shared.
func (s *Sample) WeightedSum(dst []complex128, f Frequencies, weight func(subject, repeat int) float64) error {
	if err := s.checkCount(len(dst)); err != nil {
		return err
	}
	all, w := &s.groups(allRepeats)[0], s.work
	w.sums = reuse.Zeroed(w.sums, wholeBlocks(len(dst))/vec.Depth)
	var weights vec.Vector
	for i, t := range all.tiles {
		for repeat := range t.count {
			row, r := t.first+repeat, w.registers
			for lane, subject := range s.order[i*vec.Lanes:][:all.live[row]] {
				weights[lane] = weight(subject, repeat)
			}
			clear(weights[all.live[row]:])
			r.point.start(&all.rows[row], all.live[row], f.level)
			for block := range w.sums {
				vec.Powers(&r.block, &r.point.state, &r.point.step)
				vec.Dot(&w.sums[block], &r.block, &weights)
			}
		}
	}
	for k := range dst {
		dst[k] = w.sums[k/vec.Depth].At(k % vec.Depth)
	}
	return nil
}

func (s *Sample) checkCount(count int) error {
	switch {
	case s.repeats == nil:
		return errEmpty
	case count < 0 || count > maxFrequencies:
		return errTooWide
	}
	return nil
}

// Eval sets dst[i] to f(x[i]), by the inverse transform. Beyond half a period
// from the centre that is zero.
func (t *Transform) Eval(dst, x []float64) error {
	if _, _, err := bounds(dst, x); err != nil {
		return err
	}
	for i, v := range x {
		var sum complex128
		if angle := t.Step * (v - t.Center); math.Abs(angle) <= math.Pi && len(t.Values) > 0 {
			sum = polynomial(t.Values, cmplx.Rect(1, -angle)) - t.Values[0]/2
		}
		dst[i] = real(sum) * t.Step / math.Pi
	}
	return nil
}

// polynomial returns Σ coefficients[k]·z^k.
func polynomial(coefficients []complex128, z complex128) (sum complex128) {
	for k := len(coefficients) - 1; k >= 0; k-- {
		sum = sum*z + coefficients[k]
	}
	return sum
}
