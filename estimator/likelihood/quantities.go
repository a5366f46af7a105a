package likelihood

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/search"
)

// looseFit is the log-spline with a far smaller penalty, which leaves it little bias. Intervals
// for quantities of X are centred on it, and widened if need be to hold the estimate.
type looseFit struct {
	*density
	changes changes
	// shareSD is the standard error of the mass under each edge of a cell.
	shareSD []float64
}

// loosening multiplies the penalty, and looseShare of that counts in the variance.
const loosening, looseShare = 3e-4, 0.1

func (e *Estimate) looseFit() *looseFit {
	if e.loose != nil {
		return e.loose
	}
	w := borrow()
	defer workspaces.Put(w)
	w.table.fill(e.learner.errorModel, part{e.data, 1}, false)
	f := e.learner.pilot.loosened(&w.density, loosening)
	e.loose = &looseFit{density: newDensity(e.grid, f.mass())}
	e.loose.changes, _ = e.changesOf(w, f, looseShare, nil)
	var shares changes
	for _, c := range e.loose.changes {
		shares = append(shares, floats.CumSum(make([]float64, len(c)+1), append([]float64{0}, c...)))
	}
	e.loose.shareSD = shares.sds()
	return e.loose
}

// holding returns the interval, widened to hold the estimate.
func holding(estimate, low, high float64) estimator.Interval {
	return estimator.Interval{Estimate: estimate, Low: min(low, estimate), High: max(high, estimate)}
}

// Above implements [estimator.Quantities].
func (e *Estimate) Above(x, level float64) (estimator.Interval, error) {
	z, err := normalLimit(level)
	if err != nil {
		return estimator.Interval{}, err
	} else if math.IsNaN(x) {
		return estimator.Interval{}, errors.New("the value is not a number")
	}
	below := e.below(e.data.standard(x), z)
	return estimator.Interval{Estimate: 1 - below.Estimate, Low: 1 - below.High, High: 1 - below.Low}, nil
}

// below returns the share of X under x, which is in standard units. The interval is
// Wilson's, for as many subjects as would give that variance if X were seen.
func (e *Estimate) below(x, z float64) estimator.Interval {
	own, share := e.density.below(x), e.looseFit().below(x)
	if x <= e.support.low || x >= e.support.high {
		return holding(own, own, own)
	}
	// Beyond the last few subjects the variance says nothing, so there they count for little more than their number.
	n := 1.5 * e.data.size * max(1, min(share, 1-share)*e.data.size/5)
	if sd := between(e.loose.shareSD, e.grid.position(x)); share*(1-share) > 0 {
		n = min(n, share*(1-share)/(sd*sd))
	}
	shift := z * z / n
	center, half := (share+shift/2)/(1+shift), math.Sqrt(shift*share*(1-share)+shift*shift/4)/(1+shift)
	return holding(own, max(center-half, 0), min(center+half, 1))
}

// Quantile implements [estimator.Quantities]. The interval is the values at which that for the
// share holds p. For a p too far out for so few subjects, one end is infinite, or the known bound.
func (e *Estimate) Quantile(p, level float64) (estimator.Interval, error) {
	z, err := normalLimit(level)
	if err != nil {
		return estimator.Interval{}, err
	} else if !(p > 0 && p < 1) {
		return estimator.Interval{}, fmt.Errorf("a quantile's share must be between 0 and 1, not %g", p)
	}
	first, last := e.grid.at(0), e.grid.at(float64(len(e.grid.x)))
	const halvings = 50
	estimate, _ := search.Bisect(func(x float64) bool { return e.density.below(x) < p }, first, last, halvings)
	// end walks out from the estimate, a cell at a time, to where the interval first lets go of p.
	end := func(direction, bound float64) float64 {
		holds := func(x float64) bool { i := e.below(x, z); return i.Low <= p && p <= i.High }
		for inside := estimate; inside >= first && inside <= last; {
			next := e.grid.at(e.grid.position(inside) + direction)
			if !holds(next) {
				inside, _ = search.Bisect(holds, inside, next, halvings)
				return inside
			}
			inside = next
		}
		return bound
	}
	return e.interval(estimate, end(-1, e.support.low), end(1, e.support.high)), nil
}
