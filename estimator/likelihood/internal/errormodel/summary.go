package errormodel

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
)

// The methods here report on the error, in standard units.

// SDAt returns s(x), the SD of the error that a visit does not share, without outliers.
func (m *Model) SDAt(x float64) float64 { return m.parameters.sd(m.termsAt(x)) }

// VisitSD returns that of the error that a visit's readings share.
func (m *Model) VisitSD() float64 { return math.Sqrt(m.parameters[visitVariance]) * m.initialSD }

// Drift returns the shift from each reading to the next.
func (m *Model) Drift() float64 { return m.parameters[drift] * m.initialSD }

// Serial returns the correlation of successive errors.
func (m *Model) Serial() float64 { return m.parameters[serial] }

// Individual returns the SD of the logarithm of a subject's own factor F.
func (m *Model) Individual() float64 { return math.Sqrt(m.parameters[subjectVariance]) }

// MeanErrorSD returns the SD of a subject's mean error in bin i of X's grid, and whether the bin is narrow enough to show it.
func (m *Model) MeanErrorSD(i int) (sd float64, resolved bool) {
	return 1 / m.typical.precision[m.pad+i] / math.Sqrt(m.data.Repeats), m.typical.resolved[m.pad+i] > 0
}

// Shape returns the skewness and the kurtosis of the errors that are not outliers.
func (m *Model) Shape() (skewness, kurtosis float64) {
	return errorlaw.Mixture{Tails: m.parameters[tails], Skew: m.parameters[skew]}.Shape()
}

// Outliers returns their share, and their SD over that of the other errors.
func (p Parameters) Outliers() (share, size float64) {
	return math.Exp(p[logOutlierShare]), math.Exp(p[logOutlierSize])
}

// SeenOutliers returns the share of the readings that the posterior expects to be outliers, or zero
// if they are too few to report. The prior holds the fitted share down, and the gradient is how many
// more are expected than that share would give.
func (f *Fit) SeenOutliers() float64 {
	const minCount, minShare = 0.8, 1e-3 // one wild reading is reported, but not the law's own tail in a large sample
	readings := min(f.data.Size, MaxSubjects) * f.data.Repeats
	fitted, _ := f.parameters.Outliers()
	if share := fitted + f.gradient[logOutlierShare]/readings; share > max(minCount/readings, minShare) {
		return share
	}
	return 0
}

// SDVaries reports whether the SD depends on the true value.
func (f *Fit) SDVaries() bool { return f.fitted[sdSlope] || f.fitted[sdBend] || f.fitted[sdPower] }

// WithinSD returns the root mean square of s(X), at those parameters and masses of X. For usual amounts it is the SD of the whole error.
func (f *Fit) WithinSD(p Parameters, mass []float64) float64 {
	d := f.data
	var variance float64
	switch {
	case d.Usual:
		other := f.Clone()
		other.Set(p)
		variance = other.usualVariance(mass)
	case d.HasKnownSDs():
		for _, s := range d.Subjects {
			for k := range d.W[s.Index] {
				sd := d.KnownSD(s.Index, k)
				variance += d.Weight(s.Index) / d.Size * sd * sd / float64(len(d.W[s.Index]))
			}
		}
	case f.Initial.Known:
		return f.Initial.WithinSD
	case !f.SDVaries() && !f.showsError():
		return f.unresolvedSD()
	default:
		for i, x := range f.grid.X {
			variance += mass[i] * math.Pow(p.sd(f.termsAt(x)), 2)
		}
	}
	return math.Sqrt(variance)
}

// unresolvedSD stands in for an SD that is too small for the grid to show.
func (f *Fit) unresolvedSD() float64 {
	if f.hasVisits() {
		return f.Initial.WithinSD
	}
	if f.pooledSD == 0 {
		f.pooledSD = f.data.PooledSD(f.Drift())
	}
	if math.IsInf(f.pooledSD, 0) { // every subject has a limit
		return f.Initial.WithinSD
	}
	return f.pooledSD
}

// Variance returns that of a reading's whole error, without outliers and rounding, at those parameters and masses of X.
func (f *Fit) Variance(p Parameters, mass []float64) float64 {
	return math.Pow(f.WithinSD(p, mass), 2) + p[visitVariance]*f.initialSD*f.initialSD
}
