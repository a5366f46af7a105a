package errormodel

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

// Fit is a model whose parameters were fitted together with a log-spline density of X.
type Fit struct {
	*Model
	LogSpline *density.LogSpline
	Initial   standard.InitialError
	Converged bool

	grid  *grid.Grid // that of X, without padding
	specs [parameterCount]spec
	// fitted holds the parameters that are in the model, and tested those that it has been refitted without.
	fitted, tested parameterSet
	// barred are those that may not enter.
	barred       parameterSet
	logPosterior float64
	// rivals holds the parameters of other maxima that are nearly as high.
	rivals []Parameters
	// pooledSD is worked out when it is first needed.
	pooledSD float64

	// These are the derivatives of the profile log-likelihood, in which the log-spline is refitted at each value of the parameters.
	gradient    Parameters
	information [parameterCount]Parameters
	work        linalg.Symmetric
}

// parameterSet says of each parameter whether it is a member.
type parameterSet [parameterCount]bool

const (
	// MaxSubjects bounds those that the error is learned from. Beyond it, the form of the law is the larger doubt.
	MaxSubjects = 128_000
	// maxUsualSubjects does so for usual amounts, whose scores take far longer.
	maxUsualSubjects = 20_000
	// Many subjects are fitted a subset at a time, each subsetGrowth times as large as the last, so
	// that few passes go through many. A subset is skipped unless the final one is over minFinalRatio times as large.
	subsetGrowth, minFinalRatio = 8, 3
)

// Learn fits the error's parameters, unless the error is known, and the log-spline. It
// leaves the likelihoods of all the subjects in the objective's table.
func Learn(o *density.Objective, d *standard.Data, g *grid.Grid, initial standard.InitialError) *Fit {
	final := d.AtMost(MaxSubjects)
	if d.Usual {
		final = d.AtMost(maxUsualSubjects)
	}
	var subsets []standard.Subset
	for size := table.MergeAbove; minFinalRatio*size < final.Count(); size *= subsetGrowth {
		subsets = append(subsets, d.AtMost(size))
	}
	subsets = append(subsets, final)

	f := newFit(d, g, initial)
	for i, subjects := range subsets {
		f.fitSubset(o, subjects)
		if d.Usual {
			continue
		}
		if d.Raters != nil && (d.Selected || d.CutOffShare() > 0) {
			f.refineShifts(o, subjects)
		}
		if i == 0 && f.SDVaries() {
			f = f.againstSkew(o, subjects)
		}
		if !initial.Known {
			f = f.againstIndividual(o, subjects)
		}
	}
	if final.Count() < len(d.Subjects) {
		splineConverged := f.fitLogSpline(o, d.Whole())
		f.Converged = f.Converged && splineConverged
	}
	return f
}

func newFit(d *standard.Data, g *grid.Grid, initial standard.InitialError) *Fit {
	const padSDs = 2 // how far a visit's level may lie beyond the grid, in initial SDs
	initialSD := max(initial.SD, g.Step)
	pad := 0
	if initial.Separable {
		pad = 1 + int(min(padSDs*initialSD/g.Step, grid.MaxBins/2))
	}
	f := &Fit{
		Model:     newModel(d, g.Padded(pad), pad, initialSD),
		LogSpline: density.NewLogSpline(d, g),
		Initial:   initial,
		grid:      g,
		specs:     defaultSpecs,
	}
	f.barred = parameterSet{drift: !initial.MayDrift, serial: true}
	if d.Usual {
		var start Parameters
		start, f.fitted = f.usualStart()
		f.specs[logSD].mean = start[logSD]
		for k := range f.barred { // from entering, and from being dropped
			f.barred[k] = true
		}
		f.Set(start)
		return f
	}
	if initial.Known {
		f.law.SetKnown(initial.Law)
		// The floor gives an SD of zero a logarithm. It is under every bin's minSD near the centre.
		f.setKeepingLaw(Parameters{logSD: math.Log(max(initial.SD, g.Step/4))})
		return f
	}
	f.specs[logSD].mean = math.Log(max(initial.WithinSD, g.Step))
	f.fitted = parameterSet{
		logSD: true, tails: true, logOutlierShare: true, logOutlierSize: true,
		visitVariance: initial.Separable,
		sdPower:       initial.Power > 0,
	}
	f.Set(f.start())
	if initial.MayCorrelate && !f.hasVisits() && f.mayTakeAsExact() && f.showsError() {
		f.barred[serial], f.detailed, f.exact = false, true, true
	}
	return f
}

// start returns the parameters that match the initial estimate of the error.
func (f *Fit) start() Parameters {
	const (
		// The excess kurtosis of the main law is roughly kurtosisPerTails times its tails.
		kurtosisPerTails = 2.5
		// A trimmed sample's kurtosis is on the low side, so the tails start a little heavier than it suggests.
		tailsOffset = 0.1
		// These keep the start inside the parameters' limits.
		maxTails, maxOutlierShare = 0.8, 0.2
	)
	e := f.Initial
	return Parameters{
		logSD:           f.specs[logSD].mean,
		tails:           min(max((e.Kurtosis-3)/kurtosisPerTails, f.lowest(tails))+tailsOffset, maxTails),
		logOutlierShare: math.Log(min(e.OutlierShare, maxOutlierShare) + math.Exp(f.specs[logOutlierShare].mean)),
		logOutlierSize:  f.specs[logOutlierSize].mean,
		// Written as a difference of squares, this could come out negative after a fused multiply.
		visitVariance: (e.SD - e.WithinSD) * (e.SD + e.WithinSD) / (f.initialSD * f.initialSD),
		sdPower:       e.Power,
	}
}

// fitLogSpline fills the objective's table at the present parameters, fits the log-spline to it,
// and reports whether that converged.
func (f *Fit) fitLogSpline(o *density.Objective, subjects standard.Subset) bool {
	f.Fill(o.Table, subjects, false)
	return f.LogSpline.Fit(o)
}

// fitSubset maximises the posterior, admitting optional parameters on the way. Then it drops those that
// the subjects can do without, weakest first. It sets Converged by the last search.
func (f *Fit) fitSubset(o *density.Objective, subjects standard.Subset) {
	if f.Initial.Known {
		f.Converged = f.fitLogSpline(o, subjects)
		return
	}
	f.tested = f.barred
	value, converged := f.maximise(o, subjects)
	for {
		required := gainToStay(o.Table.Size)
		k, step := f.weakest(required)
		if k == none {
			f.logPosterior, f.Converged = value, converged
			return
		}
		before := f.parameters
		valueBefore := value
		fittedBefore := f.fitted
		f.fitted[k] = false
		f.tested[k] = true
		f.Set(f.moved(f.parameters, step, 1))
		value, converged = f.maximise(o, subjects)
		if value < valueBefore-required { // Wald's statistic misled, so the parameter is put back
			f.fitted = fittedBefore
			f.Set(before)
			value, converged = f.maximise(o, subjects)
		}
	}
}
