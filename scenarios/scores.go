package scenarios

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/score"
)

// Score is a way to judge fits. It is asked for as NAME:NUMBER, or as NAME if it
// has no Parameter.
type Score struct {
	Name string
	// Parameter is the symbol for the number, as About uses it.
	Parameter string
	About     string
	New       func(parameter float64) score.Score
	// Loss marks a score that is positive, and better when less. Losses are
	// compared as ISEs are. Any other score is compared by its RMSE.
	Loss bool
	// NeedsBands keeps the score to estimators that have Bands.
	NeedsBands bool
}

// Usage returns the score as it is written, such as tail:P.
func (s Score) Usage() string { return usage(s.Name, s.Parameter) }

func (s Score) name() string { return s.Name }

func scores() []Score {
	plain := func(s score.Score) func(float64) score.Score { return func(float64) score.Score { return s } }
	return []Score{
		{Name: "ise", About: "integrated squared error", New: plain(score.ISE{}), Loss: true},
		{Name: "iae", About: "integrated absolute error", New: plain(score.IAE{}), Loss: true},
		{Name: "sup", About: "largest error", New: plain(score.Sup{}), Loss: true},
		{Name: "quantile", Parameter: "P", About: "the P quantile of X", New: func(p float64) score.Score { return score.Quantile{P: p} }},
		{Name: "tail", Parameter: "P", About: "the share of X above its true P quantile", New: func(p float64) score.Score { return score.Tail{P: p} }},
		{Name: "above", Parameter: "VALUE", About: "the share of X above VALUE", New: func(x float64) score.Score { return score.Above{X: x} }},
		{Name: "mean", About: "the mean of X", New: plain(score.Mean{})},
		{Name: "sd", About: "the standard deviation of X", New: plain(score.SD{})},
		{Name: "reliability", About: "X's share of the variance of one reading", New: plain(score.Reliability{})},
		{Name: "point", Parameter: "X", About: "the density or curve at X", New: func(x float64) score.Score { return score.Point{X: x} }},
		{Name: "coverage", About: "the share of points at which the 95% band holds the truth", New: plain(score.Coverage{}), NeedsBands: true},
	}
}

// Scorer is a score with its parameter set.
type Scorer struct {
	// Name is the score's name in results, such as tail:0.9.
	Name             string
	Score            score.Score
	Loss, NeedsBands bool
	// Truth is the true value, in the scorers of a cell's [Fit].
	Truth float64
}

// Scorer reads a score as the --score flag takes it, or returns an error that lists the scores.
func (c Catalog) Scorer(text string) (Scorer, error) {
	t, err := parseTerm("score", c.Scores, text)
	if err != nil {
		return Scorer{}, err
	}
	s := c.Scores[t.index]
	if s.New == nil {
		return Scorer{}, fmt.Errorf("score %q has no New", s.Name)
	}
	return Scorer{Name: t.text, Score: s.New(t.parameter), Loss: s.Loss, NeedsBands: s.NeedsBands}, nil
}

func (c Catalog) addScorers(cell *Cell, g Grid) error {
	for _, text := range g.Scores {
		if err := c.addScorer(cell, text, g.ownScoresOnly); err != nil {
			return err
		}
	}
	return nil
}

// addScorer gives the score to each of the cell's fits that it can judge. It refuses the score if there
// are fits and it can judge none, unless it may have been meant for one that is not applicable here.
func (c Catalog) addScorer(cell *Cell, text string, ownOnly bool) error {
	scorer, err := c.Scorer(text)
	if err != nil {
		return err
	}
	var truth score.Truth
	truth.Set(cell.Model)
	refuse := func(why string) error {
		return fmt.Errorf("score %s cannot apply to %s: %s; the scores are %s", scorer.Name, cell.subject(), why, usages(c.Scores))
	}
	scorer.Truth, err = scorer.Score.Target(&truth)
	switch {
	case err != nil && cell.drawn && truth.Regression(): // it may be meant for the densities
		return nil
	case err != nil:
		return refuse(err.Error())
	case math.IsNaN(scorer.Truth - scorer.Truth):
		return refuse(fmt.Sprintf("its true value is %g", scorer.Truth))
	}
	_, isShare := scorer.Score.(score.Above)
	judged := false
	for i := range cell.Fits {
		switch f := &cell.Fits[i]; {
		case f.Estimator.Reference != nil:
			err = refuse(f.Estimator.Name + " is a distance, not an estimator")
		case scorer.NeedsBands && !f.Estimator.Supports().Bands:
			err = refuse(f.Estimator.Name + " has no bands, which the option bands=200 would give it")
		case isShare && truth.Regression() && !modelsX(f.Estimator):
			err = refuse(f.Estimator.Name + " gives no shares of X beside a curve, as likelihood does")
		case ownOnly && isMoment(scorer.Score) && !modelsX(f.Estimator):
		default:
			f.addScorers(scorer)
			judged = true
		}
	}
	if judged || len(cell.Inapplicable) > 0 || cell.drawn {
		return nil
	}
	return err
}

// isMoment reports a score that falls back on the analysis of variance.
func isMoment(s score.Score) bool {
	switch s.(type) {
	case score.Mean, score.SD, score.Reliability:
		return true
	}
	return false
}

// modelsX reports an estimator that has a law of X of its own, with intervals, even beside a curve.
func modelsX(e Estimator) bool {
	s := e.Supports()
	return s.Quantities && !s.Resampled
}

func (f *Fit) addScorers(more ...Scorer) {
	for _, c := range more {
		if !slices.ContainsFunc(f.Scorers, func(d Scorer) bool { return d.Name == c.Name }) {
			f.Scorers = append(slices.Clip(f.Scorers), c)
		}
	}
}
