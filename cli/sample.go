package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/runner"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

func (a *app) sampleCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "sample [flags]",
		Short: "Print one dataset of a cell as CSV",
		Long: "Print one dataset of a cell as CSV: the same data that a run with this seed fits.\n" +
			"With --estimator, also fit it and print the outcome on standard error.",
		Example: "  " + a.name + " sample --curve sine --n 250 --dataset 17 > sine.csv",
		Args:    needs("flags only", 0),
	}
	var grid scenarios.Grid
	a.gridFlags(c, &grid)
	c.Flags().Lookup("estimator").Usage = "estimators to replay on the dataset (default none)"
	a.externalFlags(c, true)
	seed := c.Flags().Uint64("seed", 1, "seed of all random streams")
	dataset := c.Flags().Int("dataset", 1, "number of the dataset, from 1")
	c.RunE = func(*cobra.Command, []string) error {
		if *dataset < 1 {
			return fmt.Errorf("datasets are numbered from 1, not %d", *dataset)
		}
		grid.Estimators = a.externals.orNames(grid.Estimators)
		if err := a.startExternals(grid.Estimators); err != nil {
			return err
		}
		cell, err := a.oneCell(scenarios.Grid{Estimators: []string{""}}.With(grid))
		if err != nil {
			return err
		}
		for _, line := range runner.Replay(cell, *seed, *dataset) {
			a.say(line)
		}
		var data sampler.Dataset
		cell.Model.Draw(&data, new(sampler.Stream).Start(*seed, cell.ID(), *dataset))
		return readings.Write(a.stdout, data.Data)
	}
	return c
}

func (a *app) oneCell(g scenarios.Grid) (scenarios.Cell, error) {
	cells, err := a.catalog.Cells(g)
	if err != nil {
		return scenarios.Cell{}, err
	}
	if len(cells) != 1 {
		return scenarios.Cell{}, fmt.Errorf("the flags define %d cells and this command takes one: give each a single value", len(cells))
	}
	return cells[0], nil
}
