package cli

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"time"

	"github.com/spf13/cobra"

	"example.com/simstudy/cli/internal/design"
	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/scenarios"
)

func (a *app) designCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "design --budget B [flags]",
		Short: "Find the best way to spend a budget on subjects and repeats",
		Long: "Rank replication plans for a budget, by median ISE or by --score. With --ise,\n" +
			"find the cheapest plan that reaches that ISE.",
		Example: "  " + a.name + " design --budget 500 --subject-cost 3 --error normal --estimator averaged\n" +
			"  " + a.name + " design --budget 2000 --visit-cost 5 --flaw correlated:0.5 --score tail:0.9\n" +
			"  " + a.name + " design --ise 0.01 --pilot pilot.csv --w first,second",
		Args: needs("flags only", 0),
	}
	p, f := design.Problem{Catalog: a.catalog}, c.Flags()
	f.SortFlags = false
	budget := f.Float64("budget", 0, "what there is to spend; with --ise, the most to consider")
	wanted := f.Float64("ise", 0, "median ISE to reach as cheaply as possible")
	f.Float64Var(&p.SubjectCost, "subject-cost", 0, "cost of each subject")
	f.Float64Var(&p.VisitCost, "visit-cost", 0, "cost of each visit; a plan without visits has one for each subject")
	f.Float64Var(&p.MeasurementCost, "measurement-cost", 1, "cost of each measurement")
	a.gridFlags(c, &p.Grid)
	f.Lookup("n").Hidden = true
	f.Lookup("repeats").Usage = "plans to compare (default: equal repeats and partial replication)"
	f.Lookup("estimator").Usage = "estimator (default unknown)"
	f.Lookup("score").Usage = "score to rank by: the median of a loss, or the RMSE of a quantity (default ise)"
	f.IntVar(&p.Cap, "datasets", 20480, "most datasets for one plan")
	f.Uint64Var(&p.Seed, "seed", 1, "seed of all random streams")
	f.IntVar(&p.Workers, "workers", 0, "goroutines to compute on (default one for each CPU)")
	out := f.String("out", filepath.Join("results", "design"), "output folder")
	pilot := f.String("pilot", "", "take the density of X and the error law from this file, read as fit reads it")
	layout := layoutFlags(c)
	f.Lookup("y").Hidden = true
	c.MarkFlagsOneRequired("budget", "ise")
	c.RunE = func(c *cobra.Command, _ []string) error {
		if len(p.Grid.N) > 0 {
			return errors.New("design works out n from the budget: drop --n")
		}
		p.Grid, p.Progress = scenarios.Grid{Estimators: []string{"unknown"}}.With(p.Grid), a.everySecond()
		source, err := a.usePilot(&p, *pilot, *layout)
		if err != nil {
			return err
		}
		var ranking *design.Ranking
		if f.Changed("ise") {
			ranking, err = p.Cheapest(c.Context(), *wanted, *budget)
		} else {
			ranking, err = p.Rank(c.Context(), *budget)
		}
		if err != nil {
			return err
		}
		ranking.Source = source
		return a.writeDesign(ranking, *out)
	}
	return c
}

// everySecond returns a function that prints the first line after each quiet second.
func (a *app) everySecond() func(string) {
	last := time.Now()
	return func(line string) {
		if time.Since(last) > time.Second {
			a.say(line)
			last = time.Now()
		}
	}
}

// usePilot sets the problem's model from pilot data, if any, and describes it.
func (a *app) usePilot(p *design.Problem, path string, layout readings.Layout) (string, error) {
	switch g := p.Grid; {
	case path == "" && !reflect.ValueOf(layout).IsZero():
		return "", errors.New("--w and the other flags for reading a file go with --pilot")
	case path == "":
		return "", nil
	case len(g.Targets)+len(g.Errors)+len(g.Curves)+len(layout.Y) > 0:
		return "", errors.New("--pilot plans for the density of X, with the pilot's own error law: drop --target, --error, --curve and --y")
	}
	in, err := a.readInput(path, layout)
	if err != nil {
		return "", err
	}
	a.warnAll(append(in.Warnings, diagnose.Examine(in, math.NaN()).Warnings(diagnose.Fitted{})...))
	more, source, err := design.Pilot(in.Data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	p.Catalog, p.Grid.Targets, p.Grid.Errors = p.Catalog.With(more), []string{design.PilotName}, []string{design.PilotName}
	return source, nil
}

func (a *app) writeDesign(r *design.Ranking, dir string) error {
	for _, reason := range r.Dropped {
		a.warn(reason)
	}
	if err := r.Write(dir, a.command()); err != nil {
		return err
	}
	a.pointTo(dir, page.Design)
	if err := r.Table().Terminal(a.stdout); err != nil {
		return err
	}
	_, err := fmt.Fprintln(a.stdout, r.Recommendation())
	return err
}
