package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli/internal/fit"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

const maxGridPoints = 100_000

// likelihoodName is that of the estimator that some flags call for.
const likelihoodName = "likelihood"

// callsForLikelihood names a flag, or a feature of the input if that has been read, that only that estimator serves in full.
func callsForLikelihood(l readings.Layout, q fit.Questions, in *readings.Input) string {
	switch {
	case l.ErrorSD != "":
		return "--error-sd-column"
	case l.Weights != "":
		return "--weights"
	case l.Visits != "":
		return "--visits"
	case len(q.Above) > 0:
		return "--above"
	case len(q.Quantiles) > 0:
		return "--quantiles"
	case in != nil && in.Limits > 0:
		return "the readings under a detection limit"
	}
	return ""
}

// method checks the flags, and says how to fit the input. That is nil before it is read.
func (a *app) method(o *fitFlags, l readings.Layout, in *readings.Input) (m fit.Method, err error) {
	m.Questions, m.Bands = o.questions, o.bands
	if m.Bands.NoCurve = !o.withBands; m.Bands.Resamples < 20 || !(m.Bands.Level > 0 && m.Bands.Level < 1) || (o.withBands || m.Asked()) && m.Bands.Workers < 0 {
		return m, errors.New("bands need --resamples of 20 or more, a --level between 0 and 1, and --workers that is not negative")
	}
	if m.X, err = parseGrid(o.grid); err != nil {
		return m, err
	}
	if err := cmp.Or(m.Check(l.Log), a.setLaw(&m, o, l), a.checkBandwidth(o.bandwidth, len(l.Y) > 0)); err != nil {
		return m, err
	}
	// A bandwidth asks for a kernel estimator, if one will do.
	switch reason := callsForLikelihood(l, m.Questions, in); {
	case o.estimator != "":
		m.Name = o.estimator
	case reason != "" && (o.bandwidth == "" || l.ErrorSD != ""):
		m.Name, m.ChosenFor = likelihoodName, reason
	case m.Law != nil:
		m.Name = "known"
	default:
		m.Name = "unknown"
	}
	e, err := a.setEstimator(&m, o.bandwidth, l)
	if err == nil && in != nil && e.NoBandwidth && o.bandwidth != "" {
		in.Warn("estimator " + m.Name + " takes no bandwidth, so --bandwidth is not used")
	}
	return m, err
}

func (a *app) setLaw(m *fit.Method, o *fitFlags, l readings.Layout) error {
	sd := o.errorSD
	switch {
	case l.ErrorSD != "" && o.knownSD:
		return errors.New("give --error-sd or --error-sd-column, not both")
	case (l.ErrorSD != "" || o.knownSD) && l.Visits != "":
		return errors.New("a known SD does not say how much of the error a visit shares: drop it, and --visits will learn that from the repeats")
	case l.ErrorSD != "" && o.law != "":
		sd, m.LawOnly = 1, true
	case o.knownSD && !(sd >= 0 && sd < math.Inf(1)):
		return fmt.Errorf("--error-sd %g is not a standard deviation", sd)
	case o.knownSD:
	case l.ErrorSD == "" && (o.law != "" || strings.HasPrefix(o.estimator+":", "known:")):
		return errNoSD
	default:
		return nil
	}
	law, err := a.catalog.ErrorLaw(cmp.Or(o.law, "laplace"))
	if err == nil {
		m.Law, m.LawName = sampler.Scaled(law.Law, sd), law.Name
	}
	return err
}

func (a *app) checkBandwidth(bandwidth string, regression bool) error {
	choices := strings.Join(a.dataRules(), ", ") + " or a positive number"
	if b, err := estimator.ParseBandwidth(bandwidth); err != nil && bandwidth != "" && !slices.Contains(a.dataRules(), bandwidth) {
		return fmt.Errorf("bandwidth %q is not %s", bandwidth, choices)
	} else if err := b.Check(regression); err != nil {
		return fmt.Errorf("%w; the bandwidths are %s", err, choices)
	}
	return nil
}

// setEstimator looks up the method's name, and checks that the estimator suits the error that is given.
func (a *app) setEstimator(m *fit.Method, bandwidth string, l readings.Layout) (e scenarios.Estimator, err error) {
	chosen, err := a.catalog.Fit(m.Name, bandwidth, len(l.Y) > 0)
	if e = chosen.Estimator; err == nil && m.Law != nil {
		e, err = a.catalog.Estimator(withKnownError(e))
	}
	if err != nil {
		return e, err
	}
	law := m.Law
	m.Name, m.About, m.Bandwidth = e.Name, e.About, chosen.Bandwidth
	m.New, m.NeedsRepeats = func() estimator.Estimator { return e.New(law) }, e.NeedsRepeats && l.ErrorSD == ""
	switch {
	case e.Reference != nil:
		return e, fmt.Errorf("%q is a distance for simulations, not an estimator to fit", m.Name)
	case l.ErrorSD != "" && !strings.HasPrefix(m.Name+":", likelihoodName+":"):
		return e, fmt.Errorf("estimator %q cannot use --error-sd-column: drop --estimator, or use %s", m.Name, likelihoodName)
	case law == nil && l.ErrorSD == "" && strings.Contains(m.Name, ":"+knownError):
		return e, errNoSD
	case law != nil && e.NeedsRepeats:
		return e, fmt.Errorf("estimator %q finds the error law from the repeats: drop --error-sd, or use known", m.Name)
	}
	return e, nil
}

// knownError is the option by which an estimator that would learn the error law takes a given one.
const knownError = "error=known"

var errNoSD = errors.New("a known error law needs its standard deviation: give --error-sd")

// withKnownError returns e's name, with that option if e has it and it was not set.
func withKnownError(e scenarios.Estimator) string {
	base, options, _ := strings.Cut(e.Name, ":")
	if strings.Contains(options, "error=") || !slices.ContainsFunc(e.Options, func(o scenarios.Option) bool { return o.Name == "error" && strings.Contains(o.Values, "known") }) {
		return e.Name
	}
	return strings.TrimSuffix(base+":"+knownError+"+"+options, "+")
}

// dataRules returns the bandwidth rules that need no truth.
func (a *app) dataRules() []string {
	return slices.DeleteFunc(a.catalog.Rules(), func(rule string) bool { return rule == scenarios.Fit{Oracle: true}.Rule() })
}

func parseGrid(text string) ([]float64, error) {
	if text == "" {
		return nil, nil
	}
	if parts := strings.Split(text, ":"); len(parts) == 3 {
		low, errLow := strconv.ParseFloat(parts[0], 64)
		high, errHigh := strconv.ParseFloat(parts[1], 64)
		count, errCount := strconv.Atoi(parts[2])
		if cmp.Or(errLow, errHigh, errCount) == nil && low < high && !math.IsInf(high-low, 0) && count >= 2 && count <= maxGridPoints {
			return floats.Span(make([]float64, count), low, high), nil
		}
	}
	return nil, fmt.Errorf("--grid takes LOW:HIGH:COUNT, with LOW below HIGH and 2 to %d points, and not %q", maxGridPoints, text)
}
