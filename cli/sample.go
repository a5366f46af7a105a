package cli

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/simstudy/internal/render/texttable"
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
	seed := c.Flags().Uint64("seed", 1, "seed of all random streams")
	dataset := c.Flags().Int("dataset", 1, "number of the dataset, from 1")
	c.RunE = func(*cobra.Command, []string) error {
		if *dataset < 1 {
			return fmt.Errorf("datasets are numbered from 1, not %d", *dataset)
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
		return writeDataset(a.stdout, &data)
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

// writeDataset leaves the repeats that a subject lacks empty, and writes a reading
// that is under a limit as a laboratory would: <0.5.
func writeDataset(w io.Writer, d *sampler.Dataset) error {
	columns := len(d.W[0])
	var header []string
	for k := range columns {
		header = append(header, fmt.Sprint("w", k+1))
	}
	if d.Y != nil {
		header = append(header, "y")
	}
	buffer := bufio.NewWriter(w)
	out := texttable.NewCSV(buffer, header...)
	for j, repeats := range d.W {
		for k, w := range repeats {
			if d.Censored != nil && d.Censored[j][k] {
				out.Text("<" + strconv.FormatFloat(w, 'g', -1, 64))
			} else {
				out.Float(w)
			}
		}
		for range columns - len(repeats) {
			out.Float(math.NaN())
		}
		if d.Y != nil {
			out.Float(d.Y[j])
		}
		out.End()
	}
	return buffer.Flush()
}
