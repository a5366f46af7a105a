package estimator

import (
	"math"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/search"
)

// Bootstrap is the rule of Delaigle and Gijbels (2004), Ann. Inst. Statist. Math.
// 56, 19–47, for a density. It minimises the exact MISE that the estimator would
// have if a preliminary estimate were the truth, which needs no resampling. With v the
// variance of the estimated transform of X, and φ_g the preliminary one's, that is
//
//	∫ K(ht)²·v + (K(ht)²·(1 − 1/M) − 2K(ht))·|φ_g|² dt
//
// up to a constant. The preliminary bandwidth g is that at which [PlugIn] estimates ∫f″².
func Bootstrap() Bandwidth { return Bandwidth{rule: bootstrapRule{}} }

type bootstrapRule struct{}

func (bootstrapRule) name() string { return "bootstrap" }

func (bootstrapRule) only() Estimand { return Density }

func (bootstrapRule) choose(d *deconvolution) float64 {
	preliminary := d.preliminary()
	g, _ := preliminary.curvature()
	if math.IsNaN(g) {
		return d.fail(preliminary.err)
	}
	var smoothing []float64
	return search.Descend(func(h float64) float64 {
		l := d.level(1 + linearMargin*max(h, g))
		t, kernel, err := d.smoothed(l, h)
		if err != nil {
			return d.fail(err)
		}
		smoothing = reuse.Resize(smoothing, len(kernel))
		fillKernel(smoothing, preliminary.kernel, g*l.step())
		total := 0.0
		for k, weight := range kernel {
			signal := smoothing[k] * smoothing[k] * t.power[k]
			total += weight*weight*t.variance[k] + (weight*weight*(1-t.variance[0])-2*weight)*signal
			if k == 0 {
				total /= 2
			}
		}
		return total * l.step()
	}, g, plugInTolerance)
}
