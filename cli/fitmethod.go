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

// fewestResamples leave one resample beyond each end of a 90% interval.
const fewestResamples = 20

// method checks the flags, and says how to fit the input. That is nil before it is read.
func (a *app) method(o *fitFlags, l readings.Layout, in *readings.Input) (m fit.Method, err error) {
	m.Questions, m.Bands = o.questions, o.bands
	m.Bands.NoCurve = !o.withBands
	resamples := o.withBands || m.Asked()
	if m.Bands.Resamples < fewestResamples || !(m.Bands.Level > 0 && m.Bands.Level < 1) || resamples && m.Bands.Workers < 0 {
		return m, fmt.Errorf("bands need --resamples of %d or more, a --level between 0 and 1, and --workers that is not negative", fewestResamples)
	}
	m.Grid, err = parseGrid(o.grid)
	asked := demandOf(l, m.Questions, in)
	if err := cmp.Or(err, m.Check(l.Log), a.setLaw(&m, o, l), a.checkBandwidth(o.bandwidth, asked.Estimand == estimator.Curve)); err != nil {
		return m, err
	}
	// A bandwidth asks for a kernel estimator, if one will do.
	switch better := a.servesInFull(asked); {
	case o.estimator != "":
		m.Name = o.estimator
	case better != "" && (o.bandwidth == "" || l.ErrorSD != ""):
		m.Name, m.ChosenFor = better, asked.reason
	case m.Law != nil:
		m.Name = defaultWithLaw
	default:
		m.Name = defaultEstimator
	}
	if err := a.setEstimator(&m, o.bandwidth, asked); err != nil || in == nil {
		return m, err
	}
	if m.Support.NoBandwidth && o.bandwidth != "" {
		in.Warn("estimator " + m.Name + " takes no bandwidth, so --bandwidth is not used")
	}
	if m.Program != nil && m.Law != nil && !m.Program.AsksForTruth() && !m.Support.NeedsLaw {
		in.Warn("estimator " + m.Name + " is not told of --error-sd: a function asks for it by an argument error_sd, and a command by the option error=known")
	}
	return m, nil
}

func (a *app) setLaw(m *fit.Method, o *fitFlags, l readings.Layout) error {
	sd := o.errorSD
	switch {
	case l.ErrorSD != "" && o.knownSD:
		return errors.New("give --error-sd or --error-sd-column, not both")
	case o.knownSD && l.Usual:
		return errors.New("--usual learns the error from the repeats: drop --error-sd")
	case (l.ErrorSD != "" || o.knownSD) && l.Visits != "":
		return errors.New("a known SD does not say how much of the error a visit shares: drop it, and --visits will learn that from the repeats")
	case l.ErrorSD != "" && o.law != "":
		sd, m.ShapeOnly = 1, true
	case o.knownSD && !(sd >= 0 && sd < math.Inf(1)):
		return fmt.Errorf("--error-sd %g is not a standard deviation", sd)
	case o.knownSD:
	case l.ErrorSD == "" && o.law != "":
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
func (a *app) setEstimator(m *fit.Method, bandwidth string, asked demand) error {
	chosen, err := a.catalog.Fit(m.Name, bandwidth, asked.Estimand == estimator.Curve)
	if err != nil {
		return err
	}
	e, law := chosen.Estimator, m.Law
	m.Program = a.externals.behind(e.Name)
	if law != nil && m.Program == nil {
		e = a.withKnownError(e)
	}
	m.Name, m.About, m.Bandwidth = e.Name, e.About, chosen.Bandwidth
	m.New = func() estimator.Estimator { return e.New(law) }
	m.Support = e.Supports()
	switch {
	case e.Reference != nil:
		return fmt.Errorf("%q is a distance for simulations, not an estimator to fit", m.Name)
	case slices.ContainsFunc(m.Support.Ignored(asked.Problem), isKnownSD):
		return fmt.Errorf("estimator %q cannot use --error-sd-column: drop --estimator, or use %s", m.Name, cmp.Or(a.servesInFull(asked), "another"))
	case law == nil && m.Support.NeedsLaw && !slices.ContainsFunc(asked.Columns, isKnownSD):
		return errNoSD
	case law != nil && m.Support.NeedsRepeats:
		return fmt.Errorf("estimator %q finds the error law from the repeats: drop --error-sd, or use %s", m.Name, defaultWithLaw)
	}
	return nil
}

func isKnownSD(c estimator.Column) bool { return c == estimator.ErrorSD || c == estimator.ReadingSD }

var errNoSD = errors.New("a known error law needs its standard deviation: give --error-sd")

// withKnownError returns e with the option error=known, by which an estimator that would learn the
// error law takes a given one. If e has no such option, or the user has set it, e is returned as it is.
func (a *app) withKnownError(e scenarios.Estimator) scenarios.Estimator {
	base, options, _ := strings.Cut(e.Name, ":")
	if given, err := a.catalog.Estimator(strings.TrimSuffix(base+":error=known+"+options, "+")); err == nil {
		return given
	}
	return e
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
