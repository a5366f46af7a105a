package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli/internal/fit"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

const maxGridPoints = 100_000

// fitFlags says how to fit a user's data.
type fitFlags struct {
	estimator, law, bandwidth, grid, out string
	errorSD                              float64
	withBands                            bool
	bands                                fit.Bands
}

func (a *app) fitCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "fit FILE --w COLUMNS [flags]",
		Short: "Fit a density or a regression to your own measurements",
		Long: "Fit a density, or with --y a regression, to your own measurements.\n\n" +
			"FILE is CSV, TSV, space-separated text or xlsx; - is standard input.",
		Example: "  " + a.name + " fit wide.csv --w first,second --y outcome --bands\n" +
			"  " + a.name + " fit long.xlsx --id patient --w reading --where meter=mini --log",
		Args: needs("one file", 1),
	}
	layout, f, o := layoutFlags(c), c.Flags(), new(fitFlags)
	f.SortFlags = false
	f.StringVar(&o.estimator, "estimator", "", "estimator, with any options as in unknown:clip=yes (default unknown, or known with --error-sd)")
	f.StringVar(&o.law, "error", "", "error law, with --error-sd (default laplace)")
	f.Float64Var(&o.errorSD, "error-sd", 0, "standard deviation of the error, if it is known")
	f.StringVar(&o.bandwidth, "bandwidth", "", bandwidthUsage(a.dataRules(), "--y"))
	f.StringVar(&o.grid, "grid", "", "points to evaluate, LOW:HIGH:COUNT (default: over the data)")
	f.BoolVar(&o.withBands, "bands", false, "add pointwise bands from resampling subjects")
	f.IntVar(&o.bands.Resamples, "resamples", 500, "resamples for the bands")
	f.Float64Var(&o.bands.Level, "level", 0.95, "level of the bands")
	f.Uint64Var(&o.bands.Seed, "seed", 1, "seed of the resampling, and of any random rule or estimator")
	f.IntVar(&o.bands.Workers, "workers", 0, "goroutines for the resampling (default one for each CPU)")
	f.StringVar(&o.out, "out", filepath.Join("results", "fit"), "output folder")
	a.completeNames(c)
	c.RunE = func(c *cobra.Command, args []string) error {
		method, err := a.method(c, o, len(layout.Y) > 0)
		if err != nil {
			return err
		}
		return interruptible(c.Context(), func() error { return a.fit(c, args[0], *layout, method, o.out) })
	}
	return c
}

func (a *app) fit(c *cobra.Command, path string, layout readings.Layout, method fit.Method, dir string) error {
	in, err := a.readInput(path, layout)
	if err != nil {
		return err
	}
	result, err := fit.Fit(c.Context(), in, method)
	if a.warnAll(in.Warnings); err != nil {
		return err
	}
	if err := result.Write(dir, a.command()); err != nil {
		return err
	}
	defer a.pointTo(dir, page.Fit)
	return result.Table().Terminal(a.stdout)
}

// method checks the flags, before any file is read.
func (a *app) method(c *cobra.Command, o *fitFlags, regression bool) (m fit.Method, err error) {
	m.Name = cmp.Or(o.estimator, "unknown")
	switch known := c.Flags().Changed("error-sd"); {
	case known && !(o.errorSD >= 0 && o.errorSD < math.Inf(1)):
		return m, fmt.Errorf("--error-sd %g is not a standard deviation", o.errorSD)
	case known:
		law, err := a.catalog.ErrorLaw(cmp.Or(o.law, "laplace"))
		if err != nil {
			return m, err
		}
		m.Name, m.Law, m.LawName = cmp.Or(o.estimator, "known"), sampler.Scaled(law.Law, o.errorSD), law.Name
	case o.law != "" || strings.HasPrefix(m.Name+":", "known:"):
		return m, errNoSD
	}
	choices := strings.Join(a.dataRules(), ", ") + " or a positive number"
	if b, err := estimator.ParseBandwidth(o.bandwidth); err != nil && o.bandwidth != "" && !slices.Contains(a.dataRules(), o.bandwidth) {
		return m, fmt.Errorf("bandwidth %q is not %s", o.bandwidth, choices)
	} else if err := b.Check(regression); err != nil {
		return m, fmt.Errorf("%w; the bandwidths are %s", err, choices)
	}
	chosen, err := a.catalog.Fit(m.Name, o.bandwidth, regression)
	if err == nil && m.Law != nil {
		chosen.Estimator, err = a.catalog.Estimator(withKnownError(chosen.Estimator))
	}
	if err != nil {
		return m, err
	}
	e := chosen.Estimator
	m.Name, m.Bandwidth, m.Bands = e.Name, chosen.Bandwidth, o.bands
	if e.Reference != nil {
		return m, fmt.Errorf("%q is a distance for simulations, not an estimator to fit", m.Name)
	}
	if m.Law == nil && strings.Contains(m.Name, ":"+knownError) {
		return m, errNoSD
	}
	if e.NoBandwidth && o.bandwidth != "" {
		a.warn("estimator " + m.Name + " takes no bandwidth, so --bandwidth is not used")
	}
	if m.Law != nil && e.NeedsRepeats {
		return m, fmt.Errorf("estimator %q finds the error law from the repeats: drop --error-sd, or use known", m.Name)
	}
	m.New, m.NeedsRepeats = func() estimator.Estimator { return e.New(m.Law) }, e.NeedsRepeats
	if !o.withBands && !c.Flags().Changed("resamples") && !c.Flags().Changed("level") {
		m.Bands.Resamples = 0
	} else if m.Bands.Resamples < 20 || !(m.Bands.Level > 0 && m.Bands.Level < 1) || m.Bands.Workers < 0 {
		return m, errors.New("bands need --resamples of 20 or more, a --level between 0 and 1, and --workers that is not negative")
	}
	m.X, err = parseGrid(o.grid)
	return m, err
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
