// Package pilot makes a model that resembles a user's pilot study, for design, run and sample.
package pilot

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// Name names the target, the error law and the curve that come from pilot data.
const Name = "pilot"

// anyLevel is the level to ask for where only the estimate is used, and not its interval.
const anyLevel = 0.5

// tailShare of X lies beyond each end of the range over which the fit is copied.
const tailShare = 0.001

// Pilot is a model that resembles pilot data, from the likelihood estimator's fit to them.
type Pilot struct {
	// Catalog has the model's target, centred unless it is a usual amount, and its error law, and its own form of the flaw heaped if it has heaps.
	Catalog scenarios.Catalog
	// Flaws are those that were found, each as --flaw takes it.
	Flaws []string

	in    *readings.Input
	fit   *likelihood.Estimate
	found likelihood.Findings
	// density is that of X less its mean.
	density sampler.Mixture
	mean    float64
}

// New fits the input. It adds to the input's warnings what the model leaves out, even if the fit fails.
func New(in *readings.Input) (*Pilot, error) {
	p := &Pilot{in: in}
	diagnosis := diagnose.Examine(in, math.NaN())
	err := p.fitModel()
	fitted := diagnose.Fitted{Found: &p.found, Given: in.HasKnownSDs()}
	if p.fit != nil {
		fitted.Estimate, fitted.Flagged = p.fit, p.fit.Flag() != ""
	}
	in.Warnings = append(in.Warnings, diagnosis.Warnings(fitted)...)
	if err != nil {
		return nil, err
	}
	if flag := p.fit.Flag(); flag != "" {
		in.Warn(flag + ", so the pilot's model cannot be trusted")
	}

	err = p.fitMixture()
	f := p.found
	target := scenarios.Target{Name: Name, Density: p.density, NSR: f.ErrorSD * f.ErrorSD / (f.TrueSD * f.TrueSD)}
	if f.Usual { // whose error depends on where zero is
		target.Density, target.NSR = p.inOwnUnits(), p.amountsNSR()
	}
	p.Catalog = scenarios.Catalog{
		Targets: []scenarios.Target{target},
		Errors:  []scenarios.Error{{Name: Name, Law: lawLike(f.Skewness, f.Kurtosis)}},
	}
	return p, errors.Join(err, p.addFlaws())
}

// fitModel sets fit and found, and checks that the data show both an error and a spread of X.
func (p *Pilot) fitModel() error {
	s, err := estimator.NewSample(p.in.Data)
	if err != nil {
		return err
	}
	errorUnknown := !p.in.HasKnownSDs()
	if errorUnknown && math.IsNaN(s.ErrorVariance()) {
		return errors.New("no subject was measured twice, or with --visits at two visits, so the error law cannot be estimated; a known SD can be given in a column, with --error-sd-column")
	}
	if errorUnknown && s.ErrorVariance() == 0 {
		return errors.New("the repeats are identical, so they show no error to plan for")
	}
	e, err := likelihood.Estimator{}.Fit(s, estimator.Bandwidth{})
	if err != nil {
		return err
	}
	p.fit, _ = e.(*likelihood.Estimate) // as its Fit promises
	p.found = p.fit.Findings()
	// Outliers and real zeros inflate the sample's error variance, so with them it proves nothing.
	if errorUnknown && p.found.Outliers == 0 && !p.found.Usual && s.ErrorVariance() >= s.Variance() {
		return errors.New("the error variance is not below that of all the measurements, so nothing is left for X: check that the repeats belong to the same subject")
	}
	return nil
}

// Errors returns what a grid should list as its error laws. That is nothing for usual amounts, whose flaw has an error of its own.
func (p *Pilot) Errors() []string {
	if p.found.Usual {
		return nil
	}
	return []string{Name}
}

// quantile returns the estimated quantile of X.
func (p *Pilot) quantile(share float64) float64 {
	q, _ := p.fit.Quantile(share, anyLevel) // which fails only for a share or a level that is out of range
	return q.Estimate
}

