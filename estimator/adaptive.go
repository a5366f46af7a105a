package estimator

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/normals"
	"example.com/simstudy/internal/numeric/reuse"
)

// Adaptive is a data-driven estimator for repeats with an unknown error law. It
// is not in the paper, and usually has a smaller error than [Unknown]; see
// docs/adaptive.md for its definition and for where it loses.
//
// For a density it blends [Averaged] with normal mixtures fitted to the subject
// means. For a regression it is [Averaged] with a guarded denominator and a
// steadier choice of bandwidth.
type Adaptive struct{}

const (
	// mixtureShare is the most weight that the mixtures get.
	mixtureShare = 0.45
	// leastSD is the narrowest a normal component may be, in bandwidths. The
	// kernel's own standard deviation is √6.
	leastSD = 2
	// guardShare is the guard on a regression's denominator, as a share of that
	// denominator's integrated variance.
	guardShare = 0.5
)

// Fit implements [Estimator].
func (Adaptive) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	d, err := method{view: subjectMeans, steady: true}.apply(s)
	if err == nil {
		err = d.choose(b)
	}
	if err != nil {
		return nil, err
	}
	if s.regression() {
		variance, _ := d.roughness(0, d.h)
		d.guarded = guarded{d, guardShare * variance / s.scale, floats.Min(s.data.Y), floats.Max(s.data.Y)}
		return &d.guarded, d.err
	}
	d.blended = blended{kernel: d, mixture: s.averageMixtures(d.blended.mixture[:0], leastSD*d.h*leastSD*d.h)}
	return &d.blended, d.blended.weigh()
}

// blended is (1 − share)·kernel + share·mixture.
type blended struct {
	kernel  *deconvolution
	mixture normals.Mixture
	share   float64
}

// weigh sets the share. It is cut back when the mixture is farther from the data
// than their noise explains, so that a wrong shape cannot keep the error up as
// the sample grows.
func (b *blended) weigh() error {
	d, w := b.kernel, b.kernel.sample.work
	l := levelFor(1 + squaredMargin*d.h)
	t, kernel, err := d.smoothed(l, d.h)
	if err != nil {
		return err
	}
	w.transform = reuse.Resize(w.transform, len(kernel))
	b.mixture.CF(w.transform, l.step(), 0)
	var noise, distance float64
	for k, weight := range kernel {
		noise += weight * weight * max(t.variance[k]-abs2(w.transform[k])*t.variance[0], 0)
		distance += weight * weight * abs2(t.x[k]-w.transform[k])
	}
	if b.share = mixtureShare; distance > noise {
		b.share *= noise / distance
	}
	return nil
}

func (b *blended) Bandwidth() float64 { return b.kernel.given }

func (b *blended) Eval(dst, x []float64) error {
	if err := b.kernel.Eval(dst, x); err != nil {
		return err
	}
	s := b.kernel.sample
	for i, v := range x {
		dst[i] += b.share * (b.mixture.PDF(s.standard(v))/s.scale - dst[i])
	}
	return nil
}

func (b *blended) Transform(dst *Transform, low, high float64) error {
	if err := b.kernel.Transform(dst, low, high); err != nil {
		return err
	}
	// The narrowest component's transform is below 1e-7 at 6/leastSD times the kernel's reach.
	s, count := b.kernel.sample, len(dst.Values)
	s.work.transform = reuse.Resize(s.work.transform, count*6/leastSD)
	b.mixture.CF(s.work.transform, dst.Step*s.scale, 0)
	dst.Values = reuse.Resize(dst.Values, len(s.work.transform))
	clear(dst.Values[count:])
	rest, added := 1-b.share, 0.0
	for k, m := range s.work.transform {
		kernel := scale(rest, dst.Values[k])
		dst.Values[k] = kernel + scale(b.share, m)
		if added += abs2(dst.Values[k]) - abs2(kernel); k == 0 {
			added /= 2
		}
	}
	dst.SquaredNorm = rest*rest*dst.SquaredNorm + added*dst.Step/math.Pi
	return nil
}

// guarded is a regression whose denominator f is replaced by (f² + guard²)/f, so
// that it fades to the mean response where f is lost in its own noise. It stays
// within the range of the responses.
type guarded struct {
	kernel           *deconvolution
	guard, low, high float64
}

func (g *guarded) Bandwidth() float64 { return g.kernel.given }

func (g *guarded) Eval(dst, x []float64) error { return g.EvalRatio(dst, nil, x) }

func (g *guarded) EvalRatio(dst, denominator, x []float64) error {
	return g.kernel.sums(dst, x, func(i int, numerator, f float64) {
		f = max(f, 0)
		divisor := math.Hypot(f, g.guard)
		dst[i] = min(max(g.kernel.sample.meanY+numerator/divisor*(f/divisor), g.low), g.high)
		if denominator != nil {
			denominator[i] = divisor
		}
	})
}

// averageMixtures fits mixtures to the subject means, taking their errors as
// normal. The means are binned linearly, for a cost that does not grow with n.
func (s *Sample) averageMixtures(dst normals.Mixture, floor float64) normals.Mixture {
	w, groups, mass := s.work, s.groups(subjectMeans), 0.0
	for _, c := range groups {
		mass += c.mass
	}
	w.fitter.Bins = w.fitter.Bins[:0]
	for _, c := range groups {
		noise := s.m2 / float64(c.averaged)
		width := min(max(math.Sqrt(noise+floor)/2.5, 1.0/512), 0.25)
		w.values = reuse.Zeroed(w.values, int(1/width)+2)
		for _, t := range c.tiles {
			for lane, x := range c.rows[t.first][:t.subjects] {
				whole, part := math.Modf(min(max(x+0.5, 0), 1) / width)
				w.values[int(whole)] += t.own.Im[lane] * (1 - part)
				w.values[int(whole)+1] += t.own.Im[lane] * part
			}
		}
		for i, weight := range w.values {
			if weight > 0 { // binning adds a sixth of the squared width to the noise
				count := weight / mass * float64(len(s.data.W))
				w.fitter.Bins = append(w.fitter.Bins, normals.Bin{X: float64(i)*width - 0.5, Count: count, Noise: noise + width*width/6})
			}
		}
	}
	return w.fitter.Average(dst, floor)
}
