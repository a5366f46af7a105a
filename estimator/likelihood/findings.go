package likelihood

import (
	"math"
)

// Findings are what a fit learned of the measurements, in their units. A flaw that
// was not found is zero. An error shared by all of a subject's repeats can never be found.
type Findings struct {
	// TrueSD is that of X.
	TrueSD float64 `json:"true_sd"`
	// ErrorSD is that of one reading's error, over all subjects. It leaves out outliers and rounding.
	ErrorSD float64 `json:"error_sd"`
	// LowSD, MiddleSD and HighSD are that at the 10%, 50% and 90% quantiles of X, if it depends on the level.
	LowSD    float64 `json:"low_sd"`
	MiddleSD float64 `json:"middle_sd"`
	HighSD   float64 `json:"high_sd"`
	// VisitSD is that of the part of the error that a visit's readings share.
	VisitSD float64 `json:"visit_sd"`
	// Skewness and Kurtosis are those of the rest. The latter is 3 for a normal error, and
	// at most about 5.7 for a symmetric one. It is zero if the law was given.
	Skewness float64 `json:"skewness"`
	Kurtosis float64 `json:"kurtosis"`
	// Outliers is the share of errors that are far larger, and OutlierSD their SD.
	Outliers  float64 `json:"outliers"`
	OutlierSD float64 `json:"outlier_sd"`
	// Drift is the shift from each reading to the next. X is the level of the first.
	Drift float64 `json:"drift"`
	// Rounding is the unit that all readings keep to.
	Rounding float64 `json:"rounding"`
	// Heaped is the share of readings that were rounded further, to multiples of Heaping.
	Heaped  float64 `json:"heaped"`
	Heaping float64 `json:"heaping"`
	// Floor is the lowest reading, if so many pile up there that they were taken to be at most that.
	Floor *float64 `json:"floor"`
	// LowNoise and HighNoise are the SD of a continuous response about the curve, at the 10% and 90% quantiles of X.
	LowNoise  float64 `json:"low_noise"`
	HighNoise float64 `json:"high_noise"`
	// NonNormalNoise reports that it is skewed or has heavy tails.
	NonNormalNoise bool `json:"non_normal_noise"`
}

// Findings returns what was learned.
func (e *Estimate) Findings() Findings {
	l, d, p := e.learner, e.data, &e.learner.parameters
	low, high := e.grid.quantile(strip{0, e.density.mass}, 0.1), e.grid.quantile(strip{0, e.density.mass}, 0.9)
	f := Findings{
		TrueSD:  e.trueSD(),
		VisitSD: math.Sqrt(p[shared]) * l.unit * d.scale, Drift: p[drift] * l.unit * d.scale,
		Rounding: d.record.Unit * d.scale, Heaped: d.record.Share, Heaping: d.record.Heaps.Step * d.scale,
	}
	if !math.IsInf(d.record.Floor, 0) {
		f.Floor = new(math.Round(d.original(d.record.Floor)/d.scale*1e12) * d.scale / 1e12) // so that zero is exact
	}
	own := e.ownSD(p, e.density.mass) * d.scale
	if f.ErrorSD = math.Hypot(own, f.VisitSD); l.varies() {
		at := func(x float64) float64 { return math.Hypot(p.sdAt(d.sdTermsAt(x))*d.scale, f.VisitSD) }
		f.LowSD, f.MiddleSD, f.HighSD = at(low), at(e.grid.quantile(strip{0, e.density.mass}, 0.5)), at(high)
	}
	if l.fitted[tails] {
		h := newHyperbolic(p[tails], p[skew])
		f.Skewness, f.Kurtosis = h.skewness, h.kurtosis
		// The prior holds the share down. The score is how many more outliers the posterior expects than that share would give.
		readings := min(d.size, mostLearning) * d.repeats
		if share := math.Exp(p[outliers]) + l.gradient[outliers]/readings; share > max(0.8/readings, 1e-3) {
			f.Outliers, f.OutlierSD = share, math.Exp(p[outlierSize])*own
		}
	}
	if c := e.curve; c != nil && !d.binary {
		f.LowNoise, f.HighNoise, f.NonNormalNoise = c.noiseSD(low)*d.response.scale, c.noiseSD(high)*d.response.scale, c.noise.mixed
	}
	return f
}

// ownSD returns the root mean square, over subjects, of the error that a visit does not share.
func (e *Estimate) ownSD(p *parameters, mass []float64) float64 {
	l, d, variance := e.learner, e.data, 0.0
	switch {
	case d.ErrorSD != nil:
		for _, s := range d.subjects {
			variance += d.weight(s.index) / d.size * math.Pow(d.ErrorSD[s.index]/d.scale, 2)
		}
	case l.first.known || !l.varies() && l.free[l.cells.above(0)] == 0: // or too small for the grid to show
		return l.first.within
	default:
		for i, x := range e.grid.x {
			variance += mass[i] * math.Pow(p.sdAt(d.sdTermsAt(x)), 2)
		}
	}
	return math.Sqrt(variance)
}
