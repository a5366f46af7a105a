package estimator

import (
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/vec"
	"example.com/simstudy/internal/numeric/visits"
)

// Sample is a dataset made ready for fitting, and the workspace of the fits.
// The zero value is empty; fill it with Reset.
//
// Inside, measurements are standardised as (W − center)/scale, which puts them
// in [−½, ½]. That is why no constant in this package depends on their units.
type Sample struct {
	data          Data
	repeats       [][]float64 // see Repeats
	visits        visits.Means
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

	source rand.PCG
	random *rand.Rand
}

// workspace is scratch memory that no call keeps anything in.
type workspace struct {
	registers  *registers
	phasors    []phasor
	projection []vec.Projection
	kernel     []float64
	sums       []vec.Sums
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
	s.data, s.repeats = d, nil
	s.Seed(0)
	for _, p := range s.pools {
		p.takeBack()
	}
	for i := range s.layouts {
		s.layouts[i].built = false
	}
	if s.work == nil {
		s.work = &workspace{registers: new(registers)}
	}
	if err := s.prepare(); err != nil {
		s.data = Data{}
		return err
	}
	return nil
}

// prepare checks s.data, and works out what every fit needs of it.
func (s *Sample) prepare() error {
	if err := s.data.checkColumns(); err != nil {
		return err
	}
	readings := s.data.W
	if who := s.data.Raters; who != nil {
		if err := s.standardise(readings); err != nil { // which checks them
			return err
		}
		readings = raters.Fit(readings, who).Removed(readings, who)
	}
	repeats := s.visits.Of(readings, s.data.Visits)
	if err := s.standardise(repeats); err != nil {
		return err
	}
	s.repeats = repeats
	s.moments()
	s.sortSubjects()
	return nil
}

// Data returns what the sample was made from.
func (s *Sample) Data() Data { return s.data }

// Repeats returns what the kernel estimators take as each subject's repeats: its measurements
// less any raters' shifts, or if there are visits, the mean of those at each. They must not be changed.
func (s *Sample) Repeats() [][]float64 { return s.repeats }

// Rand returns the stream that an estimator must draw any random numbers from.
// In a simulation it starts afresh for each fit, from the seed, the cell and the
// dataset, so results do not depend on workers, shards or other estimators.
func (s *Sample) Rand() *rand.Rand {
	if s.random == nil {
		s.random = rand.New(&s.source)
	}
	return s.random
}

// Seed restarts [Sample.Rand]. Reset seeds it with zero.
func (s *Sample) Seed(seed uint64) { s.source.Seed(seed, seed^0x9e3779b97f4a7c15) }

// Variance returns the variance of all the repeats.
func (s *Sample) Variance() float64 { return s.varW * s.scale * s.scale }

// ErrorVariance returns half the mean squared difference between repeats. It is
// NaN if no subject was measured twice.
func (s *Sample) ErrorVariance() float64 { return s.m2 * s.scale * s.scale }

// ErrorKurtosis returns E U⁴/(E U²)² as the repeats give it: 3 for a normal
// error and 6 for a Laplace one. It is NaN if they do not differ.
func (s *Sample) ErrorKurtosis() float64 { return s.m4 / (s.m2 * s.m2) }

func (s *Sample) regression() bool { return s.data.estimand().Kind == Curve }

func (s *Sample) standard(x float64) float64 { return (x - s.center) / s.scale }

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
	for _, repeats := range s.repeats {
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
	s.meanY /= float64(len(s.repeats))
}

func finite(v float64) bool { return v-v == 0 }