// shareAbove returns the estimated share of X above x, which is on the scale of W.
func (p *Pilot) shareAbove(x float64) (float64, error) {
	above, err := p.fit.Above(x, anyLevel)
	return above.Estimate, err
}

// fitMixture turns the estimate into a density that can be drawn from. It cuts the range of X into
// equal bins, and gives each a normal component with the bin's probability. The tails go to the outer bins. The mixture is centred,
// and scaled to the estimate's variance, which undoes the width of its components.
func (p *Pilot) fitMixture() error {
	const (
		// More bins follow finer detail, but make the density slower to draw from and to score against.
		binsPerIQR, minBins, maxBins = 8, 20, 400
		// componentSD, in bins, is wide enough for neighbouring components to merge without ripples.
		componentSD = 0.7
	)
	low, high := p.quantile(tailShare), p.quantile(1-tailShare)
	iqr := p.quantile(0.75) - p.quantile(0.25)
	bins := min(max(int(binsPerIQR*(high-low)/iqr), minBins), maxBins)
	width := (high - low) / float64(bins)

	m := make(sampler.Mixture, bins)
	aboveBottom := 1.0 // the share of X above the bin's lower edge
	mean := 0.0
	for i := range m {
		aboveTop, err := p.shareAbove(low + float64(i+1)*width)
		if err != nil {
			return err
		}
		if i == bins-1 {
			aboveTop = 0
		}
		m[i] = sampler.Component{Weight: aboveBottom - aboveTop, Mean: low + (float64(i)+0.5)*width, SD: componentSD * width}
		mean += m[i].Weight * m[i].Mean
		aboveBottom = aboveTop
	}
	scale := p.found.TrueSD / math.Sqrt(m.Variance())
	for i := range m {
		m[i].Mean = (m[i].Mean - mean) * scale
		m[i].SD *= scale
	}
	p.density, p.mean = slices.DeleteFunc(m, func(c sampler.Component) bool { return c.Weight <= 0 }), mean
	return nil
}

// Tail returns the score for the share above a value, which is in the file's units, and a sentence that says so.
func (p *Pilot) Tail(value float64) (score, sentence string, err error) {
	const minTail = 0.005 // the least share, on either side of the value, that a plan is made for
	above, err := p.shareAbove(p.in.Scaled(value))
	if err != nil {
		return "", "", err
	}
	if min(above, 1-above) < minTail {
		return "", "", fmt.Errorf("the pilot puts %.2g%% of the true values above %g, which is too near none or all to plan for", 100*above, value)
	}
	score = fmt.Sprintf("tail:%.3g", 1-above)
	return score, fmt.Sprintf("The share above %g is about %.3g%%, which is the score %s.", value, 100*above, score), nil
}

// scale and errorShape end a phrase, if there is anything to say.
func (p *Pilot) scale() string {
	if p.in.Log {
		return ", on the log scale"
	}
	return ""
}

func (p *Pilot) errorShape() string {
	if f := p.found; f.Skewness != 0 {
		return fmt.Sprintf(", and skewness %.2g", f.Skewness)
	} else if f.Kurtosis > 0 {
		return fmt.Sprintf(", and kurtosis %.2g", f.Kurtosis)
	}
	return ""
}

// String describes the model.
func (p *Pilot) String() string {
	f := p.found
	text := fmt.Sprintf("From %d pilot subjects%s: X has standard deviation %.3g; the error has %.3g%s", len(p.in.W), p.scale(), f.TrueSD, f.ErrorSD, p.errorShape())
	if len(p.Flaws) > 0 {
		text += ". Its flaws are " + strings.Join(p.Flaws, "+")
	}
	if p.in.Weights != nil {
		text += ". The weights shape X, but the plans are for a simple random sample"
	}
	if p.in.HasKnownSDs() {
		text += ". Every subject is given that one error"
	}
	return text + "."
}
