package pilot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// Weaker flaws than these are left out, as too slight to change a plan.
const (
	minStrength = 0.01
	minOutliers = 0.0005
	minRounding = 0.3 // which adds under 1% to the error's variance
	minCensored = 0.001
)

// strengthDigits are kept of a flaw's strength.
const strengthDigits = 2

func (p *Pilot) addFlaw(name string, strength, least float64) {
	if math.Abs(strength) >= least {
		p.Flaws = append(p.Flaws, fmt.Sprintf("%s:%.*g", name, strengthDigits, strength))
	}
}

// growth returns the slope of a log SD against the standardised X, given the SD at the 10% and 90% quantiles of X.
func (p *Pilot) growth(low, high float64) float64 {
	return math.Log(high/low) * p.found.TrueSD / (p.quantile(0.9) - p.quantile(0.1))
}

// addFlaws puts each finding about the readings in the terms of --flaw. docs/flaws.md defines the strengths.
func (p *Pilot) addFlaws() error {
	f, add := p.found, p.addFlaw
	if f.Usual { // which has an error of its own
		p.addZeros()
		return nil
	}
	spread := p.growth(f.LowSD, f.HighSD)
	// The flaw outliers has errors ten times as large, so each adds 10² − 1 error variances. Its
	// share is the one that adds as much variance as was found, up to twice the share that was found.
	addedVariance := f.Outliers * (math.Pow(f.OutlierSD/f.ErrorSD, 2) - 1)
	outliers := min(addedVariance/(10*10-1), 2*f.Outliers)

	add("correlated", f.VisitSD*f.VisitSD/(f.ErrorSD*f.ErrorSD), minStrength)
	add("spread", spread, minStrength)
	if f.DriftRestarts {
		add("visitdrift", f.Drift/f.ErrorSD, minStrength)
	} else {
		add("drift", f.Drift/f.ErrorSD, minStrength)
	}
	add("individual", f.Individual, minStrength)
	add("serial", f.Serial, minStrength)
	add("raters", p.raterSD()/f.ErrorSD, minStrength)
	add("outliers", outliers, minOutliers)
	add("rounded", f.Rounding/f.ErrorSD, minRounding)
	add("heaped", f.Heaped, minStrength)
	if f.Heaped > 0 {
		atOwnSpacing := func(share float64) sampler.Flaw { return heapedTo{share, f.Heaping} }
		p.Catalog.Flaws = []scenarios.Flaw{{Name: "heaped", Parameter: "P", About: fmt.Sprintf("a share P of readings is rounded to multiples of %.6g", f.Heaping), New: atOwnSpacing}}
	}
	if limit, ok := p.limit(readings.Over, f.Ceiling); ok {
		above, err := p.shareAbove(limit)
		if err != nil {
			return err
		}
		add("ceiling", min(above, 0.99), minCensored)
	}
	limit, ok := p.limit(readings.Under, f.Floor)
	if !ok {
		return nil
	}
	above, err := p.shareAbove(limit)
	add("censored", min(1-above, 0.99), minCensored) // so that two digits never make it 1
	return err
}

// ownUnitFlaws returns the pilot's own forms of flaws, for a model in its units. Rounding of the
// strength that was found is then to the very unit, and not to a multiple of the error's SD that is near it.
func (p *Pilot) ownUnitFlaws() []scenarios.Flaw {
	f := p.found
	if f.Rounding/f.ErrorSD < minRounding {
		return p.Catalog.Flaws
	}
	found := formula.Round(f.Rounding/f.ErrorSD, strengthDigits)
	unit := formula.Round(f.Rounding, digestDigits)
	rounded := scenarios.Flaw{
		Name: "rounded", Parameter: "Q", About: fmt.Sprintf("readings are rounded to multiples of Q error SDs, or at Q = %g to the pilot's unit of %g", found, unit),
		New: func(q float64) sampler.Flaw {
			if q == found {
				return roundedTo{unit}
			}
			return sampler.Rounded{Q: q}
		},
	}
	return append(slices.Clone(p.Catalog.Flaws), rounded)
}

// raterSD returns that of the raters' shifts, or zero without raters.
func (p *Pilot) raterSD() float64 {
	if p.in.Raters == nil {
		return 0
	}
	shifts := raters.Fit(p.in.W, p.in.Raters)
	shifts.Of = p.fit.Shifts()
	return shifts.Spread(p.found.ErrorSD * p.found.ErrorSD).SD(anyLevel).Estimate
}

// limit returns the median of the data's limits on that side, or else any pile that the fit found there.
func (p *Pilot) limit(side readings.Side, pile *float64) (limit float64, ok bool) {
	var limits []float64
	for j := range p.in.W {
		for k, w := range p.in.W[j] {
			if p.in.Side(j, k) == side {
				limits = append(limits, w)
			}
		}
	}
	switch {
	case len(limits) > 0:
		return stats.Sort(limits).Median(), true
	case pile != nil:
		return *pile, true
	}
	return 0, false
}

// With returns the flaws found together with those asked for, as --flaw takes them.
// A flaw that is asked for replaces any of the same name, and "none" replaces all.
func (p *Pilot) With(asked string) string {
	if asked == store.NoFlaw {
		return asked
	}
	kept := slices.DeleteFunc(slices.Clone(p.Flaws), func(flaw string) bool {
		name, _, _ := strings.Cut(flaw, ":")
		return strings.Contains("+"+strings.ReplaceAll(asked, " ", ""), "+"+name+":")
	})
	return strings.Trim(strings.Join(kept, "+")+"+"+asked, "+")
}
