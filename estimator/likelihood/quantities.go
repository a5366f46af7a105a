package likelihood

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/internal/numeric/search"
)

// undersmoothed is the log-spline refitted with a far smaller penalty, which leaves it little
// bias. Intervals for quantities of X are centred on it, and widened if need be to hold the estimate.
type undersmoothed struct {
	*density.Estimate
	// perturbations are those of its masses.
	perturbations perturbations
	// belowSE is the standard error of the mass under each edge of a bin.
	belowSE []float64
}

// The refit has undersmoothing times the penalty, and undersmoothedPenaltyShare of that counts in its
// variance. They trade the intervals' width against their coverage beside sharp features.
const undersmoothing, undersmoothedPenaltyShare = 3e-4, 0.1

// Hidden detail mostly cancels in a share or a moment, so their limit on λ is integralsLambdaFactor times a band's.
const integralsLambdaFactor = 10

func (e *Estimate) undersmoothed() *undersmoothed {
	if e.cachedUndersmoothed != nil {
		return e.cachedUndersmoothed
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	e.errorFit.Fill(&w.table, e.data.Whole(), false)
	limit := integralsLambdaFactor * e.mostLambda()
	spline := e.errorFit.LogSpline.Undersmoothed(&w.density, undersmoothing, limit)
	// As far as the limit sets the penalty, the error may hide detail that it smooths away, and so all of it counts.
	limited := 1 / (1 + limit/(undersmoothing*e.errorFit.LogSpline.Lambda()))
	share := undersmoothedPenaltyShare + (1-undersmoothedPenaltyShare)*limited
	ofMass, _ := stages{e.data, e.errorFit, spline, nil, w}.perturb(share)
	ofBelow := make(perturbations, len(ofMass))
	for k, change := range ofMass {
		ofBelow[k] = append([]float64{0}, change...) // nothing is under the first edge
		floats.CumSum(ofBelow[k], ofBelow[k])
	}
	e.cachedUndersmoothed = &undersmoothed{density.NewEstimate(e.grid, spline.Mass()), ofMass, ofBelow.standardErrors()}
	return e.cachedUndersmoothed
}

// Above implements [estimator.Quantities].
func (e *Estimate) Above(x, level float64) (estimator.Interval, error) {
	z, err := criticalValue(level)
	if err != nil {
		return estimator.Interval{}, err
	}
	if math.IsNaN(x) {
		return estimator.Interval{}, errors.New("the value is not a number")
	}
	at := e.standard(x)
	below := e.below(at, z)
	if margin := e.raterMargin(level) / e.data.Scale; margin > 0 {
		below = allowingFor(allowingFor(below, e.density.Below(at-margin)), e.density.Below(at+margin))
		below.Low, below.High = max(below.Low, 0), min(below.High, 1)
	}
	if e.sign < 0 {
		return below, nil
	}
	return estimator.Interval{Estimate: 1 - below.Estimate, Low: 1 - below.High, High: 1 - below.Low}, nil
}

// Where no more than fewSubjects lie beyond a value, the variance of its share says little. So the subjects count as
// at most maxEfficiency times as many exact values there. That limit rises in proportion to the number beyond.
const fewSubjects, maxEfficiency = 5, 1.5

// below returns the share of X under x, which is in standard units. The interval is
// Wilson's, for the number of exact values of X that would give the same variance.
func (e *Estimate) below(x, z float64) estimator.Interval {
	estimate := e.density.Below(x)
	var atZero float64 // the share that may lie there, which is under x unless a known bound rules it out
	if zero := e.data.Standard(0); x >= zero && e.bounds.Low <= zero {
		atZero = e.mostNever(z)
	}
	if x <= e.bounds.Low || x >= e.bounds.High {
		return interval(estimate, estimate, max(estimate, atZero))
	}
	refit := e.undersmoothed()
	p := refit.Below(x)
	beyond := min(p, 1-p) * e.data.Size
	n := maxEfficiency * e.data.Size * max(1, beyond/fewSubjects)
	if p*(1-p) > 0 {
		se := grid.Linear(refit.belowSE, e.grid.Position(x))
		n = min(n, p*(1-p)/(se*se))
	}
	shift := z * z / n
	center := (p + shift/2) / (1 + shift)
	half := math.Sqrt(shift*p*(1-p)+shift*shift/4) / (1 + shift)
	share := interval(estimate, center-half, center+half)
	share = allowingFor(share, e.belowIfAbrupt(x, estimate))
	for _, stretch := range e.tailStretches() {
		share = allowingFor(share, e.density.Below(e.stretched(x, stretch)))
	}
	return interval(estimate, max(share.Low, 0), min(max(share.High, atZero), 1))
}

// Quantile implements [estimator.Quantities]. The interval is the values at which that for the
// share holds p. For a p too far out for so few subjects, one end is infinite, or the known bound.
func (e *Estimate) Quantile(p, level float64) (estimator.Interval, error) {
	z, err := criticalValue(level)
	if err != nil {
		return estimator.Interval{}, err
	}
	if !(p > 0 && p < 1) {
		return estimator.Interval{}, fmt.Errorf("a quantile's share must be between 0 and 1, not %g", p)
	}
	p = e.sign.share(p)
	const halvings = 50 // about all the bits of a float64
	first, last := e.grid.At(0), e.grid.At(float64(len(e.grid.X)))
	estimate, _ := search.Bisect(func(x float64) bool { return e.density.Below(x) < p }, first, last, halvings)
	holdsP := func(x float64) bool {
		share := e.below(x, z)
		return share.Low <= p && p <= share.High
	}
	// end walks out from the estimate, a bin at a time, to where the share's interval first fails to hold p.
	end := func(direction, bound float64) float64 {
		for inside := estimate; inside >= first && inside <= last; {
			next := e.grid.At(e.grid.Position(inside) + direction)
			if !holdsP(next) {
				inside, _ = search.Bisect(holdsP, inside, next, halvings)
				return inside
			}
			inside = next
		}
		return bound
	}
	return e.intervalOfX(estimate, end(-1, e.bounds.Low), end(1, e.bounds.High), level), nil
}
