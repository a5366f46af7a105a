package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/simstudy/cli/internal/pilot"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

// pilotFlags name a pilot's file for a simulation, and say how to read it.
type pilotFlags struct {
	path   string
	layout *readings.Layout
	// reading has the flags of the layout as they were given, for commands that must read the file in the same way.
	reading []string
}

func newPilotFlags(c *cobra.Command) *pilotFlags {
	p := new(pilotFlags)
	c.Flags().StringVar(&p.path, "pilot", "", "simulate data like those in this file, which is read as fit reads it, by the flags that follow")
	own := new(cobra.Command)
	own.Flags().SortFlags = false
	p.layout = layoutFlags(own)
	own.Flags().VisitAll(func(f *pflag.Flag) {
		f.Value = noted{f.Value, func(text string) { p.reading = append(p.reading, "--"+f.Name+"="+text) }}
		f.DefValue = strings.TrimSuffix(f.DefValue, "[]") // which the help would show as a default
		c.Flags().AddFlag(f)
	})
	return p
}

// noted is a flag's value that also passes on each text that it is given.
type noted struct {
	pflag.Value
	note func(text string)
}

func (n noted) Set(text string) error {
	n.note(text)
	return n.Value.Set(text)
}

// fitPilot reads a pilot's file, and fits a model to it. The warnings are still to be given.
func (a *app) fitPilot(path string, layout readings.Layout) (*pilot.Pilot, *readings.Input, error) {
	in, err := a.readInput(path, layout)
	if err != nil {
		return nil, nil, err
	}
	in.Warn(strings.TrimPrefix(in.Skipped.String(), "; "))
	model, err := pilot.New(in)
	if err != nil {
		a.warnAll(in.Warnings)
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, in, nil
}

// withPilot adds any pilot's model to the catalog, and returns the grid with the pilot's value on each axis that it
// leaves empty. A study keeps its own sizes, so they are filled only if ownSize is set. Flaws add to the pilot's.
func (a *app) withPilot(p *pilotFlags, g scenarios.Grid, ownSize bool) (scenarios.Grid, error) {
	if p.path == "" {
		if p.reading != nil {
			flag, _, _ := strings.Cut(p.reading[0], "=")
			return g, errors.New(flag + " says how to read a file, so it goes with --pilot")
		}
		return g, nil
	}
	model, in, err := a.fitPilot(p.path, *p.layout)
	if err != nil {
		return g, err
	}
	catalog, like, err := model.Simulation(g.Families)
	a.warnAll(in.Warnings)
	if err != nil {
		return g, fmt.Errorf("%s: %w", p.path, err)
	}
	a.tell(model.String())
	if like.Dispersions != nil && g.Dispersions == nil {
		a.tell(fmt.Sprintf("Its counts have the dispersion %g, which --dispersion would replace.", like.Dispersions[0]))
	}
	a.catalog = a.catalog.With(catalog)
	a.externals.pilot = &runner.External{Role: store.AsPilot, Name: pilot.Name, What: p.path, Reading: strings.Join(p.reading, "\n"), Digest: model.Digest()}
	if !ownSize {
		like.N, like.Repeats = nil, nil
	}
	asked := slices.Clone(g.Flaws)
	if len(asked) == 0 {
		asked = []string{""}
	}
	for i, flaws := range asked {
		asked[i] = model.With(flaws)
	}
	return like.With(g).With(scenarios.Grid{Flaws: asked}), nil
}
