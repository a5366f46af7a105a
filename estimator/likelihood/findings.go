package likelihood

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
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
	// from 2 to 5.7 for a symmetric one. It is zero if the law was given, or the readings are amounts.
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
	// If a gap parts the pile from the other readings, it is the lowest of those.
	Floor *float64 `json:"floor"`
	// Ceiling is likewise the highest reading, if those were taken to be at least that.
	Ceiling *float64 `json:"ceiling"`
	// Count reports that the response was fitted as one, with the log link.
	Count bool `json:"count"`
	// LowNoise and HighNoise are the SD of a continuous response or a count about the curve, at the 10% and 90% quantiles of X.
	LowNoise  float64 `json:"low_noise"`
	HighNoise float64 `json:"high_noise"`
	// NonNormalNoise reports that it is skewed or has heavy tails.
	NonNormalNoise bool `json:"non_normal_noise"`
	// Overruled reports that the fit's mean or SD of X was at odds with that of the analysis of variance.
	// [Estimate.Mean] and [Estimate.SD] then give the latter's.
	Overruled bool `json:"overruled"`
	// DriftRestarts reports that the drift starts afresh at each visit.
	DriftRestarts bool `json:"drift_restarts"`
	// Serial is the correlation of each error with the one before.
	Serial float64 `json:"serial"`
	// Individual is the SD of the logarithms of the subjects' own error SDs.
	Individual float64 `json:"individual"`
	// Usual reports that the readings were fitted as amounts, and Zeros is the share of them that are zero. ErrorSD then counts the zeros.
	Usual bool    `json:"usual"`
	Zeros float64 `json:"zeros"`
	// AmountCV is the coefficient of variation of the readings that are not zero, for a subject at the mean.
	AmountCV float64 `json:"amount_cv"`
	// If some are zero, the logit of a subject's chance of one that is not is ChanceLogit + ChanceSlope·log(X/the mean), plus a normal term with the SD ChanceSD.
	ChanceLogit float64 `json:"chance_logit"`
	ChanceSlope float64 `json:"chance_slope"`
	ChanceSD    float64 `json:"chance_sd"`
}

// Findings returns what was learned.
func (e *Estimate) Findings() Findings {
	d, model, mass := e.data, e.errorFit, e.density.Mass
	f := Findings{
		TrueSD:   stat.PopStdDev(e.grid.X, mass) * d.Scale,
		VisitSD:  model.VisitSD() * d.Scale,
		Drift:    e.sign.times(model.Drift() * d.Scale),
		Rounding: d.Recording.Unit * d.Scale,
		Heaped:   d.Recording.Share,
		Heaping:  d.Recording.Heaps.Step * d.Scale,

		Overruled:     e.checks.Overruled,
		DriftRestarts: model.Drift() != 0 && d.Places != nil,
		Serial:        model.Serial(),
		Individual:    model.Individual(),
		Usual:         d.Usual,
		Zeros:         d.Amounts.ZeroShare,
	}
	if d.Usual {
		f.AmountCV = model.AmountCV()
		f.ChanceLogit, f.ChanceSlope, f.ChanceSD = model.Chance()
	}
	floor, ceiling := e.sign.ends(d.Piles.Low, d.Piles.High)
	f.Floor, f.Ceiling = e.pileAt(floor), e.pileAt(ceiling)

	withinSD := model.WithinSD(model.Parameters(), mass) * d.Scale
	f.ErrorSD = math.Hypot(withinSD, f.VisitSD)
	quantile := func(p float64) float64 { return e.grid.Quantile(linalg.Dense(mass), e.sign.share(p)) }
	if d.Usual && e.checks.Analysis != nil { // which owes nothing to the tail of a law
		const anyLevel = 0.5
		f.ErrorSD = e.checks.Analysis.ErrorSD(anyLevel).Estimate
	}
	if model.SDVaries() && !d.Usual {
		sdAt := func(p float64) float64 { return math.Hypot(model.SDAt(quantile(p))*d.Scale, f.VisitSD) }
		f.LowSD, f.MiddleSD, f.HighSD = sdAt(0.1), sdAt(0.5), sdAt(0.9)
	}
	if !model.Initial.Known && !d.Usual {
		f.Skewness, f.Kurtosis = model.Shape()
		f.Skewness = e.sign.times(f.Skewness)
		f.Outliers = model.SeenOutliers()
	}
	if f.Outliers > 0 {
		_, size := model.Parameters().Outliers()
		f.OutlierSD = size * withinSD
	}
	if e.curve != nil {
		f.Count = e.curve.OfCounts()
		f.LowNoise, f.NonNormalNoise = e.curve.Noise(quantile(0.1))
		f.HighNoise, _ = e.curve.Noise(quantile(0.9))
	}
	return f
}

// pileAt returns a floor or a ceiling, or nil if it is infinite.
func (e *Estimate) pileAt(limit float64) *float64 {
	if math.IsInf(limit, 0) {
		return nil
	}
	const steps = 1e12 // to the scale. Rounding to these undoes the error of standardising, so that zero is exact.
	return new(math.Round(limit/e.data.Scale*steps)*e.data.Scale/steps + 0)
}
