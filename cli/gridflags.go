package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/simstudy/estimator"
	"example.com/simstudy/scenarios"
)

// gridFlags adds the flags that define a grid.
func (a *app) gridFlags(c *cobra.Command, g *scenarios.Grid) {
	f := c.Flags()
	f.StringSliceVar(&g.Targets, "target", nil, "law of X (default bimodal, or uniform with --curve)")
	f.StringSliceVar(&g.Curves, "curve", nil, "regression curve (default none: estimate the density)")
	f.StringSliceVar(&g.Errors, "error", nil, "error law (default laplace)")
	f.Float64SliceVar(&g.NSR, "nsr", nil, "var U / var X (default the paper's for the target)")
	f.IntSliceVar(&g.N, "n", nil, "subjects (default 100)")
	f.StringSliceVar(&g.Repeats, "repeats", nil, "repeats of each subject; or shares 1:0.7+3:0.3, visits 2x3, or top:0.25 (default 2)")
	f.StringSliceVar(&g.Flaws, "flaw", nil, "flaws of the measurements, such as spread:0.4+rounded:1 (default none)")
	f.StringSliceVar(&g.Estimators, "estimator", nil, "estimators, with any options as in unknown:kernel=sinc (default known,unknown)")
	f.StringSliceVar(&g.Bandwidths, "bandwidth", nil, bandwidthUsage(a.catalog.Rules(), "--curve"))
	f.StringSliceVar(&g.Scores, "score", nil, "scores to keep beside the ISE, such as tail:0.9,sup")
	a.completeNames(c)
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
	add("--error", g.Errors)
	add("--nsr", texts(g.NSR))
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
