package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/scenarios"
)

// gridFlags adds the flags that define a grid.
func (a *app) gridFlags(c *cobra.Command, g *scenarios.Grid) {
	f := c.Flags()
	f.Var(formulaList{&g.Targets}, "target", "law of X: a name, or a law such as 'normal(0,1)' (default bimodal, or uniform with --curve)")
	f.Var(formulaList{&g.Curves}, "curve", "mean of Y: a name, or a formula such as 'x^2-2*x' (default none: estimate the density)")
	f.Var(formulaList{&g.Ranges}, "range", "LOW:HIGH, where a curve is scored (default 0:1 for a name, and the middle 90% of X for a formula)")
	f.StringSliceVar(&g.Families, "family", nil, "continuous, binary or count (default continuous, or a named curve's own)")
	f.Var(formulaList{&g.Noises}, "noise", "law of a continuous response's noise, such as 'normal(0,0.2)' (default the paper's)")
	f.Float64SliceVar(&g.Dispersions, "dispersion", nil, "D, where a count has the variance μ + D·μ² (default 0)")
	f.Var(formulaList{&g.Errors}, "error", "shape of the error: a name, or a law such as 't(3)' (default laplace)")
	f.Float64SliceVar(&g.NSR, "nsr", nil, "var U / var X (default the paper's for the target, or 0.25)")
	f.Float64SliceVar(&g.ErrorSDs, "error-sd", nil, "SD of the error, in place of --nsr")
	f.Float64SliceVar(&g.Reliabilities, "reliability", nil, "var X / var W, in place of --nsr")
	f.IntSliceVar(&g.N, "n", nil, "subjects (default 100)")
	f.StringSliceVar(&g.Repeats, "repeats", nil, "repeats of each subject; or shares 1:0.7+3:0.3, visits 2x3, or top:0.25 (default 2)")
	f.StringSliceVar(&g.Flaws, "flaw", nil, "flaws of the measurements, such as spread:0.4+rounded:1 (default none)")
	f.StringSliceVar(&g.Estimators, "estimator", nil, "estimators, with any options as in unknown:kernel=sinc (default known,unknown)")
	f.StringSliceVar(&g.Bandwidths, "bandwidth", nil, bandwidthUsage(a.catalog.Rules(), "--curve"))
	f.StringSliceVar(&g.Scores, "score", nil, "scores to keep beside the ISE, such as tail:0.9,sup")
	for _, name := range []string{"dispersion", "nsr", "error-sd", "reliability"} {
		f.Lookup(name).DefValue = "" // the help would show an empty list as a default
	}
	a.modelFlag(c)
	a.completeNames(c)
}

// withModels returns the grid whose targets are the models of --model, unless it lists its own.
func (a *app) withModels(g scenarios.Grid) scenarios.Grid {
	models := a.externals.names(store.AsModel)
	for _, name := range models {
		named := func(target string) bool { return target == name || strings.HasSuffix(target, "="+name) }
		if len(g.Targets) > 0 && !slices.ContainsFunc(g.Targets, named) {
			a.warn(fmt.Sprintf("--target does not name %s, so that model is not used", name))
		}
	}
	return scenarios.Grid{Targets: models}.With(g)
}

// cells expands the grids, and gives each of their warnings once.
func (a *app) cells(ctx context.Context, grids ...scenarios.Grid) ([]scenarios.Cell, error) {
	cells, err := a.catalog.Cells(grids...)
	var warnings []string
	for _, cell := range cells {
		for _, w := range cell.Warnings {
			if !slices.Contains(warnings, w) {
				warnings = append(warnings, w)
			}
		}
	}
	a.warnAll(warnings)
	return cells, cmp.Or(err, ctx.Err()) // a model that fails to draw ends the context
}

// bandwidthUsage describes --bandwidth, given the flag that asks for a regression.
func bandwidthUsage(rules []string, regression string) string {
	return fmt.Sprintf("%s or a number (default %s, or %s with %s)",
		strings.Join(rules, ", "), estimator.DefaultBandwidth(false), estimator.DefaultBandwidth(true), regression)
}

// completeNames has the shell complete those of c's flags that take names.
func (a *app) completeNames(c *cobra.Command) {
	for _, section := range a.sections() {
		if c.Flags().Lookup(section.flag) != nil {
			complete(c, section.flag, section.completions())
		}
	}
	if c.Flags().Lookup("bandwidth") != nil {
		complete(c, "bandwidth", a.catalog.Rules())
	}
}

func complete(c *cobra.Command, flag string, values []string) {
	cobra.CheckErr(c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// gridArguments returns the flags that give g.
func gridArguments(g scenarios.Grid) []string {
	var args []string
	add := func(flag string, values []string) {
		if len(values) > 0 {
			args = append(args, flag, strings.Join(values, ","))
		}
	}
	add("--target", g.Targets)
	add("--curve", g.Curves)
	add("--range", g.Ranges)
	add("--family", g.Families)
	add("--noise", g.Noises)
	add("--dispersion", texts(g.Dispersions))
	add("--error", g.Errors)
	add("--nsr", texts(g.NSR))
	add("--error-sd", texts(g.ErrorSDs))
	add("--reliability", texts(g.Reliabilities))
	add("--n", texts(g.N))
	add("--repeats", g.Repeats)
	add("--flaw", g.Flaws)
	add("--estimator", g.Estimators)
	add("--bandwidth", g.Bandwidths)
	add("--score", g.Scores)
	return args
}

func texts[V ~int | ~float64 | ~string](values []V) []string {
	list := make([]string, len(values))
	for i, v := range values {
		list[i] = fmt.Sprint(v)
	}
	return list
}
