package estimator

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/internal/numeric/reuse"
)

// Kernel is a symmetric kernel, given by its Fourier transform. A nil Kernel
// stands for the paper's, (1 − t²)³.
type Kernel interface {
	// FT is called for 0 ≤ t < 1 and taken as zero beyond, unless the kernel is
	// [Gaussian]. FT(0) must be 1, and [PlugIn] needs FT″(0) to be finite and negative.
	FT(t float64) float64
}

// Sinc is the kernel sin(x)/(πx), whose transform is 1 up to 1/h. It has no
// second moment, so [PlugIn] cannot serve it.
type Sinc struct{}

// FT implements [Kernel].
func (Sinc) FT(float64) float64 { return 1 }

func (Sinc) stretch() float64 { return 2.5 }
func (Sinc) jumps()           {}

// jumping is a kernel whose transform drops from 1 to 0.
type jumping interface{ jumps() }

// Gaussian is the normal kernel, whose standard deviation is h. Its transform is
// followed up to 6/h, where it is 2e-8. With a normal error, an h much below the
// error's standard deviation is refused: there is then no deconvolution kernel.
type Gaussian struct{}

// FT implements [Kernel].
func (Gaussian) FT(t float64) float64 { return math.Exp(-t * t / 2) }

func (Gaussian) stretch() float64 { return 6 }

// checkCut refuses a [Gaussian] kernel that dividing by the error's transform has
// undone: one that leaves, where it is cut, more noise than a transform can have signal.
func (d *deconvolution) checkCut() error {
	if _, cut := d.kernel.(Gaussian); !cut {
		return nil
	}
	t, kernel, err := d.smoothed(d.level(1+squaredMargin*d.h), d.h)
	if err != nil {
		return err
	}
	last := len(kernel) - 1
	for last > 0 && kernel[last] == 0 {
		last--
	}
	if last > 0 && !(kernel[last]*kernel[last]*t.variance[last] <= 1) {
		return fmt.Errorf("the normal kernel cannot undo this error at bandwidth %.4g: give one above the error's standard deviation, or use the paper's kernel", d.given)
	}
	return nil
}

// stretch returns the kernel's bandwidth over the one used inside this package,
// whose inverse is where the grid of frequencies ends. For Gaussian that makes
// room. For Sinc it gives about the smoothing of the paper's kernel, on whose
// scale the rules search.
func stretch(k Kernel) float64 {
	if stretched, ok := k.(interface{ stretch() float64 }); ok {
		return stretched.stretch()
	}
	return 1
}

// level is levelFor, but eight times finer for Sinc, whose transform jumps.
func (d *deconvolution) level(period float64) level {
	if _, jumps := d.kernel.(jumping); jumps {
		return min(levelFor(period)+3, maxLevel)
	}
	return levelFor(period)
}

// fillKernel sets dst[i] to the transform of k at i·step, for a step that is
// scaled by the inner bandwidth.
func fillKernel(dst []float64, k Kernel, step float64) {
	if k == nil {
		for i := range dst {
			t := float64(i) * step
			u := max(1-t*t, 0)
			dst[i] = u * u * u
		}
		return
	}
	_, jumps := k.(jumping)
	factor := stretch(k)
	for i := range dst {
		switch t := float64(i) * step; {
		case t >= 1:
			dst[i] = 0
		case jumps && i > 0: // the share of the bin around t that lies before the jump
			dst[i] = min(max((1/factor-t)/step+0.5, 0), 1)
		default:
			dst[i] = k.FT(factor * t)
		}
	}
}

// KernelWeights returns the transform of k, at bandwidth h, on as many of the
// frequencies as it reaches. It reuses the memory of dst.
func (f Frequencies) KernelWeights(dst []float64, k Kernel, h float64) ([]float64, error) {
	step := f.Step * h / stretch(k)
	count := math.Ceil(1 / step)
	if !(count > 0 && count <= maxFrequencies) {
		return nil, errTooWide
	}
	dst = reuse.Resize(dst, int(count))
	fillKernel(dst, k, step)
	return dst, nil
}

// secondMoment returns ∫x²K(x)dx, which is −FT″(0), for the inner bandwidth. It is
// zero unless that exists and is positive: differences then tend to no such number.
func secondMoment(k Kernel) float64 {
	if k == nil {
		return 6
	}
	difference := func(t float64) float64 { return 2 * (1 - k.FT(stretch(k)*t)) / (t * t) }
	if moment := difference(1e-4); moment > 1e-6 && math.Abs(difference(1e-3)/moment-1) < 0.01 {
		return moment
	}
	return 0
}

// KernelOf returns the kernel that e declares in its [Support].
func KernelOf(e Estimator) Kernel { return SupportOf(e).Kernel }

// CheckKernel says why the kernel cannot serve the bandwidth, if it cannot. An
// estimator's Fit would say the same of every sample.
func CheckKernel(k Kernel, b Bandwidth) error {
	switch {
	case k != nil && !(math.Abs(k.FT(0)-1) < 1e-6):
		return fmt.Errorf("the kernel's transform is %g at zero, and must be 1", k.FT(0))
	case b.rule == plugInRule{} && secondMoment(k) == 0:
		return errors.New("the plug-in bandwidth needs a kernel whose second moment is positive and finite; use cv or a number")
	}
	return nil
}
