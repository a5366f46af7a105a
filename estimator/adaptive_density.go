package estimator

import (
	"math"

	"example.com/simstudy/internal/numeric/normals"
	"example.com/simstudy/internal/numeric/reuse"
)

const (
	// mixtureShare is the most weight that the mixtures get.
	mixtureShare = 0.45
	// leastSD is the narrowest a normal component may be, in bandwidths. The
	// kernel's own standard deviation is √6.
	leastSD = 2
)

// blended is (1 − share)·kernel + share·mixture.
type blended struct {
	kernel  *deconvolution
	mixture normals.Mixture
	share   float64

	fitter normals.Fitter
	cf     []complex128 // scratch for the mixture's transform
}

func blend(d *deconvolution) (Estimate, error) {
	b := recycled[blended](d.sample)
	b.kernel = d
	b.fitMixtures(leastSD * d.h * leastSD * d.h)
	return b, b.weigh()
}

// weigh sets the share. It is cut back when the mixture is farther from the data
// than their noise explains, so that a wrong shape cannot keep the error up as
// the sample grows.
func (b *blended) weigh() error {
	d := b.kernel
	l := d.level(1 + squaredMargin*d.h)
	t, kernel, err := d.smoothed(l, d.h)
	if err != nil {
		return err
	}
	b.cf = reuse.Resize(b.cf, len(kernel))
	b.mixture.CF(b.cf, l.step(), 0)
	var noise, distance float64
	for k, weight := range kernel {
		noise += weight * weight * max(t.variance[k]-abs2(b.cf[k])*t.variance[0], 0)
		distance += weight * weight * abs2(t.x[k]-b.cf[k])
	}
	b.share = mixtureShare
	if distance > noise {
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
	b.cf = reuse.Resize(b.cf, count*6/leastSD)
	b.mixture.CF(b.cf, dst.Step*s.scale, 0)
	dst.Values = reuse.Resize(dst.Values, len(b.cf))
	clear(dst.Values[count:])
	rest, added := 1-b.share, 0.0
	for k, m := range b.cf {
		kernel := scale(rest, dst.Values[k])
		dst.Values[k] = kernel + scale(b.share, m)
		added += abs2(dst.Values[k]) - abs2(kernel)
		if k == 0 {
			added /= 2
		}
	}
	dst.SquaredNorm = rest*rest*dst.SquaredNorm + added*dst.Step/math.Pi
	return nil
}

// fitMixtures fits mixtures to the subject means, taking their errors as
// normal. The means are binned linearly, for a cost that does not grow with n.
func (b *blended) fitMixtures(floor float64) {
	s := b.kernel.sample
	w, groups, mass := s.work, s.groups(subjectMeans), 0.0
	for _, c := range groups {
		mass += c.mass
	}
	b.fitter.Bins = b.fitter.Bins[:0]
	for _, c := range groups {
		noise := s.m2 / float64(c.averaged)
		width := min(max(math.Sqrt(noise+floor)/2.5, 1.0/512), 0.25)
		middle := math.Ceil(0.5 / width) // the bin at zero, about which they are symmetric, so that the sign does not matter
		w.values = reuse.Zeroed(w.values, 2*int(middle)+2)
		for _, t := range c.tiles {
			for lane, x := range c.rows[t.first][:t.subjects] {
				whole, part := math.Modf(middle + min(max(x, -0.5), 0.5)/width)
				w.values[int(whole)] += t.own.Im[lane] * (1 - part)
				w.values[int(whole)+1] += t.own.Im[lane] * part
			}
		}
		for i, weight := range w.values {
			if weight > 0 { // binning adds a sixth of the squared width to the noise
				count := weight / mass * float64(len(s.repeats))
				b.fitter.Bins = append(b.fitter.Bins, normals.Bin{X: (float64(i) - middle) * width, Count: count, Noise: noise + width*width/6})
			}
		}
	}
	b.mixture = b.fitter.Average(b.mixture[:0], floor)
}
