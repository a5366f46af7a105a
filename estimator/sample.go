package estimator

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/internal/numeric/vec"
)

// Data holds the observations of models (2.1) and (2.5).
type Data struct {
	// W[j] holds the measurements of subject j: one or more, in any number.
	W [][]float64
	// Y[j] is the response of subject j. It is nil for density estimation.
	Y []float64
	// Weights are the w_j of Section 2.1, in any scale. Nil means equal weights.
	Weights []float64
}

// Sample is a dataset made ready for fitting, and the workspace of the fits.
// The zero value is empty; fill it with Reset.
//
// Inside, measurements are standardised as (W − center)/scale, which puts them
// in [−½, ½]. That is why no constant in this package depends on their units.
type Sample struct {
	data          Data
	center, scale float64
	meanY         float64
	measurements  int
	pairs         float64
	// varW, and the error's moments m2 and m4, are in standard units.
	varW, m2, m4 float64

	order   []int // subjects, most repeats first
	layouts [layoutCount]layout
	pools   []interface{ takeBack() }
	work    *workspace
}

// workspace is scratch memory that no call keeps anything in.
type workspace struct {
	registers  *registers
	phasors    []phasor
	projection []vec.Projection
	kernel     []float64
	totals     []vec.Complex
	values     []float64
}

// registers holds what the kernels read and write. It has no pointers, so the
// allocator aligns it to a cache line.
type registers struct {
	block            vec.Block
	sum, sumY, norms vec.Sums
	total, none      vec.Complex
	point            phasor
	x                vec.Vector
}

// NewSample checks d and prepares it for fitting. The sample reads from the
// slices of d, which must not change while it is in use.
func NewSample(d Data) (*Sample, error) {
	s := new(Sample)
	if err := s.Reset(d); err != nil {
		return nil, err
	}
	return s, nil
}

// Reset replaces the data, and so ends the life of earlier estimates. It reuses
// memory: a loop of Reset and Fit does not allocate. After an error the sample
// is empty.
func (s *Sample) Reset(d Data) error {
	s.data = Data{}
	for _, p := range s.pools {
		p.takeBack()
	}
	for i := range s.layouts {
		s.layouts[i].built = false
	}
	if s.work == nil {
		s.work = &workspace{registers: new(registers)}
	}
	if err := d.checkColumns(); err != nil {
		return err
	}
	if err := s.standardise(d.W); err != nil {
		return err
	}
	s.data = d
	s.moments()
	s.sortSubjects()
	return nil
}

// Data returns what the sample was made from.
func (s *Sample) Data() Data { return s.data }

// Variance returns the variance of all the measurements.
func (s *Sample) Variance() float64 { return s.varW * s.scale * s.scale }

// ErrorVariance returns half the mean squared difference between repeats. It is
// NaN if no subject was measured twice.
func (s *Sample) ErrorVariance() float64 { return s.m2 * s.scale * s.scale }

// ErrorKurtosis returns E U⁴/(E U²)² as the repeats give it: 3 for a normal
// error and 6 for a Laplace one. It is NaN if they do not differ.
func (s *Sample) ErrorKurtosis() float64 { return s.m4 / (s.m2 * s.m2) }

func (s *Sample) regression() bool { return s.data.Y != nil }

func (s *Sample) standard(x float64) float64 { return (x - s.center) / s.scale }

func (d Data) checkColumns() error {
	n := len(d.W)
	switch {
	case n < 2:
		return fmt.Errorf("at least 2 subjects are needed, and there are %d", n)
	case d.Y != nil && len(d.Y) != n:
		return fmt.Errorf("there are %d responses for %d subjects", len(d.Y), n)
	case d.Weights != nil && len(d.Weights) != n:
		return fmt.Errorf("there are %d weights for %d subjects", len(d.Weights), n)
	}
	for j, y := range d.Y {
		if !finite(y) {
			return fmt.Errorf("subject %d has the response %g", j+1, y)
		}
	}
	total := 0.0
	for j, w := range d.Weights {
		if !finite(w) || w < 0 {
			return fmt.Errorf("subject %d has the weight %g", j+1, w)
		}
		total += w
	}
	if d.Weights != nil && total == 0 {
		return errors.New("all weights are zero")
	}
	return nil
}

func (s *Sample) standardise(subjects [][]float64) error {
	low, high := math.Inf(1), math.Inf(-1)
	s.measurements, s.pairs = 0, 0
	for j, repeats := range subjects {
		if len(repeats) == 0 {
			return fmt.Errorf("subject %d has no measurements", j+1)
		}
		for _, w := range repeats {
			if w >= low && w <= high {
				continue
			}
			if !finite(w) {
				return fmt.Errorf("subject %d has the measurement %g", j+1, w)
			}
			low, high = min(low, w), max(high, w)
		}
		s.measurements += len(repeats)
		s.pairs += float64(len(repeats) * (len(repeats) - 1) / 2)
	}
	s.center, s.scale = low/2+high/2, high-low
	switch {
	case s.scale == 0:
		return fmt.Errorf("every measurement equals %g", low)
	case s.scale < 1e-150 || s.scale > 1e150:
		return fmt.Errorf("the measurements span %g, whose square is out of range: change their units", s.scale)
	}
	return nil
}

// moments uses two identities for a subject's centred power sums S₂ and S₄, so
// that pairs are never listed: ΣD² = N_j·S₂ and ΣD⁴ = N_j·S₄ + 3S₂².
func (s *Sample) moments() {
	var sum, squares, d2, d4 float64
	unit := 1 / s.scale
	for _, repeats := range s.data.W {
		var mean, s2, s4 float64
		for _, w := range repeats {
			mean += w - s.center
		}
		count := float64(len(repeats))
		mean /= count
		for _, w := range repeats {
			e := (w - s.center - mean) * unit
			s2 += e * e
			s4 += e * e * e * e
		}
		mean *= unit
		sum += count * mean
		squares += count*mean*mean + s2
		d2 += count * s2
		d4 += count*s4 + 3*s2*s2
	}
	m := float64(s.measurements)
	s.varW = (squares - sum*sum/m) / (m - 1)
	s.m2 = d2 / s.pairs / 2
	s.m4 = (d4/s.pairs - 6*s.m2*s.m2) / 2

	s.meanY = 0
	for _, y := range s.data.Y {
		s.meanY += y
	}
	s.meanY /= float64(len(s.data.W))
}

func finite(v float64) bool { return v-v == 0 }
