package design

import (
	"context"
	"fmt"
	"math"
)

const (
	// roughCap is the cap while the budget is still far from the answer.
	roughCap = 320
	// The search starts at the cost of this many subjects measured twice…
	startSubjects = 100
	// …and unless told otherwise stays between the costs of these many.
	leastSubjects, mostSubjects = 5, 50_000
	// closeEnough is how far below the wanted ISE the answer may be.
	closeEnough = 0.02
	maxRaces    = 12
)

// Cheapest returns the ranking at about the least budget whose best plan has a
// median ISE of at most wanted. A limit of zero leaves the highest budget to it.
func (p Planner) Cheapest(ctx context.Context, wanted, limit float64) (*Ranking, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if scores := p.Grid.Scores; len(scores) > 0 && scores[0] != "ise" {
		return nil, fmt.Errorf("--ise is a median ISE to reach, so it cannot go with --score %s: give a --budget alone", scores[0])
	}
	if !(wanted > 0 && limit >= 0) || math.IsInf(wanted+limit, 0) {
		return nil, fmt.Errorf("the wanted ISE (%g) and any budget (%g) must be positive", wanted, limit)
	}
	unit := p.unitCost()
	if limit == 0 {
		limit = mostSubjects * unit
	}
	s := budgetSearch{wanted: wanted, floor: min(leastSubjects*unit, limit), limit: limit, budget: min(startSubjects*unit, limit), slope: -0.5}
	rough := p
	rough.Cap = min(p.Cap, roughCap)
	if _, err := s.run(ctx, rough, 5*closeEnough); err != nil {
		return nil, err
	}
	r, err := s.run(ctx, p, closeEnough)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, s.outOfReach()
	}
	r.Wanted, r.Fits = wanted, s.fits
	return r, nil
}

// budgetSearch follows the best plan's ISE, which falls about as a power of the budget.
type budgetSearch struct {
	wanted, floor, limit float64
	// budget is the next to try, and slope the power.
	budget, slope float64
	last          *Ranking
	fits          int
}

// run races at one budget after another until the best median is within slack
// below the wanted ISE. It returns the cheapest race that reached it, if any.
func (s *budgetSearch) run(ctx context.Context, p Planner, slack float64) (cheapest *Ranking, err error) {
	short := 0.0 // the highest budget that fell short
	for range maxRaces {
		r, err := p.Rank(ctx, s.budget)
		if err != nil {
			return nil, err
		}
		s.learn(r)
		median := r.Entries[0].Value
		if median <= s.wanted {
			cheapest = r
		} else if short = r.Budget; r.Budget*median/s.wanted > s.limit*(1+slack) { // even ISE ∝ 1/budget would not do
			return nil, s.outOfReach()
		}
		next := r.Budget * min(max(math.Pow(s.wanted*(1-closeEnough/2)/median, 1/s.slope), 0.125), 8)
		if cheapest != nil && (next >= cheapest.Budget || next <= short) {
			next = math.Sqrt(max(short, s.floor) * cheapest.Budget)
		}
		s.budget = min(max(next, s.floor), s.limit)
		if s.budget == r.Budget || cheapest != nil && (cheapest.Entries[0].Value >= s.wanted*(1-slack) || short >= cheapest.Budget*(1-slack)) {
			break
		}
	}
	return cheapest, nil
}

// learn takes the slope from two races far enough apart for noise not to swamp it.
func (s *budgetSearch) learn(r *Ranking) {
	if s.last != nil {
		if apart := math.Log(r.Budget / s.last.Budget); math.Abs(apart) > 0.4 {
			s.slope = min(max(math.Log(r.Entries[0].Value/s.last.Entries[0].Value)/apart, -1), -0.15)
		}
	}
	s.last, s.fits = r, s.fits+r.Fits
}

func (s *budgetSearch) outOfReach() error {
	return fmt.Errorf("no plan reaches an ISE of %g within a budget of %g (--budget sets that limit): a trial at %.6g gave %.3g at best, "+
		"and ISE falls no faster than the budget rises",
		s.wanted, s.limit, s.last.Budget, s.last.Entries[0].Value)
}
