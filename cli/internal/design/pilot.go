package design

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
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// PilotName names the target and the error law that come from pilot data.
const PilotName = "pilot"

// Pilot is a model that resembles pilot data, from the likelihood estimator's fit to them.
type Pilot struct {
	// Catalog has its target and its error law.
	Catalog scenarios.Catalog
	// Flaws are those that were found, as --flaw writes each.
	Flaws []string

	in    *readings.Input
	fit   *likelihood.Estimate
	found likelihood.Findings
}

// NewPilot fits the input, and adds warnings to it of what the model leaves out.
func NewPilot(in *readings.Input) (*Pilot, error) {
	p, diagnosis := &Pilot{in: in}, diagnose.Examine(in, math.NaN())
	err := p.learn()
	in.Warnings = append(in.Warnings, diagnosis.Warnings(diagnose.Fitted{Found: &p.found, Estimate: p.fit, Given: in.ErrorSD != nil})...)
	if err != nil {
		return nil, err
	}
	if flag := p.fit.Flag(); flag != "" {
		in.Warn(flag + ", so the pilot's model cannot be trusted")
	}
	f := p.found
	density, err := p.mixture()
	p.Catalog = scenarios.Catalog{
		Targets: []scenarios.Target{{Name: PilotName, Density: density, NSR: f.ErrorSD * f.ErrorSD / (f.TrueSD * f.TrueSD)}},
		Errors:  []scenarios.Error{{Name: PilotName, Law: lawLike(f.Skewness, f.Kurtosis)}},
	}
	return p, errors.Join(err, p.addFlaws())
}

func (p *Pilot) learn() error {
	s, err := estimator.NewSample(p.in.Data)
	switch {
	case err != nil:
		return err
	case p.in.ErrorSD != nil:
	case math.IsNaN(s.ErrorVariance()):
		return errors.New("no subject was measured twice, or with --visits at two visits, so the error law cannot be estimated")
	case s.ErrorVariance() == 0:
		return errors.New("the repeats are identical, so they show no error to plan for")
	}
	e, err := likelihood.Estimator{}.Fit(s, estimator.Bandwidth{})
	if err != nil {
		return err
	}
	p.fit, _ = e.(*likelihood.Estimate) // as its Fit promises
	if p.found = p.fit.Findings(); p.in.ErrorSD == nil && p.found.Outliers == 0 && s.ErrorVariance() >= s.Variance() {
		return errors.New("the error variance is not below that of all the measurements, so nothing is left for X: check that the repeats belong to the same subject")
	}
	return nil
}

func (p *Pilot) quantile(share float64) float64 {
	q, _ := p.fit.Quantile(share, 0.5) // which fails only for a share or a level that is out of range
	return q.Estimate
}

// mixture turns the estimate into a density that can be drawn from. It is centred, and
// scaled to the estimate's variance, which undoes the width of its components.
func (p *Pilot) mixture() (sampler.Mixture, error) {
	// Each end of the range is where a thousandth lies beyond, and takes that in.
	low, high := p.quantile(0.001), p.quantile(0.999)
	count := min(max(int(8*(high-low)/(p.quantile(0.75)-p.quantile(0.25))), 20), 400)
	m, step, left, mean := make(sampler.Mixture, count), (high-low)/float64(count), 1.0, 0.0
	for i := range m {
		above, err := p.fit.Above(low+float64(i+1)*step, 0.5)
		if err != nil {
			return nil, err
		} else if i == count-1 {
			above.Estimate = 0
		}
		m[i], left = sampler.Component{Weight: left - above.Estimate, Mean: low + (float64(i)+0.5)*step, SD: 0.7 * step}, above.Estimate
		mean += m[i].Weight * m[i].Mean
	}
	scale := p.found.TrueSD / math.Sqrt(m.Variance())
	for i := range m {
		m[i].Mean, m[i].SD = (m[i].Mean-mean)*scale, m[i].SD*scale
	}
	return slices.DeleteFunc(m, func(c sampler.Component) bool { return c.Weight <= 0 }), nil
}

