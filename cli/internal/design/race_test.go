package design

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// idle estimates zero everywhere, at no cost.
type idle struct{ estimator.NoBandwidth }

func (idle) Fit(*estimator.Sample, estimator.Bandwidth) (estimator.Estimate, error) {
	return idle{}, nil
}

func (idle) Eval(dst, _ []float64) error {
	clear(dst)
	return nil
}

func (idle) Transform(dst *estimator.Transform, _, _ float64) error {
	dst.Step, dst.Values = 1, dst.Values[:0]
	return nil
}

// rigged is a lognormal loss whose median is known for every plan. A median of NaN fails on the larger 60%.
type rigged struct {
	sd     float64
	median func(d estimator.Data) float64
}

func (rigged) Target(*score.Truth) (float64, error) { return 0, nil }

func (r rigged) Measure(_ *score.Truth, s *estimator.Sample, _ estimator.Estimate) (estimator.Interval, error) {
	z, median := s.Rand().NormFloat64(), r.median(s.Data())
	if math.IsNaN(median) {
		median = 1
		if z > -0.25 {
			return estimator.Interval{}, errors.New("too hard")
		}
	}
	return score.Value(median * math.Exp(r.sd*z)), nil
}

func (r rigged) planner(repeats ...string) Planner {
	catalog := scenarios.Builtin().With(scenarios.Catalog{
		Estimators: []scenarios.Estimator{{Name: "idle", New: scenarios.Always(idle{}), NoBandwidth: true, NeedsRepeats: true}},
		Scores:     []scenarios.Score{{Name: "rigged", Loss: true, New: func(float64) score.Score { return r }}},
	})
	return Planner{
		Catalog: catalog, SubjectCost: 1, Cap: 1280, Seed: 1,
		Grid: scenarios.Grid{Estimators: []string{"idle"}, Scores: []string{"rigged"}, Repeats: repeats},
	}
}

func mostRepeats(d estimator.Data) float64 {
	return float64(len(slices.MaxFunc(d.W, func(a, b []float64) int { return len(a) - len(b) })))
}

// One plan of twelve is the best: by a hair, which makes it easiest to call it worse,
// or by just over the margin, which makes it easiest to settle on another.
func TestMeasuredTheRaceErrsInUnderOneRunOfTwenty(t *testing.T) {
	if testing.Short() {
		t.Skip("runs thousands of races")
	}
	for _, c := range []struct {
		lead       float64
		cap, races int
	}{{1.001, 1280, 200}, {1.021, 1280, 200}, {1.001, 20, 1000}, {1.001, 160, 600}} {
		lead, races := c.lead, simtest.Size(c.races/2, c.races)
		p := rigged{0.25, func(d estimator.Data) float64 {
			if mostRepeats(d) == 7 {
				return 1
			}
			return lead
		}}.planner(strings.Split("2,3,4,5,6,7,8,9,10,11,12,13", ",")...)
		wrong, settled := 0, 0
		p.Cap = c.cap
		for p.Seed = range uint64(races) {
			r := rank(t, p, 2)
			best := r.Entries[slices.IndexFunc(r.Entries, func(e *Entry) bool { return e.Repeats() == "7" })]
			if r.verdict(best) == "worse" || r.Settled && best != r.Entries[0] && lead > 1+margin {
				wrong++
			}
			if r.Settled {
				settled++
			}
		}
		t.Logf("with a lead of %.1f%% and a cap of %d, %d of %d races are wrong, and %d settled", 100*(lead-1), c.cap, wrong, races, settled)
		if float64(wrong) > float64(races)*alpha {
			t.Fail()
		}
	}
}

func TestTheSearchGoesOnUntilTheBestIsInside(t *testing.T) {
	near := func(v, best float64) float64 { return 1 + math.Abs(math.Log(v/best)) }
	for want, median := range map[string]func(estimator.Data) float64{
		"48": func(d estimator.Data) float64 { return near(float64(len(d.W[len(d.W)-1])), 48) },
		"1:0.98+2:0.02": func(d estimator.Data) float64 {
			return near(float64(len(slices.Concat(d.W...))-len(d.W)), 2) * mostRepeats(d)
		},
		"6x4": func(d estimator.Data) float64 {
			if d.Visits == nil {
				return 9
			}
			visits := float64(len(slices.Compact(slices.Clone(d.Visits[0]))))
			return near(visits, 6) * near(mostRepeats(d)/visits, 4)
		},
	} {
		p := rigged{0.05, median}.planner()
		p.VisitCost = 1e-9
		if r := rank(t, p, 100.5); r.Entries[0].Repeats() != want || !r.Settled {
			t.Errorf("want %s: %s %s", want, r.Recommendation(), r.notes())
		}
	}
	endless := rigged{0.05, func(d estimator.Data) float64 { return 1 / float64(len(d.W[len(d.W)-1])) }}
	if r := rank(t, endless.planner(), 10); r.Settled || !strings.HasPrefix(r.notes()[0], "Not settled: the search ends at repeats 128") {
		t.Errorf("where more is always better: %s", r.notes())
	}
	if r := rank(t, endless.planner("2", "4"), 10); !strings.Contains(strings.Join(r.notes(), " "), "more may be better still") {
		t.Errorf("with the best at the end of a list: %s", r.notes())
	}
}

func TestLargeErrorsWantMoreThanEightRepeats(t *testing.T) {
	if testing.Short() {
		t.Skip("makes 50,000 fits")
	}
	p := planner("bimodal", "", "normal", "adaptive", 3)
	p.Grid.NSR = []float64{2}
	r := rank(t, p, 1000)
	if most := slices.MaxFunc(r.Entries, func(a, b *Entry) int { return a.rung.repeats - b.rung.repeats }); !r.Settled || r.Entries[0].rung.repeats < 12 || r.verdict(most) != "worse" {
		t.Errorf("%s The most repeats tried, %s, are %s.", r.Recommendation(), most.Repeats(), r.verdict(most))
	}
}

func TestAPlanThatFailsOnItsHardDatasetsLoses(t *testing.T) {
	p := rigged{1, func(d estimator.Data) float64 { return [...]float64{2: math.NaN(), 3: 2}[len(d.W[0])] }}.planner("2", "3")
	if r := rank(t, p, 2); r.Entries[0].Repeats() != "3" {
		t.Error(r.Recommendation())
	}
}

// At this noise some fits fail, and the median must be that of all the datasets.
func TestTheMedianISECountsFailedFits(t *testing.T) {
	p := planner("bimodal", "", "laplace", "unknown", 0)
	p.Grid.NSR, p.Grid.Repeats, p.Cap = []float64{5}, []string{"2"}, 161
	e := rank(t, p, 40).Entries[0]
	stood := stats.Sort(simtest.Run(t, p.Catalog, e.Datasets, p.Seed, p.Grid.With(scenarios.Grid{N: []int{20}})).All()[0].Scores())
	if e.Failed < 10 || e.Value != stood[80] {
		t.Errorf("with %d failures the median is %g, want %g", e.Failed, e.Value, stood[80])
	}
}
