package anova

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/simstudy/internal/numeric/stats"
)

// X and the error have the variances 4 and 1, and the raters are drawn afresh for each study.
func TestIntervalsWithRatersCover(t *testing.T) {
	const studies, level = 1000, 0.95
	for _, c := range []struct {
		subjects, raters int
		raterSD, missing float64
	}{{30, 2, 1, 0}, {30, 4, 0.3, 0}, {200, 3, 2, 0}, {40, 6, 1, 0.4}} {
		r, held := rand.New(rand.NewPCG(1, 2)), map[string]float64{}
		for range studies {
			shifts := make([]float64, c.raters)
			for i := range shifts {
				shifts[i] = c.raterSD * r.NormFloat64()
			}
			d := Data{W: make([][]float64, c.subjects), Raters: make([][]int, c.subjects)}
			for j := range d.W {
				x := 2 * r.NormFloat64()
				for rater, shift := range shifts {
					if rater == j%c.raters || r.Float64() >= c.missing {
						d.W[j], d.Raters[j] = append(d.W[j], x+shift+r.NormFloat64()), append(d.Raters[j], rater)
					}
				}
			}
			a := New(d, math.NaN(), false)
			spread, variance := a.RaterSpread(), c.raterSD*c.raterSD
			count := func(name string, i stats.Interval, truth float64) {
				held[name] += 0
				if i.Low <= truth && truth <= i.High {
					held[name] += 1.0 / studies
				}
			}
			count("mean", a.Mean(level).Widened(spread.Margin(level)), 0)
			count("consistency", a.Reliability(level), 0.8)
			count("agreement", spread.Agreement(a.Reliability(level), a.ErrorSD(level).Estimate, level), 4/(5+variance))
			count("the raters' SD", spread.SD(level), c.raterSD)
			count("the whole error's SD", spread.WholeErrorSD(a.ErrorSD(level), level), math.Sqrt(1+variance))
		}
		t.Logf("%+v: %v", c, held)
		for name, share := range held {
			if share < 0.92 {
				t.Errorf("%+v: %s is covered %.1f%% of the time", c, name, 100*share)
			}
		}
	}
}
