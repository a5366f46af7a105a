package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
)

// Cheapest returns the ranking at about the least budget whose best plan has a median ISE of at
// most wanted. No budget over limit is tried, and a limit of zero stands for a default.
//
// It searches twice: roughly, with races of few datasets, and then from there with full races.
func (p Planner) Cheapest(ctx context.Context, wanted, limit float64) (*Ranking, error) {
	const (
		// The budget starts at, and by default stays between, the costs of so many subjects measured twice.
		startSubjects                = 100
		fewestSubjects, mostSubjects = 5, 50_000
		// startExponent is a guess within the range that the search allows.
		startExponent = -0.5
		// The rough search has a low cap, so its medians are noisy and it needs a wide tolerance.
		roughCap       = 2 * firstLook
		roughTolerance = 5 * iseTolerance
	)
	if err := p.check(); err != nil {
		return nil, err
	}
	if scores := p.Grid.Scores; len(scores) > 0 && scores[0] != "ise" {
		return nil, fmt.Errorf("--ise is a median ISE to reach, so it cannot go with --score %s: give a --budget alone", scores[0])
	}
	if !(wanted > 0 && limit >= 0) || math.IsInf(wanted+limit, 0) {
		return nil, fmt.Errorf("the wanted ISE (%g) and any budget (%g) must be positive", wanted, limit)
	}
	limit = cmp.Or(limit, mostSubjects*p.unitCost())
	s := budgetSearch{
		wanted:   wanted,
		floor:    min(fewestSubjects*p.unitCost(), limit),
		limit:    limit,
		budget:   min(startSubjects*p.unitCost(), limit),
		exponent: startExponent,
	}
	rough := p
	rough.Cap = min(p.Cap, roughCap)
	if _, err := s.run(ctx, rough, roughTolerance); err != nil {
		return nil, err
	}
	r, err := s.run(ctx, p, iseTolerance)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, s.outOfReach()
	}
	r.Wanted = wanted
	r.Fits = s.fits
	return r, nil
}

// iseTolerance is how far below the wanted ISE the answer may be, as a share of it.
// It keeps the cost within about 5% of the least.
const iseTolerance = 0.02

// budgetSearch solves ISE(budget) = wanted for the best plan's median ISE, which is about
// proportional to budget^exponent. It is a secant method on the log scale, guarded by bisection.
type budgetSearch struct {
	wanted float64
	// budget is the next to try. It stays between floor and limit.
	budget, floor, limit float64
	exponent             float64
	// last is the latest race, and fits counts the fits of all the races.
	last *Ranking
	fits int
}

// run races at one budget after another, until the best median is at most tolerance below the
// wanted ISE, or a budget at most tolerance lower has fallen short. It returns the cheapest race
// that reached the wanted ISE, or nil if none did.
func (s *budgetSearch) run(ctx context.Context, p Planner, tolerance float64) (cheapest *Ranking, err error) {
	const (
		maxRaces = 12 // since noise may keep the search from converging
		maxStep  = 8  // as a factor of the budget, since the power law is only rough
	)
	target := s.wanted * (1 - iseTolerance/2) // the middle of what is acceptable
	tooLow := 0.0                             // the latest budget that fell short
	for range maxRaces {
		r, err := p.Rank(ctx, s.budget)
		if err != nil {
			return nil, err
		}
		s.record(r)
		median := r.best().Value
		if median <= s.wanted {
			cheapest = r
		} else {
			tooLow = r.Budget
		}
		if r.Budget*median/s.wanted > s.limit*(1+tolerance) { // even ISE ∝ 1/budget would not do
			return nil, s.outOfReach()
		}

		step := math.Pow(target/median, 1/s.exponent)
		next := r.Budget * clamp(step, 1.0/maxStep, maxStep)
		if cheapest != nil && (next <= tooLow || next >= cheapest.Budget) { // outside the bracket, so bisect
			next = math.Sqrt(max(tooLow, s.floor) * cheapest.Budget)
		}
		s.budget = clamp(next, s.floor, s.limit)

		closeInISE := cheapest != nil && cheapest.best().Value >= s.wanted*(1-tolerance)
		closeInCost := cheapest != nil && tooLow >= cheapest.Budget*(1-tolerance)
		if closeInISE || closeInCost || s.budget == r.Budget {
			break
		}
	}
	return cheapest, nil
}

// record counts a race's fits, and estimates the exponent from it and the race before.
func (s *budgetSearch) record(r *Ranking) {
	const (
		// minLogRatio keeps two budgets far enough apart for noise not to swamp the estimate.
		minLogRatio = 0.4
		// The ISE falls no faster than 1/budget, and an exponent near zero would give huge steps.
		steepest, flattest = -1, -0.15
	)
	if s.last != nil {
		if logRatio := math.Log(r.Budget / s.last.Budget); math.Abs(logRatio) > minLogRatio {
			slope := math.Log(r.best().Value/s.last.best().Value) / logRatio
			s.exponent = clamp(slope, steepest, flattest)
		}
	}
	s.last = r
	s.fits += r.Fits
}

func (s *budgetSearch) outOfReach() error {
	return fmt.Errorf("no plan reaches an ISE of %g within a budget of %g (--budget sets that limit): a trial at %.6g gave %.3g at best, "+
		"and ISE falls no faster than the budget rises",
		s.wanted, s.limit, s.last.Budget, s.last.best().Value)
}

func clamp[T cmp.Ordered](x, low, high T) T { return min(max(x, low), high) }