// addFlaws puts each finding in the terms of --flaw, to two digits.
func (p *Pilot) addFlaws() error {
	f := p.found
	add := func(name string, strength, least float64) {
		if math.Abs(strength) >= least {
			p.Flaws = append(p.Flaws, fmt.Sprintf("%s:%.2g", name, strength))
		}
	}
	add("correlated", f.VisitSD*f.VisitSD/(f.ErrorSD*f.ErrorSD), 0.01)
	add("spread", math.Log(f.HighSD/f.LowSD)*f.TrueSD/(p.quantile(0.9)-p.quantile(0.1)), 0.01)
	add("drift", f.Drift/f.ErrorSD, 0.01)
	// That flaw's outliers are ten times as large, so their share is the one that adds as much variance.
	add("outliers", min(f.Outliers*(math.Pow(f.OutlierSD/f.ErrorSD, 2)-1)/99, 2*f.Outliers), 0.0005)
	add("rounded", f.Rounding/f.ErrorSD, 0.3)
	if add("heaped", f.Heaped, 0.01); f.Heaped > 0 {
		p.Catalog.Flaws = []scenarios.Flaw{{Name: "heaped", Parameter: "P", New: func(share float64) sampler.Flaw { return heapedTo{share, f.Heaping} }}}
	}
	limit, limited := p.limit()
	if !limited {
		return nil
	}
	above, err := p.fit.Above(limit, 0.5)
	add("censored", min(1-above.Estimate, 0.99), 0.001)
	return err
}

// limit returns the median detection limit, or else any floor.
func (p *Pilot) limit() (float64, bool) {
	var limits []float64
	for j, marks := range p.in.Censored {
		for k, is := range marks {
			if is {
				limits = append(limits, p.in.W[j][k])
			}
		}
	}
	if limits == nil && p.found.Floor != nil {
		return *p.found.Floor, true
	}
	return stats.Sort(limits).Median(), limits != nil
}

// With returns the flaws found together with those asked for, which replace any of the same name. "none" replaces all.
func (p *Pilot) With(asked string) string {
	if asked == store.NoFlaw {
		return asked
	}
	flaws := slices.DeleteFunc(slices.Clone(p.Flaws), func(flaw string) bool {
		name, _, _ := strings.Cut(flaw, ":")
		return strings.Contains(asked, name+":")
	})
	return strings.Trim(strings.Join(append(flaws, asked), "+"), "+")
}

// Tail returns the score for the share above a value, which is in the file's units, and a sentence that says so.
func (p *Pilot) Tail(value float64) (score, sentence string, err error) {
	above, err := p.fit.Above(p.in.Scaled(value), 0.5)
	if err == nil && min(above.Estimate, 1-above.Estimate) < 0.005 {
		err = fmt.Errorf("the pilot puts %.2g%% of the true values above %g, which is too near none or all to plan for", 100*above.Estimate, value)
	}
	score = fmt.Sprintf("tail:%.3g", 1-above.Estimate)
	return score, fmt.Sprintf("The share above %g is about %.3g%%, which is the score %s.", value, 100*above.Estimate, score), err
}

// String describes the model.
func (p *Pilot) String() string {
	f, scale := p.found, ""
	if p.in.Log {
		scale = ", on the log scale"
	}
	text := fmt.Sprintf("From %d pilot subjects%s: X has standard deviation %.3g; the error has %.3g", len(p.in.W), scale, f.TrueSD, f.ErrorSD)
	if f.Skewness != 0 {
		text += fmt.Sprintf(", and skewness %.2g", f.Skewness)
	} else if f.Kurtosis > 0 {
		text += fmt.Sprintf(", and kurtosis %.2g", f.Kurtosis)
	}
	if len(p.Flaws) > 0 {
		text += ". Its flaws are " + strings.Join(p.Flaws, "+")
	}
	if p.in.Weights != nil {
		text += ". The weights shape X, but the plans are for a simple random sample"
	}
	if p.in.ErrorSD != nil {
		text += ". Every subject is given that one error"
	}
	return text + "."
}
