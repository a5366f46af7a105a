package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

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
	f.StringSliceVar(&g.Repeats, "repeats", nil, "repeats of each subject, or shares such as 1:0.7+3:0.3 (default 2)")
	f.StringSliceVar(&g.Estimators, "estimator", nil, "estimators (default known,unknown)")
	f.StringSliceVar(&g.Bandwidths, "bandwidth", nil, "plugin, cv, cv-binned, oracle or a number (default plugin, or cv with --curve)")
	a.completeNames(c)
}

// completeNames has the shell complete those of c's flags that take names.
func (a *app) completeNames(c *cobra.Command) {
	for _, section := range a.sections() {
		if c.Flags().Lookup(section.flag) != nil {
			complete(c, section.flag, section.completions())
		}
	}
	complete(c, "bandwidth", []string{"plugin", "cv", "cv-binned", "oracle"})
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
	add("--estimator", g.Estimators)
	add("--bandwidth", g.Bandwidths)
	return args
}

func texts[N int | float64](numbers []N) []string {
	list := make([]string, len(numbers))
	for i, v := range numbers {
		list[i] = fmt.Sprint(v)
	}
	return list
}
