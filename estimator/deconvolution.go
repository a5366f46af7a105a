package estimator

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"example.com/simstudy/internal/numeric/reuse"
)

var errEmpty = errors.New("the sample is empty")

// method describes any of the kernel estimators.
type method struct {
	law          ErrorLaw // nil: estimate it from the repeats
	kernel       Kernel
	floor, ridge float64
	view         view
}

// kernelColumns are those that every method uses. Each weighs subjects, and takes a visit's mean as one repeat.
func kernelColumns() []Column { return []Column{Weights, Visits, Raters} }

// deconvolution is a method applied to a sample. With groups c, whose points
// have errors with transform φ_c, it estimates the transform of X by
//
//	Σ_c conj(φ_c)·S_c / Σ_c m_c·|φ_c|²,
//
// for sums S_c and masses m_c. With one group that is the paper's S/(Mφ).
type deconvolution struct {
	method
	sample *Sample
	h      float64 // the inner bandwidth (see stretch), in standard units
	given  float64 // in the units of X
	tables []table
	// err is the first failure inside a search, whose criteria return only NaN.
	err error
}

// table holds a deconvolution's terms on one level, before any smoothing.
type table struct {
	noise     empirical
	phi       []float64    // |φ_c| at frequency k, at index k·groups + c
	phase     []complex128 // exp(i·arg φ_c), likewise; empty for a symmetric law
	inverse   []float64    // 1 / Σ m_c·φ_c²
	inflation []float64    // the factor on any square of 1/φ; see empirical.at
	variance  []float64    // the variance of x, were the points independent
	power     []float64    // |x|², with the inflation
	x, xy     []complex128 // estimates of E exp(itX) and E Y·exp(itX)
}

// Fit implements [Estimator].
func (m method) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	d, err := m.apply(s)
	if err != nil {
		return nil, err
	}
	if err := CheckKernel(m.kernel, b.orDefault(s)); err != nil {
		return nil, err
	}
	if err := d.choose(b); err != nil {
		return nil, err
	}
	if err := d.checkCut(); err != nil {
		return nil, err
	}
	return d, nil
}

// apply returns a deconvolution that has no bandwidth yet.
func (m method) apply(s *Sample) (*deconvolution, error) {
	switch {
	case s.repeats == nil:
		return nil, errEmpty
	case m.law == nil && s.pairs == 0:
		return nil, errNoRepeats
	case m.law != nil && (!finite(m.law.Variance()) || m.law.Variance() < 0):
		return nil, fmt.Errorf("the error law's variance is %g", m.law.Variance())
	}
	return m.on(s), nil
}

// on is apply without its checks.
func (m method) on(s *Sample) *deconvolution {
	d := recycled[deconvolution](s)
	*d = deconvolution{method: m, sample: s, tables: d.tables[:0]}
	return d
}

// unit is the bandwidth, in the units of X, that d.h = 1 stands for.
func (d *deconvolution) unit() float64 { return d.sample.scale * stretch(d.kernel) }

// fail records err and returns the NaN that ends a search.
func (d *deconvolution) fail(err error) float64 {
	if d.err == nil {
		d.err = err
	}
	return math.NaN()
}

// table returns the terms on at least count frequencies of level l.
func (d *deconvolution) table(l level, count int) *table {
	s := d.sample
	for len(d.tables) <= int(l) {
		next := len(d.tables)
		d.tables = reuse.Resize(d.tables, next+1)
		t := &d.tables[next]
		noise := newEmpirical(s, level(next), d.floor, d.ridge)
		*t = table{noise, t.phi[:0], t.phase[:0], t.inverse[:0], t.inflation[:0], t.variance[:0], t.power[:0], t.x[:0], t.xy[:0]}
	}
	t := &d.tables[l]
	if len(t.x) >= count {
		return t
	}
	groups := s.groups(d.view)
	for c := range groups {
		s.spectrum(&groups[c], l, count)
	}
	asymmetric, _ := d.law.(Asymmetric)
	for k := len(t.x); k < count; k++ {
		var x, xy complex128
		var total, inflation, variance float64
		for c := range groups {
			group := &groups[c]
			phi, factor := d.phi(t, l, k, group.averaged)
			sums := &group.levels[l]
			t.phi = append(t.phi, phi)
			sum, sumY := sums.sum[k], sums.sumY[k]
			if asymmetric != nil {
				n := float64(group.averaged)
				phase := cmplx.Rect(1, n*asymmetric.Phase(float64(k)/n*l.step()/s.scale))
				t.phase, sum, sumY = append(t.phase, phase), sum*cmplx.Conj(phase), sumY*cmplx.Conj(phase)
			}
			x += scale(phi, sum)
			xy += scale(phi, sumY)
			total += group.mass * phi * phi
			inflation += group.mass * phi * phi * factor
			variance += group.mass2 * phi * phi
		}
		inverse := 1 / total
		x, xy, inflation = scale(inverse, x), scale(inverse, xy), inflation*inverse
		t.x, t.xy = append(t.x, x), append(t.xy, xy)
		t.inverse, t.inflation = append(t.inverse, inverse), append(t.inflation, inflation)
		t.variance, t.power = append(t.variance, variance*inverse*inverse*inflation), append(t.power, abs2(x)*inflation)
	}
	return t
}

// phi returns the transform, at frequency k, of the mean of n errors, and its inflation.
func (d *deconvolution) phi(t *table, l level, k, n int) (phi, inflation float64) {
	var one float64
	inflation = 1
	u := float64(k) / float64(n)
	if d.law != nil {
		one = d.law.CF(u * l.step() / d.sample.scale)
	} else {
		one, inflation = t.noise.at(u, 1/float64(n))
	}
	switch n {
	case 1:
		return one, inflation
	case 2:
		return one * one, inflation
	}
	return math.Pow(one, float64(n)), inflation
}

// smoothed returns the table of level l and the kernel's transform on as many
// of its frequencies as bandwidth h reaches. The latter is scratch memory.
func (d *deconvolution) smoothed(l level, h float64) (*table, []float64, error) {
	count, err := l.count(h)
	if err != nil {
		return nil, nil, err
	}
	t, w := d.table(l, count), d.sample.work
	w.kernel = reuse.Resize(w.kernel, count)
	fillKernel(w.kernel, d.kernel, h*l.step())
	return t, w.kernel, nil
}

// signalVariance returns var W − var U in standard units.
func (d *deconvolution) signalVariance() (float64, error) {
	s := d.sample
	noise := s.m2
	if d.law != nil {
		noise = d.law.Variance() / s.scale / s.scale
	}
	if noise >= s.varW {
		return 0, fmt.Errorf("the error variance (%.4g) is not below the variance of the measurements (%.4g), "+
			"so nothing is left for X", noise*s.scale*s.scale, s.Variance())
	}
	return s.varW - noise, nil
}

func scale(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

func abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
